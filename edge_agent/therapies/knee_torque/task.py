"""A block of targets, with the forces, torques and trigger times that it took."""

import math
import random
from collections.abc import Sequence

from pydantic import JsonValue

from edge_agent.games.knee_targets import KneeTargets
from edge_agent.therapies.base import Therapy
from edge_agent.therapies.knee_torque.control import Trigger
from edge_agent.therapies.knee_torque.estimator import TorqueEstimator
from rehab_protocol.therapies.knee_torque import (
    MUSCLES,
    KneeAttempt,
    KneeTargetsView,
    KneeTorqueSettings,
)

FORCE_KEYS = tuple(f"{muscle}_n" for muscle in MUSCLES)
PEAK_KEYS = ("extension_nm", "flexion_nm", *FORCE_KEYS)


class TargetsTask:
    def __init__(
        self,
        therapy: Therapy[KneeTorqueSettings],
        estimator: TorqueEstimator,
        trigger: Trigger,
        rng: random.Random,
    ) -> None:
        self.waiting = True
        self._therapy, self._estimator, self._trigger = therapy, estimator, trigger
        self._game = KneeTargets(rng)
        self._attempts: list[JsonValue] = []
        self._peaks: dict[str, float] = {}
        self._least_deg, self._most_deg = math.inf, -math.inf
        self._triggers_s: list[float] = []
        self._trigger_s: float | None = None  # of the present target, like the next two
        self._triggered_by: tuple[str, ...] = ()
        self._peak_nm = 0.0
        trigger.arm(None)

    @property
    def over(self) -> bool:
        return len(self._game.reached) >= self._therapy.settings.targets

    def proceed(self) -> None:
        self.waiting = False
        self._trigger.arm(self._game.direction)

    def pause(self) -> None:
        self.waiting = True
        self._game.held_s = 0.0
        self._trigger.arm(None)

    def step(self, dt_s: float, angle_deg: Sequence[float]) -> bool:
        if self.waiting:
            return False
        game, therapy = self._game, self._therapy
        self._measure(angle_deg[0])
        if not game.step(dt_s, angle_deg[0], therapy.settings, therapy.limits[0]):
            return False
        attempt = KneeAttempt(
            direction=game.direction,
            target_deg=round(game.target_deg(therapy.limits[0]), 1),
            reached=game.reached[-1],
            time_s=round(game.shown_s, 3),
            trigger_s=self._trigger_s,
            triggered_by=self._triggered_by,
            peak_torque_nm=round(self._peak_nm, 2),
        )
        self._attempts.append(attempt.model_dump(mode="json"))
        self._trigger_s, self._triggered_by, self._peak_nm = None, (), 0.0
        game.next_target()
        self._trigger.arm(game.direction)
        return attempt.reached

    def view(self) -> KneeTargetsView:
        game, settings, knee = self._game, self._therapy.settings, self._therapy.limits[0]
        charge = self._trigger.charge
        return KneeTargetsView(
            waiting=self.waiting,
            score=sum(game.reached),
            target_deg=round(game.target_deg(knee), 1),
            tolerance_deg=game.tolerance_deg(settings, knee),
            held=round(min(game.held_s / settings.hold_s, 1), 3),
            reached=tuple(game.reached),
            targets=settings.targets,
            charge=None if charge is None else round(charge, 2),
            trigger_s=self._triggers_s[-1] if self._triggers_s else None,
        )

    def metrics(self) -> dict[str, float]:
        reached = self._game.reached
        metrics = {"score": sum(reached), "missed": reached.count(False), **self._peaks}
        if self._peaks:
            metrics["range_deg"] = self._most_deg - self._least_deg
        if self._triggers_s:
            metrics["trigger_s"] = sum(self._triggers_s) / len(self._triggers_s)
        return metrics

    def details(self) -> dict[str, JsonValue]:
        calibrated = self._estimator.calibration.score is not None
        return {"torque_calibrated": calibrated, "attempts": list(self._attempts)}

    def _measure(self, knee_deg: float) -> None:
        muscle_nm, game = self._estimator.muscle_nm, self._game
        values = (-muscle_nm, muscle_nm, *self._estimator.forces_n)
        for key, value in zip(PEAK_KEYS, values, strict=True):
            if not math.isnan(value):
                self._peaks[key] = max(self._peaks.get(key, 0.0), value)
        self._peak_nm = max(self._peak_nm, muscle_nm if game.direction == "flex" else -muscle_nm)
        self._least_deg = min(self._least_deg, knee_deg)
        self._most_deg = max(self._most_deg, knee_deg)
        if self._trigger.fired_by and self._trigger_s is None:
            self._trigger_s, self._triggered_by = round(game.shown_s, 3), self._trigger.fired_by
            self._triggers_s.append(self._trigger_s)
