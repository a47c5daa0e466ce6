"""The cued-gesture task: copy the hand that is shown."""

import random
from typing import Any

from edge_agent.games.gesture_score import Attempt, Hand
from rehab_protocol.therapies.hand_mirror import CuesView, Gesture


class GestureCues:
    """Each round is open and close in either order, and then rest."""

    def __init__(self, rng: random.Random) -> None:
        self.points = 0
        self._rng = rng
        self._queue: list[Gesture] = []
        self._reached = False
        self._progress = 0.0
        self._advance()

    def step(self, dt_s: float, attempt: Attempt, hand: Hand, allowed_s: float) -> None:
        if attempt.completion_s is not None and not self._reached:
            self._reached = True
            self.points += 1
        self._progress = min(attempt.elapsed_s / allowed_s, 1.0)
        if self._progress >= 1:
            self._advance()

    def view(self, **shared: Any) -> CuesView:
        return CuesView(reached=self._reached, progress=round(self._progress, 3), **shared)

    def _advance(self) -> None:
        if not self._queue:
            first, second = self._rng.sample(list[Gesture](("open", "close")), 2)
            self._queue = [first, "rest", second, "rest"]
            if self._rng.random() < 0.5:  # straight from one to the other
                del self._queue[1]
        self.cue: Gesture = self._queue.pop(0)
        self._reached, self._progress = False, 0.0
