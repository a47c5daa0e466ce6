"""A Myo's firmware, as its published protocol describes it, apart from any Bluetooth stack."""

import asyncio
import threading
import time
from contextlib import contextmanager

import numpy as np

from edge_agent.devices.simulated.patient import SimulatedPatient

CONTROL, COMMAND, EMG_SERVICE, *EMG = (
    f"d506{short}-a904-deb9-4748-2c7f4a124842"
    for short in ("0001", "0401", "0005", "0105", "0205", "0305", "0405")
)
BATTERY_SERVICE, BATTERY = (f"0000{s}-0000-1000-8000-00805f9b34fb" for s in ("180f", "2a19"))
SERVICES = {
    CONTROL: {COMMAND: ["write"]},
    EMG_SERVICE: {uuid: ["notify"] for uuid in EMG},
    BATTERY_SERVICE: {BATTERY: ["read", "notify"]},
}
BURST_S = 0.02


class Firmware:
    """Streams a simulated patient in real time, or the rows in `script` while that is a list."""

    def __init__(self, number):
        self.address = f"F0:00:00:00:00:{number + 1:02X}"
        self.patient = SimulatedPatient(seed=number)
        self.script = None
        self.lose = set()  # packets, counted from when EMG was turned on
        self.battery_percent = 80
        self.in_reach = True
        self.commands = []
        self.connected = self.streaming = self.stays_awake = False
        self._born_s = time.monotonic()
        self._rows, self._sent = [], 0

    @property
    def vibrations(self):
        return sum(command[0] == 3 for command in self.commands)

    def command(self, data):
        self.commands.append(bytes(data))
        opcode, length, *payload = data
        if length != len(payload):
            return
        if opcode == 1:
            self.streaming = payload[0] in (2, 3)
            self._sample()
            self._rows, self._sent = [], 0
        elif opcode == 9:
            self.stays_awake = payload[0] == 1

    def disconnected(self):
        self.connected = self.streaming = False

    def packets(self):
        """The (characteristic, value) of each packet that is due."""
        if not self.streaming:
            return
        if self.script is None:
            self._rows += self._sample()
        while self.script:
            self._rows.append(self.script.pop(0))
        while len(self._rows) >= 2:
            pair, self._rows = self._rows[:2], self._rows[2:]
            if self._sent not in self.lose:
                yield EMG[self._sent % 4], np.array(pair, np.int8).tobytes()
            self._sent += 1

    def _sample(self):
        return self.patient.read(time.monotonic() - self._born_s).tolist()


@contextmanager
def background_loop():
    """Gives a function that starts a coroutine on another thread and returns its future."""
    loop, stop = asyncio.new_event_loop(), asyncio.Event()

    def serve():
        with asyncio.Runner(loop_factory=lambda: loop) as runner:
            runner.run(stop.wait())

    thread = threading.Thread(target=serve, daemon=True)
    thread.start()
    try:
        yield lambda coroutine: asyncio.run_coroutine_threadsafe(coroutine, loop)
    finally:
        loop.call_soon_threadsafe(stop.set)
        thread.join()
