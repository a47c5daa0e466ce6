"""The configuration of a hand exoskeleton: Actuonix L12-I actuators on a Pololu Maestro."""

from typing import Literal, Self

from pydantic import Field, model_validator

from edge_agent.devices.actuators.joint import JointConfig
from edge_agent.devices.base import Actuator
from edge_agent.devices.config import ActuatorConfig
from rehab_protocol.base import Name
from rehab_protocol.devices import ActuatorInfo
from rehab_protocol.therapies.base import FINGERS

SPEED_UNIT_STROKES_S = 0.025


class MaestroFinger(JointConfig):
    """One actuator, and the hard limits of the finger that it bends. 0° is open."""

    output_channel: int = Field(ge=0, le=23)
    feedback_channel: int = Field(ge=0, le=11)
    retracted_deg: float
    extended_deg: float
    """The finger's flexion at each end of the stroke, taken as linear in between."""
    retracted_reading: int = Field(ge=0, le=1023)
    extended_reading: int = Field(ge=0, le=1023)
    """What the feedback channel reads at each end of the stroke."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        low_deg, high_deg = sorted((self.retracted_deg, self.extended_deg))
        if self.min_deg < low_deg or self.max_deg > high_deg:
            raise ValueError("min_deg and max_deg must lie from retracted_deg to extended_deg")
        if abs(self.extended_reading - self.retracted_reading) < 100:
            raise ValueError("retracted_reading and extended_reading must differ by 100 or more")
        if self.speed_units < 1:  # 0 would mean unlimited
            slowest_deg_s = SPEED_UNIT_STROKES_S * (high_deg - low_deg)
            raise ValueError(f"max_speed_deg_s must be at least {slowest_deg_s:g}")
        return self

    @property
    def speed_units(self) -> int:
        stroke_deg = abs(self.extended_deg - self.retracted_deg)
        return min(int(self.max_speed_deg_s / stroke_deg / SPEED_UNIT_STROKES_S + 1e-9), 0x3FFF)


class MaestroConfig(ActuatorConfig):
    kind: Literal["maestro"] = "maestro"
    name: Name = "Hand exoskeleton"
    port: str = Field(min_length=1)
    """The Maestro's Command Port."""
    watchdog_s: float = Field(0.2, ge=0.1, le=1)
    """The serial timeout that is stored in the Maestro."""
    delay_s: float = Field(0.1, ge=0, le=0.5)
    max_error_deg: float = Field(15.0, gt=0)
    joints: tuple[MaestroFinger, ...]

    @model_validator(mode="after")
    def _one_hand(self) -> Self:
        if tuple(finger.joint for finger in self.joints) != FINGERS:
            raise ValueError(f"joints must be {', '.join(FINGERS)}, in that order")
        channels = {c for f in self.joints for c in (f.output_channel, f.feedback_channel)}
        if len(channels) < 2 * len(self.joints):
            raise ValueError("every output_channel and feedback_channel must differ")
        return self

    @property
    def info(self) -> ActuatorInfo:
        return ActuatorInfo(
            name=self.name,
            kind="device",
            limits=tuple(finger.limits for finger in self.joints),
            delay_s=self.delay_s,
            watchdog_s=self.watchdog_s,
            max_error_deg=self.max_error_deg,
        )

    def make(self) -> Actuator:
        from edge_agent.devices.actuators.maestro_hand import MaestroHand

        return MaestroHand(self)
