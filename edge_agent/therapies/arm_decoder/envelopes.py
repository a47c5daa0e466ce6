"""From conditioned samples to a row of envelopes 20 times a second."""

import math
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from edge_agent.signals.filters import CausalFilter, Section
from rehab_protocol.devices import SensorInfo

Array = NDArray[np.float64]
Method = Literal["default", "narx"]

ROW_HZ = 20
PAPER_CUTOFF_HZ, PAPER_ORDER = 4.0, 6
CHANGE_S = 0.001  # or one sample, where that is longer


def row_ends(rows: NDArray[np.int64], rate_hz: float) -> NDArray[np.int64]:
    """How many samples it takes to complete each of these rows, which count from 0."""
    return np.ceil((rows + 1) * rate_hz / ROW_HZ - 1e-6).astype(np.int64)


class Envelopes:
    """For `narx`, the paper's linear envelope of each channel.

    The default has each channel's mean amplitude and then its mean change from one millisecond
    to the next, which favours the muscle under the electrode over crosstalk and movement.
    """

    def __init__(self, method: Method, sensor: SensorInfo, channels: tuple[int, ...]) -> None:
        self.width = len(channels) * (1 if method == "narx" else 2)
        self._sensor, self._channels = sensor, list(channels)
        self._lowpass = None
        if method == "narx":
            self._lowpass = CausalFilter(_butterworth(sensor.rate_hz), len(channels))
        self._lag = max(round(CHANGE_S * sensor.rate_hz), 1)
        self._before: Array | None = None
        self._first = np.zeros(len(channels))
        self._waiting: list[Array] = []
        self._seen = self._used = self._rows = 0
        self._due = self._ends(1)[0]

    def process(self, conditioned: Array) -> Array:
        """The rows that these samples complete: in most ticks, none."""
        if len(conditioned):
            self._waiting.append(conditioned)
            self._seen += len(conditioned)
        if self._seen < self._due:
            return np.empty((0, self.width))
        waiting = np.concatenate(self._waiting)
        ends = self._ends(int(len(waiting) * ROW_HZ / self._sensor.rate_hz) + 1) - self._used
        ends = ends[ends <= len(waiting)]
        self._waiting = [waiting[ends[-1] :]]
        self._used, self._rows = self._used + ends[-1], self._rows + len(ends)
        self._due = self._ends(1)[0]
        return self._summarise(waiting[: ends[-1], self._channels], ends)

    def _ends(self, count: int) -> NDArray[np.int64]:
        return row_ends(np.arange(self._rows, self._rows + count), self._sensor.rate_hz)

    def _summarise(self, samples: Array, ends: NDArray[np.int64]) -> Array:
        rectified = np.abs(samples) if self._sensor.signal == "raw" else samples
        if self._before is None:
            self._before = samples[:1].repeat(self._lag, axis=0)
            self._first = rectified[0]  # the filter starts from here, whatever the offset
        if self._lowpass:
            envelopes: Array = self._lowpass.process(rectified - self._first) + self._first
            return envelopes[ends - 1]
        joined = np.concatenate([self._before, samples])
        self._before = joined[-self._lag :]
        both = np.hstack([rectified, np.abs(samples - joined[: -self._lag])])
        starts = np.concatenate([[0], ends[:-1]])
        means: Array = np.add.reduceat(both, starts) / (ends - starts)[:, None]
        return means


def _butterworth(rate_hz: float) -> list[Section]:
    k = math.tan(math.pi * PAPER_CUTOFF_HZ / rate_hz)
    sections = []
    for pair in range(PAPER_ORDER // 2):
        damping = 2 * k * math.sin(math.pi * (2 * pair + 1) / (2 * PAPER_ORDER))
        a0 = 1 + damping + k * k
        b0 = k * k / a0
        sections.append((b0, 2 * b0, b0, 2 * (k * k - 1) / a0, (1 - damping + k * k) / a0))
    return sections
