"""Carries samples from a driver's thread to the control loop."""

from collections import deque

import numpy as np
from numpy.typing import ArrayLike, NDArray

BACKLOG_S = 1.0


class SampleBuffer:
    """One thread puts and one takes, without a lock that could keep the loop waiting."""

    def __init__(self, channels: int, rate_hz: float) -> None:
        self._none = np.empty((0, channels), np.float32)
        self._most = max(round(BACKLOG_S * rate_hz), 1)
        self._blocks: deque[NDArray[np.float32]] = deque(maxlen=self._most)

    def put(self, rows: ArrayLike) -> None:
        self._blocks.append(np.asarray(rows, np.float32).reshape(-1, self._none.shape[1]))

    def take(self) -> NDArray[np.float32]:
        """All that has arrived, or only its last second after a long pause."""
        blocks = [self._blocks.popleft() for _ in range(len(self._blocks))]
        return np.concatenate(blocks)[-self._most :] if blocks else self._none
