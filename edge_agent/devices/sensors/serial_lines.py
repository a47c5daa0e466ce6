"""A sensor that prints a line of numbers for each sample, such as an Arduino with a MyoWare."""

from typing import Literal, Self

from pydantic import Field, PositiveInt, model_validator

from edge_agent.devices.base import Sensor
from edge_agent.devices.config import Found, SensorConfig
from edge_agent.devices.sensors.brainflow_board import BrainFlowConfig
from edge_agent.devices.sensors.serial_port import MYO_DONGLE, POLOLU, usb_ports
from rehab_protocol.base import Name
from rehab_protocol.devices import SignalKind

_CYTON_DONGLE = (0x0403, 0x6015)  # an FT231X, which some Arduino-like boards use too
_MAKERS = {0x2341: "Arduino", 0x2A03: "Arduino", 0x1B4F: "SparkFun", 0x239A: "Adafruit"}


class SerialConfig(SensorConfig):
    """Whatever is left out is worked out from the first seconds of data."""

    kind: Literal["serial"] = "serial"
    port: Name = Field(pattern=r"^[^\x00]+$")
    baud: int | None = Field(None, gt=0, lt=2**31)
    rate_hz: float | None = Field(None, gt=0)
    """Lines a second."""
    signal: SignalKind | None = None
    channels: tuple[PositiveInt | Name, ...] | None = Field(None, min_length=1)
    """The columns to use, counted from 1 or named by their labels."""
    rails: tuple[float, float] | None = None

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.rails and self.rails[0] >= self.rails[1]:
            raise ValueError("rails must be the lowest value and then the highest, as in [0, 1023]")
        return self

    def make(self, mains_hz: Literal[50, 60] | None) -> Sensor:
        from edge_agent.devices.sensors.serial_sensor import SerialSensor

        return SerialSensor(self, mains_hz)


def scan(timeout_s: float) -> list[Found]:
    """Lists USB serial ports. It opens none of them, since one may be an exoskeleton."""
    found = []
    for port in usb_ports():
        if port.vid == POLOLU:
            continue
        label = f"{_MAKERS.get(port.vid or 0, 'USB')} muscle sensor"
        detail = f"{port.product} on {port.device}" if port.product else port.device
        if (port.vid, port.pid) == MYO_DONGLE:
            label = "Myo or Ganglion dongle"
            detail = f"{port.device}. A Myo connects through this computer's own Bluetooth instead."
        found.append(Found(label, detail, SerialConfig(port=port.device)))
        if (port.vid, port.pid) == _CYTON_DONGLE:
            cyton = BrainFlowConfig(board="cyton", serial_port=port.device)
            found.append(Found("OpenBCI Cyton", f"If {port.device} is its dongle", cyton))
    return found
