"""Puts a driver that runs in real time on the bench."""

import time

import numpy as np

from rehab_protocol.devices import SensorHealth
from tests.bench import TICK_S, Bench
from tests.peers.muscle import muscle


def wait_for(check, limit_s=20):
    end_s = time.monotonic() + limit_s
    while not check():
        assert time.monotonic() < end_s, "it never happened"
        time.sleep(TICK_S)


def collect(sensor, count):
    """At least this many of the next samples."""
    blocks = []
    wait_for(lambda: blocks.append(sensor.read(0)) or sum(map(len, blocks)) >= count)
    return np.concatenate(blocks)


class StandIn:
    """The peers' signal on the simulated clock, so that calibrating takes no real time."""

    def __init__(self, info):
        self.info, self.effort = info, 0.0
        self._rng, self._sent = np.random.default_rng(2), 0

    def open(self):
        return self.info

    def read(self, now_s):
        count = round(now_s * self.info.rate_hz) - self._sent
        self._sent += count
        shape = (count, len(self.info.channels))
        return muscle(self._rng, self.effort, shape, self.info.signal).astype(np.float32)

    def health(self):
        return SensorHealth()

    def __getattr__(self, name):
        return lambda *_: None


def stop_reason_after(unplug, sensor, info):
    """Plays the knee game from the open sensor, unplugs it, and returns why the limb stopped."""
    bench = Bench(patient=StandIn(info)).play()
    bench.sensor.device, gate = sensor, bench.session.engine.gate
    for _ in range(70):  # longer than the engine puts up with silence
        # Taken ahead of the tick, so that a busy computer cannot pass for an unplugged sensor.
        samples = collect(sensor, 1)
        bench.sensor.spoil = lambda more, samples=samples: np.concatenate([samples, more])
        bench.tick()
    assert gate.stop_reason is None
    bench.sensor.spoil = lambda samples: samples
    unplug()
    wait_for(lambda: bench.tick() or gate.stop_reason)
    return gate.stop_reason
