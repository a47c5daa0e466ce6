"""What the serial, BrainFlow and LSL drivers share: a thread that reads and reconnects."""

import math
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from edge_agent.devices.sensors.buffer import SampleBuffer
from edge_agent.errors import DeviceError
from rehab_protocol.devices import MAX_RATE_HZ, MIN_RATE_HZ, SensorHealth, SensorInfo
from rehab_protocol.frames import Frame

POLL_S = 0.004
RETRY_S = 0.25
QUIET_S = 1.0  # with no sample for this long, the sensor counts as disconnected
CLOSE_S = 3.0  # a library that is stuck in connecting must not hold up the session's end


def choose_channels(wanted: Sequence[int | str], labels: Sequence[str]) -> list[int]:
    """The index of each wanted channel, which is a label or a number counted from 1."""
    indexes = []
    for channel in wanted:
        if isinstance(channel, int) and channel <= len(labels):
            indexes.append(channel - 1)
        elif channel and channel in labels:
            indexes.append(labels.index(channel))
        else:
            names = ", ".join(filter(None, labels))
            raise DeviceError(
                f"The sensor has no channel {channel!r}. Set channels to numbers from 1 to "
                f"{len(labels)}{f' or to labels ({names})' if names else ''}."
            )
    return list(dict.fromkeys(indexes))


class ThreadedSensor(ABC):
    _patience_s = 5.0
    """After this long a silence, the connection is made anew. An Arduino boots in about 2 s."""

    def __init__(self, mains_hz: Literal[50, 60] | None) -> None:
        self._mains_hz = mains_hz
        self._buffer = SampleBuffer(1, MIN_RATE_HZ)
        self._closing = threading.Event()
        self._thread: threading.Thread | None = None
        self._heard_s = -math.inf
        self._lost = 0
        self._battery_percent: int | None = None

    @abstractmethod
    def _start(self) -> SensorInfo:
        """Connects for the first time, and returns `_describe`'s answer. Raises DeviceError."""

    @abstractmethod
    def _reconnect(self) -> None:
        """Connects to the same sensor again, or raises."""

    @abstractmethod
    def _pull(self) -> NDArray[Any]:
        """The rows that have arrived, without waiting. Raises if the connection broke."""

    @abstractmethod
    def _disconnect(self) -> None:
        """Safe to call when not connected."""

    def _describe(
        self, name: str, labels: Sequence[str], rate_hz: float, **rest: Any
    ) -> SensorInfo:
        """A sensor that is too fast has each few of its samples averaged into one."""
        self._rate_hz, self._averaged = rate_hz, math.ceil(rate_hz / MAX_RATE_HZ)
        return SensorInfo(
            name=name[:200],
            channels=tuple(label[:200] for label in labels),
            rate_hz=rate_hz / self._averaged,
            mains_hz=self._mains_hz,
            **rest,
        )

    def open(self) -> SensorInfo:
        try:
            info = self._start()
        except BaseException:
            self._disconnect()
            raise
        self._buffer = SampleBuffer(len(info.channels), info.rate_hz)
        self._spare = np.empty((0, len(info.channels)))
        self._heard_s = time.monotonic()
        self._closing.clear()
        self._thread = threading.Thread(target=self._run, name=info.name, daemon=True)
        self._thread.start()
        return info

    def read(self, now_s: float) -> NDArray[np.float32]:
        return self._buffer.take()

    def health(self) -> SensorHealth:
        return SensorHealth(
            connected=self._thread is not None and time.monotonic() - self._heard_s < QUIET_S,
            battery_percent=self._battery_percent,
            lost_samples=self._lost,
        )

    def buzz(self) -> None:  # noqa: B027
        """None of these sensors has a motor."""

    def observe(self, frame: Frame) -> None:  # noqa: B027
        """A real patient watches the screen."""

    def close(self) -> None:
        self._closing.set()
        if self._thread:
            self._thread.join(CLOSE_S)
            self._thread = None

    def _run(self) -> None:
        again = False
        while not self._closing.is_set():
            # Each library fails in its own ways, and all mean the same: no samples for now.
            with suppress(Exception):
                try:
                    if again:
                        self._reconnect()
                    self._stream(after_gap=again)
                finally:
                    self._disconnect()
            again = True
            self._closing.wait(RETRY_S)

    def _stream(self, after_gap: bool) -> None:
        """Returns on closing, or after too long a silence."""
        began_s = time.monotonic()
        while not self._closing.wait(POLL_S):
            rows, now_s = self._pull(), time.monotonic()
            if len(rows):
                if after_gap:
                    self._lost += max(round((now_s - self._heard_s) * self._rate_hz) - len(rows), 0)
                self._heard_s, after_gap = now_s, False
                self._deliver(rows)
            elif now_s - max(began_s, self._heard_s) > self._patience_s:
                return

    def _deliver(self, rows: NDArray[Any]) -> None:
        with np.errstate(all="ignore"):  # what overflows is infinite, which counts as missing
            if self._averaged > 1:
                rows = np.concatenate([self._spare, rows])
                rows, self._spare = np.split(rows, [len(rows) - len(rows) % self._averaged])
                rows = rows.reshape(-1, self._averaged, rows.shape[1]).mean(axis=1)
            self._buffer.put(rows)
