"""An Arduino with a muscle sensor, at the far end of a pseudo-terminal."""

import os
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

from tests.peers.muscle import muscle

termios = pytest.importorskip("termios", reason="pseudo-terminals need a Unix system")
tty = pytest.importorskip("tty")


def commas(index, values):
    return ",".join(map(str, values))


class SerialPeer:
    """Prints `line(index, values)` for each sample. With a `baud`, any other rate reads as noise.

    Like a real board, it boots whenever its port is opened, and says `banner` first.
    """

    def __init__(
        self,
        rate_hz=500,
        channels=1,
        signal="raw",
        line=commas,
        baud=None,
        banner=b"",
        batch_s=0.004,
    ):
        self.effort = 0.0
        self._rate_hz, self._channels, self._signal = rate_hz, channels, signal
        self._line, self._baud, self._banner, self._batch_s = line, baud, banner, batch_s
        self._rng = np.random.default_rng(1)
        self._unplugged = threading.Event()
        self._unplugged.set()
        self._extra = []

    def __enter__(self):
        self._folder = tempfile.TemporaryDirectory()
        self.port = str(Path(self._folder.name) / "ttyUSB0")
        self.plug()
        return self

    def __exit__(self, *_):
        self.unplug()
        self._folder.cleanup()

    def plug(self):
        self._near, far = os.openpty()
        tty.setraw(far)
        os.set_blocking(self._near, False)
        Path(self.port).symlink_to(os.ttyname(far))
        os.close(far)
        self._unplugged.clear()
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def unplug(self):
        if not self._unplugged.is_set():
            self._unplugged.set()
            self._thread.join()
            Path(self.port).unlink()
            os.close(self._near)

    def say(self, data):
        """Sends these bytes between two samples."""
        self._extra.append(data)

    def _is_open(self):
        try:
            os.read(self._near, 1024)
        except OSError as error:
            return isinstance(error, BlockingIOError)
        return True

    def _run(self):
        start_s = None
        while not self._unplugged.wait(self._batch_s):
            if not self._is_open():
                start_s = None
                continue
            if start_s is None:
                start_s, sent, unsent = time.perf_counter(), 0, self._banner
                continue
            due = int((time.perf_counter() - start_s) * self._rate_hz)
            rows = muscle(self._rng, self.effort, (due - sent, self._channels), self._signal)
            lines = (self._line(index, row) for index, row in enumerate(rows.tolist(), sent))
            unsent += "".join(f"{line}\r\n" for line in lines).encode()
            unsent += self._extra.pop(0) if self._extra else b""
            sent = due
            if self._baud and termios.tcgetattr(self._near)[5] != getattr(
                termios, f"B{self._baud}"
            ):
                unsent = self._rng.bytes(len(unsent))
            with suppress(OSError):  # full, or just closed
                unsent = unsent[os.write(self._near, unsent) :]
