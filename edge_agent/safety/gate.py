"""The gate: the only source of motor commands."""

import math
from collections.abc import Sequence
from typing import Protocol

from edge_agent.safety.motion import JointMotion, clamp
from edge_agent.safety.types import Feedback, MotorCommand
from rehab_protocol.devices import ActuatorInfo, JointLimits

MAX_TICK_S = 0.05  # a longer pause earns no larger step
FEEDBACK_TIMEOUT_S = 0.1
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
        self.angle_deg = (math.nan,) * len(actuator.limits)
        self.servos = servos
        self._hard_limits = actuator.limits
        self._joints = [JointMotion(limits, actuator.delay_s) for limits in actuator.limits]
        self._feedback_age_s = math.inf
        self._since_resume_s = math.inf

    @property
    def still(self) -> bool:
        return all(joint.still for joint in self._joints)

    @property
    def fault(self) -> str | None:
        """What is wrong with the actuator now, if anything."""
        return "feedback_stale" if self._feedback_age_s > FEEDBACK_TIMEOUT_S else None

    def set_limits(self, index: int, limits: JointLimits) -> None:
        if excess := limits.exceeds(self._hard_limits[index]):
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
        self, goals_deg: Sequence[float | None], slow: bool, feedback: Feedback | None, dt_s: float
    ) -> MotorCommand | None:
        """A joint without a goal is held. There is no command until the first feedback."""
        self._take(feedback, dt_s)
        dt_s = clamp(dt_s, 0.0, MAX_TICK_S)
        self._since_resume_s += dt_s
        goals = [goal for goal in goals_deg if goal is not None]
        if goals and self._may_move(slow):
            if self.fault:
                self.stop(self.fault)
            elif not all(map(math.isfinite, goals)):
                self.stop("invalid_target")
        if math.isnan(self.angle_deg[0]):
            return None
        for index, goal_deg in enumerate(goals_deg):
            self._move(index, goal_deg if self._may_move(slow) else None, slow, dt_s)
        return MotorCommand(
            tuple(joint.target_deg for joint in self._joints),
            tuple(joint.command_deg_s for joint in self._joints),
        )

    def _may_move(self, slow: bool) -> bool:
        return self.stop_reason is None or (self.returning and slow)

    def _take(self, feedback: Feedback | None, dt_s: float) -> None:
        if feedback is not None and all(map(math.isfinite, feedback.angle_deg)):
            self.angle_deg = feedback.angle_deg
            self._feedback_age_s = 0.0
        else:
            self._feedback_age_s += dt_s

    def _move(self, index: int, goal_deg: float | None, slow: bool, dt_s: float) -> None:
        joint, angle_deg = self._joints[index], self.angle_deg[index]
        if joint.still:
            joint.seat(angle_deg)
        top_deg_s = joint.limits.max_speed_deg_s
        ramp = 0.0 if slow else self._since_resume_s / GENTLE_START_S
        speed_deg_s = min(top_deg_s, SLOW_DEG_S + ramp * top_deg_s)
        joint.shape(goal_deg, speed_deg_s, dt_s)
        wanted_deg_s = self.servos[index].velocity_deg_s(
            joint.target_deg, joint.target_deg_s, angle_deg, dt_s
        )
        if not math.isfinite(wanted_deg_s):
            self.stop("invalid_target")
            goal_deg = None
        joint.bound(0.0 if goal_deg is None else wanted_deg_s, angle_deg, speed_deg_s, dt_s)
