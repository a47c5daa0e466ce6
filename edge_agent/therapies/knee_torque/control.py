"""From torque to motion: the paper's admittance controller and its muscle trigger."""

import math
from collections.abc import Sequence

from edge_agent.safety.watch import Persistence
from rehab_protocol.devices import JointLimits
from rehab_protocol.therapies.knee_torque import MUSCLES, Direction, Intensity, KneeTorqueSettings

INERTIA, DAMPING, STIFFNESS = 5.0, 62.0, 80.0  # M, B and K, in N m, radians and seconds
SCALES: dict[Intensity, float] = {"very_light": 0.25, "light": 0.5, "moderate": 1.0, "hard": 2.0}
_ROOT = math.sqrt(DAMPING**2 - 4 * INERTIA * STIFFNESS)
FAST_PER_S = (DAMPING + _ROOT) / (2 * INERTIA)
STILL_DEG_S = 0.05
LEAD_S = 0.05
REARM_S = 0.5

_PULLING: dict[Direction | None, tuple[int, ...]] = {
    "extend": (0,),
    "flex": (1, 2),
    None: (0, 1, 2),
}


class Admittance:
    """Equation 6, with a reference that follows the joint at the rate of the slower root.

    That is the one rate at which a relaxed knee neither springs back nor coasts. The slower root
    then cancels, and leaves a speed that follows the torque at the rate of the faster.
    """

    def __init__(self) -> None:
        self.speed_deg_s = 0.0
        self.goal_deg = math.nan

    def hold(self, target_deg: float) -> None:
        self.speed_deg_s, self.goal_deg = 0.0, target_deg

    def step(
        self, torque_nm: float, scale: float, knee: JointLimits, target_deg: float, dt_s: float
    ) -> None:
        """`scale` multiplies M, B and K. `target_deg` is where the gate has got to."""
        steady_deg_s = math.degrees(torque_nm / (scale * INERTIA * FAST_PER_S))
        speed_deg_s = steady_deg_s + (self.speed_deg_s - steady_deg_s) * math.exp(
            -FAST_PER_S * dt_s
        )
        if math.isnan(self.goal_deg) or (not torque_nm and abs(speed_deg_s) < STILL_DEG_S):
            self.hold(target_deg)
            return
        top_deg_s = knee.max_speed_deg_s
        self.speed_deg_s = min(max(speed_deg_s, -top_deg_s), top_deg_s)  # the paper's limiter
        # The gate needs room to brake. With more lead than that, the knee would run on.
        lead_deg = self.speed_deg_s**2 / knee.max_acceleration_deg_s2 + LEAD_S * abs(
            self.speed_deg_s
        )
        goal_deg = self.goal_deg + self.speed_deg_s * dt_s
        goal_deg = min(max(goal_deg, target_deg - lead_deg), target_deg + lead_deg)
        self.goal_deg = min(max(goal_deg, knee.min_deg), knee.max_deg)


class Trigger:
    """Keeps the knee locked until the chosen muscles are strong enough.

    It locks again for each new target or, while there is none, once the leg has relaxed.
    """

    def __init__(self) -> None:
        self._relaxed = Persistence(REARM_S)
        self.arm(None)

    def arm(self, direction: Direction | None) -> None:
        self.direction = direction
        self.fired_by: tuple[str, ...] = ()
        self.charge: float | None = None
        """From 0 to 1 while the knee is locked."""

    def update(
        self, forces_n: Sequence[float], settings: KneeTorqueSettings, relaxed: bool, dt_s: float
    ) -> None:
        """A muscle that is not measured has a force of NaN, and is not waited for."""
        if self._relaxed(relaxed, dt_s) and self.direction is None:
            self.fired_by = ()
        self.charge = None
        if settings.mode != "triggered" or self.fired_by:
            return
        triggers_n = settings.triggers_n()
        shares = {
            MUSCLES[m]: 0.0 if relaxed else forces_n[m] / triggers_n[m]
            for m in _PULLING[self.direction]
            if triggers_n[m] and not math.isnan(forces_n[m])
        }
        if not shares:
            return
        charge = (min if settings.trigger_logic == "and" else max)(shares.values())
        if charge > 1:
            self.fired_by = tuple(muscle for muscle, share in shares.items() if share > 1)
        else:
            self.charge = charge
