"""Estimates how hard a muscle works: the level of its rectified EMG."""

from abc import ABC, abstractmethod
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from rehab_protocol.devices import SensorInfo


class Estimator(ABC):
    """Follows the mean over channels of the rectified signal, in the sensor's unit."""

    def __init__(self, info: SensorInfo) -> None:
        self._raw = info.signal == "raw"
        self._level = 0.0

    def update(self, conditioned: NDArray[np.float64]) -> float:
        """Takes the next `[n, k]` conditioned samples and gives the present level."""
        self._follow(self._rectify(conditioned))
        return self._level

    def process(self, conditioned: NDArray[np.float64]) -> NDArray[np.float64]:
        """As `update`, but gives the level after each sample."""
        return np.array(self._follow(self._rectify(conditioned)))

    def _rectify(self, conditioned: NDArray[np.float64]) -> list[float]:
        if conditioned.size == 0:
            return [0.0] * len(conditioned)  # with no channel left there is no effort
        channels = conditioned.shape[1]
        totals = np.add.reduce(np.abs(conditioned) if self._raw else conditioned, 1, np.float64)
        return [total / channels if 0 < total < np.inf else 0.0 for total in totals.tolist()]

    @abstractmethod
    def _follow(self, rectified: list[float]) -> list[float]:
        """Moves `_level` through the samples and lists it after each."""


class _Kalman(Estimator):
    """Equations 1 to 7 of Lyu et al. 2019, doi:10.3389/fnbot.2019.00067.

    The gain does not depend on the signal, so filtering the channels' mean equals the paper's
    mean of filtered channels.
    """

    def __init__(self, info: SensorInfo) -> None:
        super().__init__(info)
        # Drift per sample grows with the interval and noise falls, which keeps the time constant.
        intervals = 200 / info.rate_hz
        self._q = 0.0001 * intervals
        self._r = 0.59948 / intervals
        # The paper leaves P0 open. At its settled value the first sample weighs as any other.
        self._p = ((self._q**2 + 4 * self._q * self._r) ** 0.5 - self._q) / 2

    def _follow(self, rectified: list[float]) -> list[float]:
        levels = []
        for measured in rectified:
            predicted_p = self._p + self._q
            gain = predicted_p / (predicted_p + self._r)
            self._level += gain * (measured - self._level)
            self._p = (1 - gain) * predicted_p
            levels.append(self._level)
        return levels


class _Adaptive(Estimator):
    """One pole whose cutoff rises with the squared relative innovation."""

    def __init__(self, info: SensorInfo) -> None:
        super().__init__(info)
        self._interval_s = 1 / info.rate_hz
        self._fast = 0.0

    def _follow(self, rectified: list[float]) -> list[float]:
        levels = []
        for measured in rectified:
            self._fast += (measured - self._fast) * min(1, self._interval_s / 0.04)
            gap = self._fast - self._level
            relative = gap / (self._fast + self._level + 1e-300)
            self._level += gap * min(1, self._interval_s * (3 + 100 * relative**2))
            levels.append(self._level)
        return levels


def make_estimator(name: Literal["default", "kalman"], info: SensorInfo) -> Estimator:
    """A new estimator, at level zero."""
    return {"default": _Adaptive, "kalman": _Kalman}[name](info)
