"""Which devices to use, as plain data that can cross into the control process."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from edge_agent.devices.base import Actuator, Sensor
from edge_agent.devices.config import ActuatorConfig, DeviceConfig, SensorConfig
from edge_agent.devices.device_file import DeviceFile, read_device_file
from edge_agent.devices.no_sensor import NoSensor
from edge_agent.devices.stand_ins import (
    RecordingConfig,
    ScreenLimbConfig,
    SimulatedExoskeletonConfig,
    SimulatedPatientConfig,
)
from edge_agent.errors import AgentError, DeviceError
from rehab_protocol.devices import Source
from rehab_protocol.prescription import Prescription


@dataclass(frozen=True)
class Equipment:
    sensor: SensorConfig | None
    """None until the patient has picked one."""
    actuator: ActuatorConfig
    mains_hz: Literal[50, 60] | None = None
    bench_test: bool = False
    sensor_fixed: bool = False
    """The command line gave the sensor, so the patient has none to pick."""
    notice: str | None = None
    """Says so where the device file's exoskeleton is left out, or open to any signal."""

    @property
    def simulated_patient(self) -> bool:
        return isinstance(self.sensor, SimulatedPatientConfig)

    @property
    def needs_real_sensor(self) -> bool:
        return _is_real(self.actuator) and not self.bench_test

    @property
    def shares_a_port(self) -> bool:
        """Opening the exoskeleton's port as a sensor could reset its controller."""
        return self.sensor is not None and bool(_ports(self.sensor) & _ports(self.actuator))

    def make_sensor(self, prescription: Prescription | None = None) -> Sensor:
        if prescription and not prescription.needs_sensor() and not self.simulated_patient:
            return NoSensor("device" if _is_real(self.actuator) else "simulated")
        if self.sensor is None:
            raise DeviceError("No sensor is chosen. Pick one on the station page.")
        if self.shares_a_port:
            raise DeviceError("The sensor's port is the exoskeleton's. Correct it in devices.toml.")
        if prescription:
            return self.sensor.make_for(self.mains_hz, prescription)
        return self.sensor.make(self.mains_hz)

    def make_actuator(self, prescription: Prescription | None = None) -> Actuator:
        return self.actuator.make_for(prescription) if prescription else self.actuator.make()

    def check_driver(self, source: Source, autoplay: bool) -> None:
        """A real exoskeleton follows only its wearer's muscle and its wearer's buttons."""
        if autoplay and _is_real(self.actuator):
            raise DeviceError("Autoplay never drives a real exoskeleton. Run without --autoplay.")
        if source != "device" and self.needs_real_sensor:
            raise DeviceError(
                f"The exoskeleton follows only your own muscle, and this signal is {source}. "
                "Choose a real sensor. To test with nobody wearing it, "
                "put bench_test = true in devices.toml."
            )


def choose_equipment(
    path: Path,
    *,
    simulate: bool = False,
    recording: RecordingConfig | None = None,
    actuator: Literal["simulated", "none"] | None = None,
) -> Equipment:
    """What the device file at `path` names, with the command line's options laid over it."""
    notice = None
    try:
        file = read_device_file(path)
    except AgentError as error:
        if not simulate:
            raise
        file, notice = DeviceFile(format=1), f"The device file is not in use. {error}"
    given = recording or (SimulatedPatientConfig() if simulate else None)
    kind = actuator or ("simulated" if simulate else file.actuator.kind)
    limb = file.actuator
    if kind != limb.kind:
        if _is_real(limb):
            notice = "Your exoskeleton is not in use, and will not move. Only the screen does."
        limb = SimulatedExoskeletonConfig() if kind == "simulated" else ScreenLimbConfig()
    elif _is_real(limb) and file.bench_test:
        notice = "Bench test: any signal may move the exoskeleton. Nobody may wear it."
    return Equipment(
        given or file.sensor, limb, file.mains_hz, file.bench_test, given is not None, notice
    )


def _ports(config: DeviceConfig) -> set[str]:
    names = config.model_dump(include={"port", "serial_port", "channel"}).values()
    # A serial CAN adapter's channel may end in "@" and a baud rate.
    ports = (name.partition("@")[0].removeprefix("\\\\.\\") for name in names if name)
    return {os.path.realpath(port).lower() for port in ports if "\0" not in port}


def _is_real(actuator: ActuatorConfig) -> bool:
    return not isinstance(actuator, ScreenLimbConfig | SimulatedExoskeletonConfig)
