"""Targets that a knee reaches by straightening and bending in turn."""

import random

from rehab_protocol.devices import JointLimits
from rehab_protocol.therapies.knee_torque import Direction, KneeTorqueSettings

FROM_END = (0.05, 0.25)  # of the range; with the widest tolerance, no two targets overlap
WIDEST = 0.2


class KneeTargets:
    """A target's place is a share of the range, so it stays in reach when the range changes."""

    def __init__(self, rng: random.Random) -> None:
        self.reached: list[bool] = []
        self._rng = rng
        self.next_target()

    def next_target(self) -> None:
        self.direction: Direction = "flex" if len(self.reached) % 2 else "extend"
        self.shown_s = self.held_s = 0.0
        from_end = self._rng.uniform(*FROM_END)
        self._share = 1 - from_end if self.direction == "flex" else from_end

    def target_deg(self, knee: JointLimits) -> float:
        return knee.min_deg + self._share * (knee.max_deg - knee.min_deg)

    def tolerance_deg(self, settings: KneeTorqueSettings, knee: JointLimits) -> float:
        return min(settings.tolerance_deg, WIDEST * (knee.max_deg - knee.min_deg))

    def step(
        self, dt_s: float, knee_deg: float, settings: KneeTorqueSettings, knee: JointLimits
    ) -> bool:
        """True when the target is over, reached or not. A hold under way may always finish."""
        self.shown_s += dt_s
        on_target = abs(knee_deg - self.target_deg(knee)) <= self.tolerance_deg(settings, knee)
        self.held_s = self.held_s + dt_s if on_target else 0.0
        over = (
            self.held_s >= settings.hold_s if on_target else self.shown_s >= settings.target_limit_s
        )
        if over:
            self.reached.append(on_target)
        return over
