"""The grasping game: take a fruit from the tree, carry it, and let it go over the basket."""

from typing import Any

from edge_agent.games.gesture_score import Attempt, Hand
from rehab_protocol.therapies.hand_mirror import Gesture, OrchardView, Stage

CUES: dict[Stage, Gesture] = {
    "reach": "open",
    "grasp": "close",
    "carry": "close",
    "release": "open",
    "stored": "rest",
    "missed": "rest",
}
NEXT: dict[Stage, Stage] = {"reach": "grasp", "grasp": "carry", "release": "stored"}
CARRY_S = 2.0
SLIP_S = 1.0  # a shorter lapse only halts the hand
LEAST_STAGE_S = 1.5  # time to see what has happened
PATIENCE = 2.0  # times the time that a cue is given


class Orchard:
    def __init__(self) -> None:
        self.points = 0
        self._stage: Stage = "reach"
        self._carried = self._stage_s = self._slip_s = 0.0

    @property
    def cue(self) -> Gesture:
        return CUES[self._stage]

    def step(self, dt_s: float, attempt: Attempt, hand: Hand, allowed_s: float) -> None:
        self._stage_s += dt_s
        done = attempt.completion_s is not None and self._stage_s >= LEAST_STAGE_S
        late = attempt.elapsed_s >= PATIENCE * allowed_s
        if self._stage == "carry":
            self._carry(dt_s, hand.gesture == "close")
        elif self._stage in NEXT and (done or late):
            self._enter(NEXT[self._stage] if done else "missed")
        elif done or late:
            self._carried = 0.0
            self._enter("reach")

    def view(self, **shared: Any) -> OrchardView:
        return OrchardView(stage=self._stage, carried=round(self._carried, 3), **shared)

    def _carry(self, dt_s: float, gripping: bool) -> None:
        self._slip_s = 0.0 if gripping else self._slip_s + dt_s
        self._carried = min(self._carried + gripping * dt_s / CARRY_S, 1.0)
        if self._carried >= 1 or self._slip_s >= SLIP_S:
            self._enter("release" if gripping else "missed")

    def _enter(self, stage: Stage) -> None:
        self._stage = stage
        self._stage_s = self._slip_s = 0.0
        self.points += stage == "stored"
