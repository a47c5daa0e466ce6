"""Range, speed and acceleration of one joint."""

import math

from rehab_protocol.devices import JointLimits

PLANNING_SHARE = 0.85  # of the acceleration limit; the rest is left for the servo's corrections
APPROACH_S = 0.01  # the target closes its last fraction of a degree softly, without chatter
RESEAT_DEG = 2.0  # a held limb that lies this far from the target has been moved by hand


def clamp(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


def stopping_speed(distance_deg: float, braking_deg_s2: float, lead_s: float) -> float:
    """The top speed that still stops within the distance, if braking starts `lead_s` late."""
    lead_deg_s = braking_deg_s2 * lead_s
    return math.sqrt(lead_deg_s**2 + 2 * braking_deg_s2 * max(distance_deg, 0.0)) - lead_deg_s


class JointMotion:
    """Shapes the joint's target and bounds its velocity command.

    Where limits conflict, acceleration wins: a joint that a narrowed range has left outside
    brakes and comes back, and never jumps.
    """

    def __init__(self, limits: JointLimits, delay_s: float) -> None:
        self.limits = limits
        self.target_deg = math.nan
        self.target_deg_s = 0.0
        self.command_deg_s = 0.0
        self._delay_s = delay_s
        self._old_brakes_deg_s2 = 0.0
        self._old_brakes_s = 0.0

    @property
    def still(self) -> bool:
        return self.target_deg_s == 0.0 and self.command_deg_s == 0.0

    def set_limits(self, limits: JointLimits) -> None:
        # Motion under way counts on the old brakes, so they stay for as long as it takes to stop.
        self._old_brakes_deg_s2 = self._brakes_deg_s2()
        speed_deg_s = max(abs(self.target_deg_s), abs(self.command_deg_s))
        self._old_brakes_s = speed_deg_s / (PLANNING_SHARE * self._old_brakes_deg_s2)
        self.limits = limits

    def seat(self, angle_deg: float) -> None:
        """Puts the target where a still limb is, so that motion starts without a pull."""
        if not abs(self.target_deg - angle_deg) <= RESEAT_DEG:
            self.target_deg = angle_deg

    def shape(self, goal_deg: float | None, speed_deg_s: float, dt_s: float) -> None:
        """Moves the target one tick toward the goal or, without one, brakes it."""
        wanted_deg_s, share = 0.0, 1.0
        if goal_deg is not None:
            goal_deg = clamp(goal_deg, self.limits.min_deg, self.limits.max_deg)
            gap_deg = goal_deg - self.target_deg
            reach_deg_s = self._stopping_speed(abs(gap_deg), APPROACH_S + dt_s)
            wanted_deg_s = math.copysign(min(reach_deg_s, speed_deg_s), gap_deg)
            share = PLANNING_SHARE
        self.target_deg_s = self._slew(self.target_deg_s, wanted_deg_s, share * dt_s)
        self.target_deg += self.target_deg_s * dt_s

    def bound(self, wanted_deg_s: float, angle_deg: float, speed_deg_s: float, dt_s: float) -> None:
        """Sets the velocity command nearest to the wanted one that keeps the limb in its limits."""
        lead_s = self._delay_s + dt_s
        up_deg_s = self._stopping_speed(self.limits.max_deg - angle_deg, lead_s)
        down_deg_s = self._stopping_speed(angle_deg - self.limits.min_deg, lead_s)
        wanted_deg_s = clamp(wanted_deg_s, -down_deg_s, up_deg_s)
        wanted_deg_s = clamp(wanted_deg_s, -speed_deg_s, speed_deg_s)
        self.command_deg_s = self._slew(self.command_deg_s, wanted_deg_s, dt_s)
        self._old_brakes_s -= dt_s

    def _brakes_deg_s2(self) -> float:
        old_deg_s2 = self._old_brakes_deg_s2 if self._old_brakes_s > 0 else 0.0
        return max(self.limits.max_acceleration_deg_s2, old_deg_s2)

    def _stopping_speed(self, distance_deg: float, lead_s: float) -> float:
        braking_deg_s2 = PLANNING_SHARE * self.limits.max_acceleration_deg_s2
        return stopping_speed(distance_deg, braking_deg_s2, lead_s)

    def _slew(self, now_deg_s: float, wanted_deg_s: float, dt_s: float) -> float:
        change_deg_s = self.limits.max_acceleration_deg_s2 * dt_s
        slowing_deg_s = max(change_deg_s, min(self._brakes_deg_s2() * dt_s, abs(now_deg_s)))
        if now_deg_s > 0:
            return clamp(wanted_deg_s, now_deg_s - slowing_deg_s, now_deg_s + change_deg_s)
        return clamp(wanted_deg_s, now_deg_s - change_deg_s, now_deg_s + slowing_deg_s)
