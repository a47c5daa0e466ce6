"""Estimates how hard a muscle works: the level of its rectified EMG."""

from abc import ABC, abstractmethod
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from edge_agent.signals.blend import Blend, Ladder
from edge_agent.signals.blend_weights import WEIGHTS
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


class BlendedEstimator(Estimator):
    """Follows a change of effort quickly and holds still through noise."""

    def __init__(self, info: SensorInfo, layers: list[NDArray[np.float64]] | None = None) -> None:
        """`layers` replaces the fitted blend, to try out another."""
        super().__init__(info)
        self._ladder = Ladder(info.rate_hz)
        self._blend = Blend(layers or _fitted_layers())

    def _follow(self, rectified: list[float]) -> list[float]:
        ladder = self._ladder
        levels = []
        for measured in rectified:
            for mean in ladder.resample(measured):
                ladder.step(mean)
                self._level = self._blend.next_level(self._level, ladder.rungs, ladder.roughness)
            levels.append(self._level)
        return levels


def _fitted_layers() -> list[NDArray[np.float64]]:
    return [np.loadtxt(layer.splitlines()).T.copy() for layer in WEIGHTS.split("\n\n")]


def make_estimator(name: Literal["default", "kalman"], info: SensorInfo) -> Estimator:
    """A new estimator, at level zero."""
    if name == "default":
        return BlendedEstimator(info)
    if name == "kalman":
        return _Kalman(info)
    raise ValueError(f"There is no estimator {name!r}. Choose 'default' or 'kalman'.")
