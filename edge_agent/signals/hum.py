"""Measures mains hum in raw samples."""

import math

import numpy as np
from numpy.typing import NDArray

from rehab_protocol.devices import SensorInfo

WINDOW_S = 0.2  # whole cycles of both 50 and 60 Hz
LOWEST_HZ = 15.0  # hum that folds down further cannot be told from movement


class HumMeter:
    def __init__(self, info: SensorInfo) -> None:
        self.size = round(WINDOW_S * info.rate_hz)
        mains = (info.mains_hz,) if info.mains_hz else (50, 60)
        folded = [abs(hz - info.rate_hz * round(hz / info.rate_hz)) for hz in mains]
        usable = [hz for hz in folded if LOWEST_HZ <= hz < info.rate_hz / 2 - 2]
        phase = 2 * math.pi * np.outer(usable, np.arange(self.size) / info.rate_hz)
        self._waves = np.stack([np.cos(phase), np.sin(phase)]) * math.sqrt(2) / self.size

    def rms(self, centred: NDArray[np.float64]) -> NDArray[np.float64]:
        """Each channel's hum in one window of samples whose mean is removed."""
        power = ((self._waves @ centred) ** 2).sum(axis=0)
        rms: NDArray[np.float64] = np.sqrt(power.max(axis=0, initial=0.0))
        return rms

    def usual(self, samples: NDArray[np.float32]) -> NDArray[np.float64]:
        """Each channel's median hum over a recording."""
        windows = samples[: len(samples) // self.size * self.size].astype(np.float64)
        windows = np.nan_to_num(windows, posinf=0, neginf=0).reshape(
            -1, self.size, samples.shape[1]
        )
        levels = [self.rms(window - window.mean(axis=0)) for window in windows]
        return np.median(levels, axis=0) if levels else np.zeros(samples.shape[1])
