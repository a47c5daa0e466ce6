"""The inside of the default estimator: a ladder of averages and the blend that mixes them.

Each step, the level becomes a weighted mean of itself and the ladder's quickest rungs. A small
fitted network chooses only the weights, which are positive and capped, so whatever it does the
level stays within the range of past input and never stops following it.
"""

import math
from collections import deque
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

STEP_HZ = 200
RUNGS_S = (0.008, 0.012, 0.018, 0.027, 0.04, 0.06, 0.1, 0.2, 0.4, 0.8)  # each feeds the next
MIXED = 5  # how many rungs the level draws on
MIN_WEIGHT = 0.0005  # of a rung, where the level itself weighs 1
WEIGHT_SPAN = 0.12
TINY = 1e-30  # keeps 0 / 0 away

_ROUGHNESS_GAIN = 1 / (0.5 * STEP_HZ)  # averages over 0.5 s
_LEAP_RATIO = 4  # over the recent average; noise alone seldom gets there
_SPIKE_S = 0.01
_RINGING = 0.3  # the conditioner's tail after a spike, as a share of the spike
_RINGING_DECAY = math.exp(-1 / (0.16 * STEP_HZ))  # the notches' time constant is 0.16 s


class Ladder:
    """Summarises the recent past at STEP_HZ, whatever the sensor's rate."""

    def __init__(self, rate_hz: float) -> None:
        self.rungs = [0.0] * len(RUNGS_S)
        self.roughness = 0.0
        """How noisy the input is relative to its level, from 0 to 1."""
        self._gains = [1 - math.exp(-1 / (STEP_HZ * rung_s)) for rung_s in RUNGS_S]
        self._steps_per_sample = STEP_HZ / rate_hz
        self._filled = 0.0
        self._area = 0.0
        spike_steps = math.ceil(max(_SPIKE_S * STEP_HZ, self._steps_per_sample))
        self._recent = deque([0.0] * spike_steps, maxlen=spike_steps)
        self._ringing = 0.0

    def resample(self, value: float) -> list[float]:
        """The mean input over each step that this sample completes."""
        means = []
        left = self._steps_per_sample
        while self._filled + left > 1 - 1e-9:
            means.append(self._area + value * (1 - self._filled))
            left = max(0.0, left - (1 - self._filled))
            self._filled = self._area = 0.0
        self._filled += left
        self._area += value * left
        return means

    def step(self, mean: float) -> None:
        rungs = self.rungs
        value = self._without_spikes(mean)
        surprise = abs(value - rungs[0]) / (value + rungs[0] + TINY)
        self.roughness += _ROUGHNESS_GAIN * (surprise - self.roughness)
        for index, gain in enumerate(self._gains):
            value = rungs[index] = rungs[index] + gain * (value - rungs[index])

    def _without_spikes(self, mean: float) -> float:
        """A leap counts in full once it has lasted. If it collapses, its tail is discounted too."""
        usual, previous = self.rungs[2], self._recent[-1]
        self._ringing *= _RINGING_DECAY
        if previous > 2 * _LEAP_RATIO * usual and mean < _RINGING * previous:
            self._ringing = max(self._ringing, _RINGING * previous)
        ceiling = max(_LEAP_RATIO * usual, min(self._recent))
        self._recent.append(mean)
        return min(mean, ceiling, max(usual, mean - self._ringing))


class Blend:
    """A tanh network. It sees only ratios, so the sensor's unit does not matter."""

    def __init__(self, layers: Iterable[NDArray[np.float64]]) -> None:
        """Each layer has a row for each input, then a row of biases."""
        self._layers = [(layer[:-1], layer[-1]) for layer in layers]

    def next_level(self, level: float, rungs: Sequence[float], roughness: float) -> float:
        signal = np.array([(rung - level) / (rung + level + TINY) for rung in rungs] + [roughness])
        for weights, biases in self._layers:
            signal = np.tanh(signal.dot(weights) + biases)
        total, total_weight = level, 1.0
        for opening, rung in zip(signal.tolist(), rungs, strict=False):
            weight = MIN_WEIGHT + WEIGHT_SPAN * (1 + opening) / 2
            total += weight * rung
            total_weight += weight
        return total / total_weight
