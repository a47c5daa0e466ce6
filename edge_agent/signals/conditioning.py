"""Turns a sensor's samples into finite ones, free of offset and mains hum."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from edge_agent.signals.filters import CausalFilter, Section, highpass, notch
from rehab_protocol.devices import SensorInfo

_HIGHPASS_HZ = 10.0  # drift and cable movement lie below, nearly all EMG above
_NOTCH_WIDTH_HZ = 2.0  # mains strays by about 0.1 Hz
_HARMONICS = (2, 3)
_LARGEST = 1e30  # no sensor reads this in any unit, and sums of it cannot overflow


class Conditioner:
    """Conditions one stream. A missing sample (NaN, infinite) repeats its channel's last one."""

    def __init__(self, info: SensorInfo) -> None:
        channels = len(info.channels)
        self._filter = CausalFilter(_sections(info), channels) if info.signal == "raw" else None
        self._last = np.zeros(channels)
        self._offset = np.zeros(channels)
        self._unseen = list(range(channels))

    def process(self, samples: NDArray[Any]) -> NDArray[np.float64]:
        """Conditions the next `[n, channels]` samples."""
        values = np.array(samples, dtype=np.float64)
        if len(values) == 0:
            return np.empty((0, len(self._last)))
        if values.shape[1:] != self._last.shape:
            raise ValueError(
                f"Expected samples of shape (n, {len(self._last)}), a column for each of the "
                f"sensor's channels, but got {values.shape}."
            )
        valid = np.abs(values) < _LARGEST
        if self._unseen and self._filter:
            self._take_offsets(values, valid)
        if np.count_nonzero(valid) < valid.size:
            values = self._fill_gaps(values, valid)
        self._last = values[-1].copy()
        return self._filter.process(values - self._offset) if self._filter else values

    def _take_offsets(self, values: NDArray[np.float64], valid: NDArray[np.bool_]) -> None:
        """Subtracting a channel's first reading spares the high-pass a step at start-up."""
        for channel in [c for c in self._unseen if valid[:, c].any()]:
            first = values[valid[:, channel].argmax(), channel]
            self._offset[channel] = self._last[channel] = first
            self._unseen.remove(channel)

    def _fill_gaps(
        self, values: NDArray[np.float64], valid: NDArray[np.bool_]
    ) -> NDArray[np.float64]:
        rows = np.maximum.accumulate(valid * np.arange(1, len(values) + 1)[:, None])
        return np.concatenate((self._last[None], values))[rows, np.arange(len(self._last))]


def _sections(info: SensorInfo) -> list[Section]:
    rate_hz = info.rate_hz
    highpass_hz = min(_HIGHPASS_HZ, rate_hz / 50)  # keeps the tail after a spike low
    hum_hz: set[float] = set()
    for mains_hz in (info.mains_hz,) if info.mains_hz else (50, 60):
        # Mains is strong enough to pass an anti-alias filter and fold down; its harmonics are not.
        hum_hz.add(abs(mains_hz - rate_hz * round(mains_hz / rate_hz)))
        hum_hz.update(n * mains_hz for n in _HARMONICS if n * mains_hz < rate_hz / 2)
    return [highpass(highpass_hz, rate_hz)] + [
        notch(hz, _NOTCH_WIDTH_HZ, rate_hz)
        for hz in sorted(hum_hz)
        if hz > highpass_hz / 4  # the high-pass deals with what folds down further
    ]
