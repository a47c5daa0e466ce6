"""Configurations of the devices that need no hardware."""

import secrets
from abc import abstractmethod
from collections.abc import Iterable
from pathlib import Path
from typing import Literal, Self

from pydantic import ValidationError, model_validator

from edge_agent.devices.base import Actuator, Sensor
from edge_agent.devices.config import ActuatorConfig, DeviceConfig, SensorConfig
from edge_agent.devices.simulated.exoskeleton import SimulatedExoskeleton, screen_limb
from edge_agent.devices.simulated.patient import SimulatedPatient, sensor_therapy
from rehab_protocol.base import explain
from rehab_protocol.devices import JointLimits, SignalKind
from rehab_protocol.prescription import Prescription


class SimulatedPatientConfig(SensorConfig):
    kind: Literal["simulated"] = "simulated"

    def make(self, mains_hz: Literal[50, 60] | None) -> Sensor:
        return SimulatedPatient(seed=secrets.randbits(30))

    def make_for(self, mains_hz: Literal[50, 60] | None, prescription: Prescription) -> Sensor:
        return SimulatedPatient(seed=secrets.randbits(30), therapy=sensor_therapy(prescription))


class RecordingConfig(SensorConfig):
    path: Path
    emg: str | None = None
    rate_hz: float | None = None
    signal: SignalKind | None = None

    def make(self, mains_hz: Literal[50, 60] | None) -> Sensor:
        from edge_agent.recordings.sensor import open_recording_sensor

        return open_recording_sensor(
            self.path, emg=self.emg, rate_hz=self.rate_hz, signal=self.signal
        )

    def check(self) -> list[str]:
        """Refuses a file that cannot be played. Returns all that is assumed in playing it."""
        from edge_agent.recordings import read_recording
        from edge_agent.recordings.selection import Choice, as_emg, choose_emg
        from edge_agent.recordings.sensor import RecordingSensor

        recording = read_recording(self.path, rate_hz=self.rate_hz)
        choice, notes = Choice(emg=self.emg, signal=self.signal), list(recording.notes)
        RecordingSensor(as_emg(recording, choose_emg(recording, choice, notes), choice, notes))
        return notes


class NarrowerJoint(DeviceConfig):
    """What is left out keeps the built-in limit."""

    joint: str
    min_deg: float | None = None
    max_deg: float | None = None
    max_speed_deg_s: float | None = None
    max_acceleration_deg_s2: float | None = None


class _BuiltInLimbs(ActuatorConfig):
    joints: tuple[NarrowerJoint, ...] = ()

    @abstractmethod
    def _make(self, joints: Iterable[str] | None, narrower: Iterable[JointLimits]) -> Actuator: ...

    def make(self) -> Actuator:
        return self._make(None, self._narrower())

    def make_for(self, prescription: Prescription) -> Actuator:
        joints = [
            each.joint for exercise in prescription.exercises for each in exercise.parse().limits()
        ]
        return self._make(joints, self._narrower())

    def _narrower(self) -> list[JointLimits]:
        widest = {each.joint: each for each in self._make(None, ()).info.limits}
        narrower = []
        for joint in self.joints:
            if joint.joint not in widest:
                raise ValueError(
                    f"there is no joint {joint.joint!r}; choose from {', '.join(widest)}"
                )
            try:
                limits = JointLimits(
                    **widest[joint.joint].model_dump() | joint.model_dump(exclude_none=True)
                )
            except ValidationError as error:
                raise ValueError(explain(error)) from error
            if excess := limits.exceeds(widest[joint.joint]):
                raise ValueError(f"limits can only be narrowed, but {' and '.join(excess)}")
            narrower.append(limits)
        return narrower

    @model_validator(mode="after")
    def _only_narrower(self) -> Self:
        if len({joint.joint for joint in self.joints}) < len(self.joints):
            raise ValueError("each joint may be listed once")
        if self.joints:
            self._narrower()
        return self


class ScreenLimbConfig(_BuiltInLimbs):
    kind: Literal["none"] = "none"

    def _make(self, joints: Iterable[str] | None, narrower: Iterable[JointLimits]) -> Actuator:
        return screen_limb(joints, narrower)


class SimulatedExoskeletonConfig(_BuiltInLimbs):
    kind: Literal["simulated"] = "simulated"

    def _make(self, joints: Iterable[str] | None, narrower: Iterable[JointLimits]) -> Actuator:
        return SimulatedExoskeleton(joints, narrower)
