"""Configurations of the devices that need no hardware."""

import secrets
from pathlib import Path
from typing import ClassVar, Literal, Self

from pydantic import Field, ValidationError, model_validator

from edge_agent.devices.base import Actuator, Sensor
from edge_agent.devices.config import ActuatorConfig, DeviceConfig, SensorConfig
from edge_agent.devices.screen_limb import SCREEN_KNEE, ScreenLimb
from edge_agent.devices.simulated_exoskeleton import KNEE_LIMITS, SimulatedExoskeleton
from edge_agent.devices.simulated_patient import SimulatedPatient
from rehab_protocol.base import explain
from rehab_protocol.devices import JointLimits, SignalKind


class SimulatedPatientConfig(SensorConfig):
    kind: Literal["simulated"] = "simulated"

    def make(self, mains_hz: Literal[50, 60] | None) -> Sensor:
        return SimulatedPatient(seed=secrets.randbits(30))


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

    joint: Literal["knee"]
    min_deg: float | None = None
    max_deg: float | None = None
    max_speed_deg_s: float | None = None
    max_acceleration_deg_s2: float | None = None


class _BuiltInLimb(ActuatorConfig):
    widest: ClassVar[JointLimits]
    joints: tuple[NarrowerJoint, ...] = Field((), max_length=1)

    @property
    def limits(self) -> JointLimits:
        stated = self.joints[0].model_dump(exclude_none=True) if self.joints else {}
        return JointLimits(**self.widest.model_dump() | stated)

    @model_validator(mode="after")
    def _narrower(self) -> Self:
        try:
            excess = self.limits.exceeds(self.widest)
        except ValidationError as error:
            raise ValueError(explain(error)) from error
        if excess:
            raise ValueError(f"limits can only be narrowed, but {' and '.join(excess)}")
        return self


class ScreenLimbConfig(_BuiltInLimb):
    widest = SCREEN_KNEE
    kind: Literal["none"] = "none"

    def make(self) -> Actuator:
        return ScreenLimb((self.limits,))


class SimulatedExoskeletonConfig(_BuiltInLimb):
    widest = KNEE_LIMITS
    kind: Literal["simulated"] = "simulated"

    def make(self) -> Actuator:
        return SimulatedExoskeleton(self.limits)
