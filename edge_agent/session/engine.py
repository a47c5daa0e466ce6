"""The path from samples to a motor command. Live use, replay and benchmarks all run it."""

import math
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from edge_agent.safety.gate import Gate
from edge_agent.safety.types import Feedback, MotorCommand
from edge_agent.session.muscles import Muscles
from edge_agent.session.servo import make_servo
from edge_agent.therapies.base import Calibration, Therapy
from rehab_protocol.commands import Surroundings
from rehab_protocol.devices import ActuatorInfo, JointLimits, SensorInfo
from rehab_protocol.therapies.base import EmgSettings

TICK_HZ = 200.0
AT_REST_DEG = 0.05
SETTLE_S = 0.4  # for the limb to catch up with a target that has come to rest

Mode = Literal["hold", "follow", "lower"]


class Engine:
    """Holds the limb, makes it `follow` the therapy, or brings it slowly to rest (`lower`).

    To run a therapy without phases: `calibrate`, set `mode` to "follow", and `step` every tick.
    After a stop (`gate.stop_reason`), `gate.resume()` goes on once `fault` is None.
    """

    def __init__(self, sensor: SensorInfo, actuator: ActuatorInfo, therapy: Therapy[Any]) -> None:
        self.muscles = Muscles(sensor)
        self.gate = Gate(actuator, [])
        self.surroundings = Surroundings()
        self.supervised = False
        self._actuator = actuator
        self._target_deg = (math.nan,) * len(actuator.limits)
        self._rested_s = 0.0
        self.begin(therapy)

    def begin(self, therapy: Therapy[Any]) -> None:
        """Takes up another exercise, uncalibrated. Its limits must lie within the actuator's."""
        self.therapy = therapy
        self.mode: Mode = "hold"
        self.muscles.forget()
        names = [limits.joint for limits in self._actuator.limits]
        self._joints = [names.index(limits.joint) for limits in therapy.limits]
        self.gate.servos = [make_servo(therapy.controller, self._actuator.delay_s) for _ in names]
        self.retune(therapy.settings, therapy.limits)

    def retune(self, settings: EmgSettings, limits: tuple[JointLimits, ...]) -> None:
        for index, joint_limits in zip(self._joints, limits, strict=True):
            self.gate.set_limits(index, joint_limits)
        self.therapy.retune(settings, limits)
        if self.muscles.guard:
            self.muscles.guard.settings = settings

    def calibrate(self, calibration: Calibration) -> None:
        self.therapy.use(calibration)
        self.muscles.calibrate(calibration, self.therapy.settings)

    @property
    def fault(self) -> str | None:
        """What would stop the limb if it were following the muscle now."""
        unsupervised = "unsupervised" if self.supervised and not self.surroundings.watched else None
        return self.lowering_fault or self.muscles.fault or unsupervised

    @property
    def lowering_fault(self) -> str | None:
        """What would stop even a slow return to rest, which needs no muscle and no therapist."""
        if not self.surroundings.host_alive:
            return "host_gone"
        return self.gate.feedback.fault or (None if self.surroundings.page_seen else "page_hidden")

    @property
    def target_deg(self) -> list[float]:
        """For the therapy's joints, after the gate."""
        return [self._target_deg[index] for index in self._joints]

    @property
    def angle_deg(self) -> list[float]:
        return [self.gate.feedback.angle_deg[index] for index in self._joints]

    @property
    def at_rest(self) -> bool:
        pairs = zip(self.target_deg, self.therapy.rest_deg(), strict=True)
        return all(abs(target - rest) <= AT_REST_DEG for target, rest in pairs)

    def traces(self) -> dict[str, float]:
        return self.therapy.traces(self.target_deg, self.angle_deg)

    def step(
        self, dt_s: float, samples: NDArray[np.float32], feedback: Feedback | None
    ) -> MotorCommand | None:
        """`samples` are those that arrived since the last tick, `dt_s` ago: a row each."""
        muscles, gate = self.muscles, self.gate
        muscles.update(samples, dt_s)
        if muscles.calibration:
            self.therapy.sense(muscles.conditioned, muscles.channels, dt_s)
        slow = self.mode == "lower" or gate.returning
        goals_deg: list[float | None] = [None] * len(self._target_deg)
        hazard = None
        if slow or self.mode == "follow":
            hazard = self.lowering_fault if slow else self.fault
            wanted_deg = self.therapy.rest_deg() if slow else self.therapy.goal_deg()
            if muscles.doubtful and not slow:
                wanted_deg = tuple(self.target_deg)
            for index, goal_deg in zip(self._joints, wanted_deg, strict=True):
                goals_deg[index] = goal_deg
        if command := gate.step(goals_deg, feedback, dt_s, slow, hazard):
            self._target_deg = command.target_deg
        self._rested_s = self._rested_s + dt_s if slow and self.at_rest else 0.0
        if self._rested_s >= SETTLE_S:  # from here on, a new resting angle must not move the limb
            gate.returning = False
            self.mode = "hold" if self.mode == "lower" else self.mode
        return command
