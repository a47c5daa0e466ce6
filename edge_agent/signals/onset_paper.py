"""The single-threshold detector of Dipietro et al. 2005, doi:10.1109/TNSRE.2005.850423."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from edge_agent.signals.filters import CausalFilter, highpass
from edge_agent.signals.onset_features import Array
from rehab_protocol.devices import SensorInfo

HIGHPASS_HZ = 10.0
AVERAGE_S, PERSIST_S, REST_S = 0.1, 0.12, 1.0  # its M, P and N, which are samples at 1 kHz


class PaperEnvelope:
    """High-pass, rectifier and moving average. An envelope needs only the last."""

    def __init__(self, info: SensorInfo) -> None:
        channels = len(info.channels)
        section = highpass(HIGHPASS_HZ, info.rate_hz)
        self._filter = CausalFilter([section], channels) if info.signal == "raw" else None
        self._length = round(AVERAGE_S * info.rate_hz)
        self._offset: Array | None = None
        self._last = np.zeros(channels)
        self._window: Array = np.zeros((self._length, channels))

    def process(self, samples: NDArray[Any]) -> Array:
        """Takes at least one sample, as the sensor gave it."""
        values = np.where(np.abs(samples) < 1e30, samples, self._last)
        self._last = values[-1]
        if self._offset is None:  # spares the high-pass a step at start-up
            self._offset = values[0]
        if self._filter:
            values = np.abs(self._filter.process(values - self._offset))
        rows = np.concatenate((self._window, values))
        self._window = rows[-self._length :]
        sums: Array = rows.cumsum(axis=0)
        return (sums[self._length :] - sums[: -self._length]) / self._length


class PaperDetector:
    """Equations 2 to 5. `rests` holds each channel's mean and standard deviation to begin with."""

    def __init__(
        self, info: SensorInfo, rests: Mapping[int, tuple[float, float]], alpha: float
    ) -> None:
        self.alpha = alpha
        self._envelope = PaperEnvelope(info)
        self._channels = list(rests)
        self._mean, self._sd = np.array(list(rests.values())).T
        self._persist = round(PERSIST_S * info.rate_hz)
        self._length = round(REST_S * info.rate_hz)
        self._recent: Array = np.empty((0, len(rests)))
        self._above = np.zeros(len(rests), int)

    def renew(self) -> None:
        """Takes the last second as rest, whatever it holds."""
        if len(self._recent) == self._length:
            self._mean, self._sd = self._recent.mean(axis=0), self._recent.std(axis=0)

    def update(self, samples: NDArray[Any]) -> list[int]:
        """Takes the next `[n, channels]` samples, and gives the channels that are active now."""
        if len(samples):
            envelope = self._envelope.process(samples)[:, self._channels]
            self._recent = np.concatenate((self._recent, envelope))[-self._length :]
            below = (envelope <= self._mean + self.alpha * self._sd)[::-1]
            self._above = np.where(below.any(0), below.argmax(0), self._above + len(below))
        runs = zip(self._channels, self._above.tolist(), strict=True)
        return [channel for channel, run in runs if run > self._persist]
