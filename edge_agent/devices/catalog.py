"""Which devices to use, as plain data that can cross into the control process."""

import secrets
from pathlib import Path
from typing import Literal

from edge_agent.devices.base import Actuator, Sensor
from edge_agent.devices.screen_limb import ScreenLimb
from edge_agent.devices.simulated_exoskeleton import SimulatedExoskeleton
from edge_agent.devices.simulated_patient import SimulatedPatient
from rehab_protocol.base import Model
from rehab_protocol.devices import SignalKind


class RecordingChoice(Model):
    path: Path
    emg: str | None = None
    rate_hz: float | None = None
    signal: SignalKind | None = None


class Equipment(Model):
    recording: RecordingChoice | None = None
    actuator: Literal["simulated", "none"] = "simulated"

    @property
    def simulated_patient(self) -> bool:
        return self.recording is None

    def make_sensor(self) -> Sensor:
        if choice := self.recording:
            from edge_agent.recordings.sensor import open_recording_sensor

            return open_recording_sensor(
                choice.path, emg=choice.emg, rate_hz=choice.rate_hz, signal=choice.signal
            )
        return SimulatedPatient(seed=secrets.randbits(30))

    def make_actuator(self) -> Actuator:
        return SimulatedExoskeleton() if self.actuator == "simulated" else ScreenLimb()
