"""A board that BrainFlow drives. BrainFlow cannot list boards, so there is no `scan`."""

from pathlib import Path
from typing import Literal

from pydantic import Field, PositiveInt

from edge_agent.devices.base import Sensor
from edge_agent.devices.config import SensorConfig
from rehab_protocol.base import Name


class BrainFlowConfig(SensorConfig):
    """The keys from `serial_port` on are BrainFlow's own connection parameters."""

    kind: Literal["brainflow"] = "brainflow"
    board: int | Name
    """BrainFlow's id, or its name in any case, with or without `_BOARD`."""
    channels: tuple[PositiveInt, ...] | None = Field(None, min_length=1)
    """Which of the board's EMG channels to use, counted from 1."""
    serial_port: Name = ""
    mac_address: Name = ""
    serial_number: Name = ""
    other_info: Name = ""
    timeout_s: int = Field(0, ge=0, le=600)
    file: Path | None = None
    master_board: int | Name | None = None

    def make(self, mains_hz: Literal[50, 60] | None) -> Sensor:
        from edge_agent.devices.sensors.brainflow_sensor import BrainFlowSensor

        return BrainFlowSensor(self, mains_hz)
