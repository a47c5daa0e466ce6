"""What both decoders share: the gestures, and moving averages renewed every 20 ms."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

REST, OPEN, CLOSE = 0, 1, 2
STEP_S = 0.02


class MovingMean:
    """The mean of the last `window_s`, as a row for each step that the new samples complete."""

    def __init__(self, window_s: float, rate_hz: float) -> None:
        self._size = max(round(window_s * rate_hz), 1)
        self._per_step = max(STEP_S * rate_hz, 1.0)
        self._steps = self._seen = 0
        self._kept: list[Floats] = []

    def process(self, values: Floats) -> list[Floats]:
        self._kept.append(values)
        self._seen += len(values)
        if self._seen < self._due():
            return []
        recent = np.concatenate(self._kept)
        means = []
        while (due := self._due()) <= self._seen:
            end = len(recent) - (self._seen - due)
            window = recent[max(end - self._size, 0) : end]
            means.append(window.sum(axis=0) / len(window))
            self._steps += 1
        self._kept = [recent[-self._size :]]
        return means

    def _due(self) -> int:
        return round((self._steps + 1) * self._per_step)
