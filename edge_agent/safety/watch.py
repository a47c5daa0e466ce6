"""Watches an actuator's feedback."""

import math

from edge_agent.safety.types import Feedback
from rehab_protocol.devices import ActuatorInfo

FIRST_REPORT_S = 0.5
JUMP_DEG = 3.0  # beyond what twice the top speed explains
PERSIST_S = 0.1  # torque or error; speeding up and single bad readings pass sooner
TRAIL_S = 0.12  # a plain PD loop trails a moving target by this much
STALL_S = 0.4
STALL_ERROR_SHARE, STALL_MOTION_SHARE = 0.3, 0.05  # of the allowed error


class Persistence:
    """True once a condition has held for a time."""

    def __init__(self, duration_s: float) -> None:
        self._duration_s = duration_s
        self._held_s = 0.0

    def __call__(self, condition: bool, dt_s: float) -> bool:
        self._held_s = self._held_s + dt_s if condition else 0.0
        return self._held_s > self._duration_s


class FeedbackWatch:
    """`angle_deg` is the last believable position, and `fault` says what ails the device."""

    def __init__(self, actuator: ActuatorInfo) -> None:
        self.angle_deg = (math.nan,) * len(actuator.limits)
        self.torque_nm: tuple[float, ...] | None = None
        self.patient_nm: tuple[float, ...] | None = None
        self._actuator = actuator
        self._age_s = -FIRST_REPORT_S
        self._last: Feedback | None = None

    @property
    def fault(self) -> str | None:
        if self._age_s > self._actuator.watchdog_s:
            return "feedback_stale"
        if self._last and self._last.fault:
            return "drive_fault"
        if self._last and self._last.limit_switch:
            return "limit_switch"
        return None

    def take(self, feedback: Feedback | None, dt_s: float) -> None:
        self._age_s += dt_s
        if feedback is None:
            return
        last, self._last = self._last or feedback, feedback
        # One reading that leaps is a glitch. Two in a row that agree are where the limb is.
        # NaN and infinity are near nothing.
        if self._near(feedback, self.angle_deg, dt_s) or self._near(feedback, last.angle_deg, dt_s):
            self.angle_deg, self.torque_nm = feedback.angle_deg, feedback.torque_nm
            self.patient_nm, self._age_s = feedback.patient_nm, 0.0

    def _near(self, feedback: Feedback, angle_deg: tuple[float, ...], dt_s: float) -> bool:
        joints = zip(feedback.angle_deg, angle_deg, self._actuator.limits, strict=True)
        return all(
            abs(new - old) <= JUMP_DEG + 2 * limits.max_speed_deg_s * dt_s
            for new, old, limits in joints
        )


class StrainWatch:
    """Notices that one driven joint is blocked or resisted."""

    def __init__(self, actuator: ActuatorInfo, index: int) -> None:
        self._max_error_deg = actuator.max_error_deg
        self._trail_s = TRAIL_S + actuator.delay_s
        self._max_torque_nm = actuator.max_torque_nm[index] if actuator.max_torque_nm else math.inf
        self._straining, self._astray = Persistence(PERSIST_S), Persistence(PERSIST_S)
        self._stuck = Persistence(STALL_S + actuator.delay_s)
        self._moved_to_deg = math.inf

    def check(
        self, error_deg: float, target_deg_s: float, angle_deg: float, torque_nm: float, dt_s: float
    ) -> str | None:
        if self._straining(abs(torque_nm) > self._max_torque_nm, dt_s):
            return "excess_torque"
        allowed_deg = self._max_error_deg + self._trail_s * abs(target_deg_s)
        if self._astray(abs(error_deg) > allowed_deg, dt_s):
            return "tracking_error"
        moved = abs(angle_deg - self._moved_to_deg) > STALL_MOTION_SHARE * self._max_error_deg
        if moved:
            self._moved_to_deg = angle_deg
        pulling = abs(error_deg) > STALL_ERROR_SHARE * self._max_error_deg
        if self._stuck(pulling and not moved, dt_s):
            return "stall"
        return None
