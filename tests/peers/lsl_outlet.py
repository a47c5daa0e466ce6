"""A program that publishes EMG over Lab Streaming Layer."""

import threading
import time

import numpy as np

from edge_agent.devices.sensors.lsl_discovery import load_lsl
from tests.peers.lsl_namespace import inside
from tests.peers.muscle import muscle


def outlet(name, kind="EMG", rate_hz=500, form="float32", channels=((None, None),)):
    """`channels` has a label and a type for each. The stream lasts as long as the result."""
    assert inside(), "an outlet would listen on a real network"
    lsl = load_lsl("computer")
    info = lsl.StreamInfo(name, kind, len(channels), rate_hz, form, f"{name}-1")
    described = info.desc().append_child("channels")
    for label, channel_type in channels:
        if label:
            node = described.append_child("channel").append_child_value("label", label)
            node.append_child_value("type", channel_type).append_child_value("unit", "microvolts")
    return lsl.StreamOutlet(info)


class LslPeer:
    """A resting muscle on each channel, at 500 Hz."""

    def __init__(self, name, **options):
        self._name, self._options = name, options
        self._unplugged = threading.Event()

    def __enter__(self):
        self.plug()
        return self

    def __exit__(self, *_):
        self.unplug()

    def plug(self):
        self._unplugged.clear()
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def unplug(self):
        self._unplugged.set()
        self._thread.join()

    def _run(self):
        stream, rng = outlet(self._name, **self._options), np.random.default_rng(1)
        start_s, sent = time.perf_counter(), 0
        while not self._unplugged.wait(0.005):
            count = int((time.perf_counter() - start_s) * 500) - sent
            stream.push_chunk(muscle(rng, 0.0, (count, stream.channel_count)).tolist())
            sent += count
