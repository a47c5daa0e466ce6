"""Reads a Myo driver as the control loop would."""

import time
from contextlib import closing, contextmanager

import numpy as np

from edge_agent.devices.sensors.myo import MyoConfig

PATIENCE_S = 30


def until(check, meanwhile=lambda: None):
    deadline_s = time.monotonic() + PATIENCE_S
    while not check():
        assert time.monotonic() < deadline_s, "it never happened"
        meanwhile()
        time.sleep(0.005)


def collect(sensor, enough):
    """Reads until `enough` holds for all the rows so far."""
    blocks = [sensor.read(0.0)]
    until(lambda: enough(np.concatenate(blocks)), lambda: blocks.append(sensor.read(0.0)))
    return np.concatenate(blocks)


@contextmanager
def opened(bands, **settings):
    config = MyoConfig(addresses=[band.address.lower() for band in bands], **settings)
    with closing(config.make(50)) as sensor:
        sensor.info = sensor.open()
        yield sensor
