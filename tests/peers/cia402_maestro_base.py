"""What the emulated exoskeletons share: a thread, a clock that a test may take over, and a pty."""

import os
import select
import threading
import time
from contextlib import suppress

import pytest

STEP_S = 0.005


class Peer:
    """Runs in real time until `frozen` is set, and then only by `advance`."""

    def __init__(self):
        self.frozen = False
        self.lock = threading.RLock()
        self._time_s = time.monotonic()
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        if not self._done.is_set():
            self._done.set()
            self._thread.join()
            self._disconnect()

    def advance(self, seconds):
        with self.lock:
            steps = max(round(seconds / STEP_S), 1)
            for _ in range(steps):
                self._step(seconds / steps)

    def _run(self):
        while not self._done.is_set():
            received = self._receive()
            with self.lock:
                before_s, self._time_s = self._time_s, time.monotonic()
                if not self.frozen:
                    self.advance(self._time_s - before_s)
                self._handle(received)


class Pty:
    """The device's end of a serial port that any process can open at `path`."""

    def __init__(self):
        tty = pytest.importorskip("tty", reason="this system has no pseudo-terminals")
        self._near, self._far = os.openpty()
        tty.setraw(self._far)
        os.set_blocking(self._near, False)
        self.path = os.ttyname(self._far)

    def read(self):
        ready = select.select([self._near], [], [], STEP_S)[0]
        return os.read(self._near, 4096) if ready else b""

    def write(self, data):
        if self._near is not None:
            with suppress(BlockingIOError):  # nobody is reading
                os.write(self._near, data)

    def close(self):
        os.close(self._near)
        os.close(self._far)
        self._near = None
