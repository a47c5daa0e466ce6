"""The path from samples to a motor command. Live use, replay and benchmarks all run it."""

import math
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from edge_agent.safety.gate import Gate
from edge_agent.safety.types import Feedback, MotorCommand
from edge_agent.session.servo import make_servo
from edge_agent.signals.conditioning import Conditioner
from edge_agent.signals.quality import QualityMonitor
from edge_agent.therapies.base import Calibration, Therapy
from rehab_protocol.devices import ActuatorInfo, JointLimits, SensorInfo
from rehab_protocol.therapies.base import Settings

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
        self.quality = QualityMonitor(sensor)
        self.gate = Gate(actuator, [])
        self.conditioned: NDArray[np.float64] = np.empty((0, len(sensor.channels)))
        self._actuator = actuator
        self._conditioner = Conditioner(sensor)
        self._target_deg = (math.nan,) * len(actuator.limits)
        self._rested_s = 0.0
        self.begin(therapy)

    def begin(self, therapy: Therapy[Any]) -> None:
        """Takes up another exercise, uncalibrated. Its limits must lie within the actuator's."""
        self.therapy = therapy
        self.mode: Mode = "hold"
        self.calibration: Calibration | None = None
        self.used: tuple[int, ...] = ()
        self._signal_fault: str | None = None
        names = [limits.joint for limits in self._actuator.limits]
        self._joints = [names.index(limits.joint) for limits in therapy.limits]
        self.gate.servos = [make_servo(therapy.controller, self._actuator.delay_s) for _ in names]
        self.retune(therapy.settings, therapy.limits)

    def retune(self, settings: Settings, limits: tuple[JointLimits, ...]) -> None:
        for index, joint_limits in zip(self._joints, limits, strict=True):
            self.gate.set_limits(index, joint_limits)
        self.therapy.retune(settings, limits)

    def calibrate(self, calibration: Calibration) -> None:
        self.calibration = calibration
        self.therapy.use(calibration)
        self._choose_channels(calibration)

    @property
    def fault(self) -> str | None:
        """What would stop the limb if it were following the muscle now."""
        return self.gate.fault or self._signal_fault

    @property
    def target_deg(self) -> list[float]:
        """For the therapy's joints, after the gate."""
        return [self._target_deg[index] for index in self._joints]

    @property
    def angle_deg(self) -> list[float]:
        return [self.gate.angle_deg[index] for index in self._joints]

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
        self._sense(dt_s, samples)
        if self.mode == "follow" and self._signal_fault and not self.gate.stop_reason:
            self.gate.stop(self._signal_fault)
        slow = self.mode == "lower" or self.gate.returning
        goals_deg: list[float | None] = [None] * len(self._target_deg)
        if slow or self.mode == "follow":
            wanted_deg = self.therapy.rest_deg() if slow else self.therapy.goal_deg()
            for index, goal_deg in zip(self._joints, wanted_deg, strict=True):
                goals_deg[index] = goal_deg
        command = self.gate.step(goals_deg, slow, feedback, dt_s)
        if command:
            self._target_deg = command.target_deg
        self._rested_s = self._rested_s + dt_s if slow and self.at_rest else 0.0
        if self._rested_s >= SETTLE_S:  # from here on, a new resting angle must not move the limb
            self.gate.returning = False
            self.mode = "hold" if self.mode == "lower" else self.mode
        return command

    def _sense(self, dt_s: float, samples: NDArray[np.float32]) -> None:
        trusted = self.quality.trusted
        self.conditioned = self._conditioner.process(samples)
        self.quality.update(samples, self.conditioned, dt_s)
        if self.calibration is None:
            return
        if self.quality.trusted != trusted:
            self._choose_channels(self.calibration)
        channels = self.calibration.channels if self._signal_fault else self.used
        self.therapy.sense(self.conditioned, channels, dt_s)

    def _choose_channels(self, calibration: Calibration) -> None:
        self.used = tuple(c for c in calibration.channels if c in self.quality.trusted)
        if 2 * len(self.used) < len(calibration.channels):
            self._signal_fault = f"signal_{self.quality.last_fault}"
        elif not self.therapy.works_with(self.used):
            self._signal_fault = "signal_weak"
        else:
            self._signal_fault = None
