"""A Lab Streaming Layer stream."""

from typing import Literal

from pydantic import Field, PositiveInt

from edge_agent.devices.base import Sensor
from edge_agent.devices.config import Found, SensorConfig
from rehab_protocol.base import Name
from rehab_protocol.devices import SignalKind


class LslConfig(SensorConfig):
    """The stream must match all that is given. With nothing given, its type must be EMG."""

    kind: Literal["lsl"] = "lsl"
    name: Name | None = None
    type: Name | None = None
    source_id: Name | None = None
    channels: tuple[PositiveInt | Name, ...] | None = Field(None, min_length=1)
    """The channels to use, counted from 1 or named by their labels."""
    signal: SignalKind = "raw"
    scope: Literal["computer", "network"] = "computer"
    """Where to look for the stream."""

    def make(self, mains_hz: Literal[50, 60] | None) -> Sensor:
        from edge_agent.devices.sensors.lsl_sensor import LslSensor

        return LslSensor(self, mains_hz)


def scan(timeout_s: float) -> list[Found]:
    """Lists the usable streams on this computer."""
    from edge_agent.devices.sensors.lsl_discovery import load_lsl, refusal

    return [
        Found(
            stream.name(),
            f"{stream.type() or 'LSL'} stream, {stream.channel_count()} channels "
            f"at {stream.nominal_srate():g} Hz",
            LslConfig(name=stream.name()[:200], source_id=stream.source_id()[:200] or None),
        )
        for stream in load_lsl("computer").resolve_streams(timeout_s)
        if not refusal(stream)
    ]
