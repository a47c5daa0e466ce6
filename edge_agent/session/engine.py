"""The path from samples to a motor command. Live use, replay and benchmarks all run it."""

import math
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from edge_agent.safety.gate import Gate
from edge_agent.safety.types import Feedback, MotorCommand
from edge_agent.session.muscles import Muscles
from edge_agent.session.servo import make_servo
from edge_agent.therapies.base import Angles, EmgTherapy, Reading, Therapy
from edge_agent.therapies.calibration import Calibration
from rehab_protocol.commands import Surroundings
from rehab_protocol.devices import ActuatorInfo, JointLimits, SensorInfo
from rehab_protocol.therapies.base import EmgSettings, Settings

TICK_HZ = 200.0
AT_REST_DEG = 0.05
SETTLE_S = 0.4  # for the limb to catch up with a target that has come to rest

Mode = Literal["hold", "follow", "guided", "lower"]


class Engine:
    """Holds the limb, makes it `follow` the therapy, or brings it slowly to rest (`lower`).
    It is `guided` while a calibration moves it.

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
        self._guide_deg: Angles = ()
        self.begin(therapy)
        self.reading = self._read(0.0, np.empty((0, len(sensor.channels)), np.float32), None)

    def begin(self, therapy: Therapy[Any]) -> None:
        """Takes up another exercise, uncalibrated. Its limits must lie within the actuator's."""
        self.therapy = therapy
        self.mode: Mode = "hold"
        self.has_moved = False
        self.muscles.forget()
        names = [limits.joint for limits in self._actuator.limits]
        self._joints = [names.index(limits.joint) for limits in therapy.limits]
        self.gate.servos = [make_servo(therapy.controller, self._actuator.delay_s) for _ in names]
        self.retune(therapy.settings, therapy.limits)

    def retune(self, settings: Settings, limits: tuple[JointLimits, ...]) -> None:
        for index, joint_limits in zip(self._joints, limits, strict=True):
            self.gate.set_limits(index, joint_limits)
        self.therapy.retune(settings, limits)
        if self.muscles.guard and isinstance(settings, EmgSettings):
            self.muscles.guard.settings = settings

    def calibrate(self, calibration: Calibration) -> None:
        assert isinstance(self.therapy, EmgTherapy)
        self.therapy.use(calibration)
        self.muscles.calibrate(calibration, self.therapy.settings)

    def guide(self, goal_deg: Angles | None) -> None:
        """A calibration's goals for the next tick, or None to hold the limb."""
        if goal_deg is None:
            self.mode = "hold" if self.mode == "guided" else self.mode
            return
        if self.mode != "guided" and not self.gate.stop_reason:
            self.gate.resume()  # for its gentle start
        self.mode, self._guide_deg = "guided", goal_deg

    def let_down(self) -> None:
        self.mode = "lower" if self.has_moved else "hold"

    @property
    def calibrated(self) -> bool:
        return self.muscles.calibration is not None or not isinstance(self.therapy, EmgTherapy)

    @property
    def fault(self) -> str | None:
        """What would stop the limb if it were following the muscle now."""
        unsupervised = "unsupervised" if self.supervised and not self.surroundings.watched else None
        own = self.therapy.hazard if self.calibrated else None
        return self.lowering_fault or self.muscles.fault or own or unsupervised

    @property
    def lowering_fault(self) -> str | None:
        """What would stop even a slow return to rest, which needs no muscle and no therapist."""
        if not self.surroundings.host_alive:
            return "host_gone"
        return self.gate.feedback.fault or (None if self.surroundings.page_seen else "page_hidden")

    @property
    def target_deg(self) -> Angles:
        """For the therapy's joints, after the gate."""
        return self._own(self._target_deg)

    @property
    def angle_deg(self) -> Angles:
        return self._own(self.gate.feedback.angle_deg)

    @property
    def at_rest(self) -> bool:
        pairs = zip(self.target_deg, self.therapy.rest_deg(), strict=True)
        return all(abs(target - rest) <= AT_REST_DEG for target, rest in pairs)

    def traces(self) -> dict[str, float]:
        return self.therapy.traces(self.target_deg, self.angle_deg)

    def step(
        self,
        dt_s: float,
        samples: NDArray[np.float32],
        feedback: Feedback | None,
        limb_deg: Angles | None = None,
    ) -> MotorCommand | None:
        """`samples` are those that arrived since the last tick, `dt_s` ago: a row each.

        `limb_deg` is for a replay whose recording says where the person's own limb was.
        """
        gate = self.gate
        self.muscles.update(samples, dt_s)
        self.reading = self._read(dt_s, samples, limb_deg)
        if self.calibrated:
            self.therapy.sense(self.reading)
        slow = self.mode == "lower" or gate.returning
        goals_deg: list[float | None] = [None] * len(self._target_deg)
        hazard = None
        if slow or self.mode != "hold":
            self.has_moved = True
            hazard = self.lowering_fault if slow else self.fault
            for index, goal_deg in zip(self._joints, self._goal_deg(slow), strict=True):
                goals_deg[index] = goal_deg
        if command := gate.step(goals_deg, feedback, dt_s, slow, hazard):
            self._target_deg = command.target_deg
        self._rested_s = self._rested_s + dt_s if slow and self.at_rest else 0.0
        if self._rested_s >= SETTLE_S:  # from here on, a new resting angle must not move the limb
            gate.returning = False
            self.mode = "hold" if self.mode == "lower" else self.mode
        return command

    def _goal_deg(self, slow: bool) -> Angles:
        if slow:
            return self.therapy.rest_deg()
        if self.mode == "guided":
            return self._guide_deg
        return self.target_deg if self.muscles.doubtful else self.therapy.goal_deg()

    def _read(self, dt_s: float, samples: NDArray[np.float32], limb_deg: Angles | None) -> Reading:
        feedback, angle_deg = self.gate.feedback, self.angle_deg
        return Reading(
            dt_s=dt_s,
            raw=samples,
            emg=self.muscles.conditioned,
            channels=self.muscles.channels,
            angle_deg=angle_deg,
            target_deg=self.target_deg,
            driven=self.mode in ("follow", "guided")
            and not (self.gate.stop_reason or self.muscles.doubtful),
            torque_nm=self._measured(feedback.torque_nm),
            patient_nm=self._measured(feedback.patient_nm),
            limb_deg=limb_deg or angle_deg,
        )

    def _own(self, values: Angles) -> Angles:
        return tuple([values[index] for index in self._joints])

    def _measured(self, values: Angles | None) -> Angles | None:
        own = self._own(values) if values else None
        return own if own and math.isfinite(sum(own)) else None
