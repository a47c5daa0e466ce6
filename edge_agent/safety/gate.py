"""The gate: the only source of motor commands."""

import math
from collections.abc import Sequence
from typing import Protocol

from edge_agent.safety.motion import JointMotion
from edge_agent.safety.types import Feedback, MotorCommand
from edge_agent.safety.watch import FeedbackWatch, StrainWatch
from rehab_protocol.devices import ActuatorInfo, JointLimits

MAX_TICK_S = 0.05  # a longer pause earns no larger step
SLEEP_S = 2.0
GENTLE_START_S = 2.0
SLOW_DEG_S = 20.0  # for returning to rest, and where a gentle start begins


class Servo(Protocol):
    def velocity_deg_s(
        self, target_deg: float, target_deg_s: float, angle_deg: float, dt_s: float
    ) -> float: ...


class Gate:
    """Turns goals into bounded commands, and holds the latch that stops all motion."""

    def __init__(self, actuator: ActuatorInfo, servos: Sequence[Servo]) -> None:
        self.stop_reason: str | None = None
        self.returning = False
        self.feedback = FeedbackWatch(actuator)
        self.servos = servos
        self._actuator = actuator
        self._joints = [JointMotion(limits, actuator.delay_s) for limits in actuator.limits]
        self._strain: dict[int, StrainWatch] = {}  # of the joints that are being driven
        self._blocked: set[int] = set()
        self._since_resume_s = math.inf

    @property
    def still(self) -> bool:
        return all(joint.still for joint in self._joints)

    def set_limits(self, index: int, limits: JointLimits) -> None:
        if excess := limits.exceeds(self._actuator.limits[index]):
            raise ValueError("; ".join(excess))
        self._joints[index].set_limits(limits)

    def stop(self, reason: str) -> None:
        self.stop_reason = reason
        self.returning = False

    def resume(self) -> None:
        """Only ever at the patient's request."""
        self.stop_reason = None
        self.returning = False
        self._since_resume_s = 0.0

    def allow_return(self) -> None:
        """At the patient's request, lets slow goals through while the latch stays set."""
        self.returning = True

    def step(
        self,
        goals_deg: Sequence[float | None],
        feedback: Feedback | None,
        dt_s: float,
        slow: bool = False,
        hazard: str | None = None,
    ) -> MotorCommand | None:
        """A joint without a goal is held. There is no command until the first feedback.

        `hazard` is the caller's reason, if any, why the limb must not be driven now.
        """
        self.feedback.take(feedback, dt_s)
        if self._free(slow) and (reason := self._reason_to_stop(goals_deg, dt_s, hazard)):
            self.stop(reason)
        if math.isnan(self.feedback.angle_deg[0]):
            return None
        dt_s = min(dt_s, MAX_TICK_S)
        self._since_resume_s += dt_s
        for index, goal_deg in enumerate(goals_deg):
            self._move(index, goal_deg if self._free(slow) else None, slow, dt_s)
        return MotorCommand(
            tuple(joint.target_deg for joint in self._joints),
            tuple(joint.command_deg_s for joint in self._joints),
        )

    def _free(self, slow: bool) -> bool:
        return self.stop_reason is None or (self.returning and slow)

    def _reason_to_stop(
        self, goals_deg: Sequence[float | None], dt_s: float, hazard: str | None
    ) -> str | None:
        goals = [goal for goal in goals_deg if goal is not None]
        if goals and dt_s > SLEEP_S:
            return "computer_slept"
        if goals and dt_s > self._actuator.watchdog_s:
            return "overrun"
        if not all(map(math.isfinite, goals)):
            return "invalid_target"
        return self.feedback.fault or hazard or self._strained(min(dt_s, MAX_TICK_S))

    def _strained(self, dt_s: float) -> str | None:
        for index, watch in self._strain.items():
            joint, angle_deg = self._joints[index], self.feedback.angle_deg[index]
            torque_nm = self.feedback.torque_nm[index] if self.feedback.torque_nm else 0.0
            error_deg = joint.target_deg - angle_deg
            if reason := watch.check(error_deg, joint.target_deg_s, angle_deg, torque_nm, dt_s):
                self._blocked.add(index)
                return reason
        return None

    def _move(self, index: int, goal_deg: float | None, slow: bool, dt_s: float) -> None:
        joint, angle_deg = self._joints[index], self.feedback.angle_deg[index]
        starting = goal_deg is not None and index not in self._strain
        if joint.still and (starting or index in self._blocked or math.isnan(joint.target_deg)):
            joint.seat(angle_deg)  # a position servo would otherwise keep pushing on an obstacle
            self._blocked.discard(index)
        if starting:
            self._strain[index] = StrainWatch(self._actuator, index)
        if goal_deg is None:
            self._strain.pop(index, None)
        top_deg_s = joint.limits.max_speed_deg_s
        ramp = 0.0 if slow else self._since_resume_s / GENTLE_START_S
        speed_deg_s = min(SLOW_DEG_S + ramp * top_deg_s, top_deg_s)
        joint.shape(goal_deg, speed_deg_s, dt_s)
        wanted_deg_s = self.servos[index].velocity_deg_s(
            joint.target_deg, joint.target_deg_s, angle_deg, dt_s
        )
        if not math.isfinite(wanted_deg_s):
            self.stop("invalid_target")
            goal_deg = None
        joint.bound(0.0 if goal_deg is None else wanted_deg_s, angle_deg, speed_deg_s, dt_s)
