"""Scores decoded gestures against cues, by the measures of Cisnal et al. 2021."""

from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

from pydantic import JsonValue

from rehab_protocol.therapies.hand_mirror import GESTURES, Gesture

TRANSITION_S = 0.9  # after each cue, left out of the confusion matrix
LASTING_S = 0.3  # a right decision counts as the selection once it has lasted this long
COMPLETION_LIMIT_S = 5.0
MOVED_DEG, ARRIVED_DEG = 1.0, 3.0
EPSILON_S = 1e-9


class Hand(NamedTuple):
    gesture: Gesture
    away_deg: float
    """How far the furthest finger is from the posture that the cue asks for."""


@dataclass
class Attempt:
    """Times count from the cue, so they include the person's reaction."""

    cue: Gesture
    elapsed_s: float = 0.0
    selection_s: float | None = None
    onset_s: float | None = None
    completion_s: float | None = None
    right_s: float = 0.0
    furthest_deg: float = 0.0
    timed: bool = True
    """False where the hand already showed the gesture, which leaves nothing to time."""


class GestureScore:
    def __init__(self) -> None:
        self.attempts: list[Attempt] = []
        self.confusion_s = [[0.0] * len(GESTURES) for _ in GESTURES]
        """A row for each cue and a column for each decision."""
        self.switches = 0
        self._last: Gesture | None = None

    def cue(self, gesture: Gesture) -> Attempt:
        self.attempts.append(Attempt(gesture))
        return self.attempts[-1]

    def step(self, dt_s: float, hand: Hand) -> None:
        attempt = self.attempts[-1]
        right = hand.gesture == attempt.cue
        if not attempt.elapsed_s:
            attempt.timed = not (right and hand.away_deg <= ARRIVED_DEG)
        self.switches += self._last not in (None, hand.gesture)
        self._last = hand.gesture
        if attempt.elapsed_s >= TRANSITION_S - EPSILON_S:
            self.confusion_s[GESTURES.index(attempt.cue)][GESTURES.index(hand.gesture)] += dt_s
        attempt.elapsed_s += dt_s
        attempt.right_s = attempt.right_s + dt_s if right else 0.0
        attempt.furthest_deg = max(attempt.furthest_deg, hand.away_deg)
        if attempt.selection_s is None and attempt.right_s >= LASTING_S - EPSILON_S:
            attempt.selection_s = max(attempt.elapsed_s - attempt.right_s, 0.0)
        if attempt.onset_s is None and right and hand.away_deg <= attempt.furthest_deg - MOVED_DEG:
            attempt.onset_s = attempt.elapsed_s
        if attempt.completion_s is None and right and hand.away_deg <= ARRIVED_DEG:
            attempt.completion_s = attempt.elapsed_s

    def recognition(self) -> dict[str, dict[str, float]]:
        """Each gesture's precision and recall (equations 11 and 12), where defined."""
        figures: dict[str, dict[str, float]] = {}
        for n, (name, row) in enumerate(zip(GESTURES, self.confusion_s, strict=True)):
            totals = {"precision": sum(other[n] for other in self.confusion_s), "recall": sum(row)}
            figures[name] = {key: row[n] / total for key, total in totals.items() if total}
        return figures

    def metrics(self) -> dict[str, float]:
        metrics = {}
        if total_s := sum(map(sum, self.confusion_s)):
            metrics["accuracy"] = sum(row[n] for n, row in enumerate(self.confusion_s)) / total_s
            metrics["switches_per_cue"] = self.switches / len(self.attempts)
            cued = [each for each in self.recognition().values() if "recall" in each]
            for key in ("precision", "recall"):
                if values := [each[key] for each in cued if key in each]:
                    metrics[key] = sum(values) / len(values)
        timed = [attempt for attempt in self.attempts if attempt.timed]
        for key in ("selection_s", "onset_s", "completion_s"):
            if times := [time for each in timed if (time := getattr(each, key)) is not None]:
                metrics[key] = median(times)
        # A cue that a stop or the end of the block cut short is no failure.
        completed = [
            each.completion_s is not None and each.completion_s <= COMPLETION_LIMIT_S
            for each in timed
            if each.completion_s is not None or each.elapsed_s >= COMPLETION_LIMIT_S - EPSILON_S
        ]
        if completed:
            metrics["completion_rate"] = sum(completed) / len(completed)
        return metrics

    def details(self) -> dict[str, JsonValue]:
        return {
            "format": 1,
            "confusion_s": [[round(cell, 3) for cell in row] for row in self.confusion_s],
            "attempts": [
                {
                    "cue": each.cue,
                    "selection_s": _rounded(each.selection_s),
                    "onset_s": _rounded(each.onset_s),
                    "completion_s": _rounded(each.completion_s),
                }
                for each in self.attempts
                if each.timed
            ],
        }


def _rounded(time_s: float | None) -> float | None:
    return None if time_s is None else round(time_s, 3)
