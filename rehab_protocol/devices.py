"""Descriptions of the equipment that a session ran on."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from rehab_protocol.base import Model, Name

Source = Literal["device", "simulated", "replayed"]
SignalKind = Literal["raw", "envelope"]

MIN_RATE_HZ = 50
MAX_RATE_HZ = 4000


class SensorInfo(Model):
    name: Name
    source: Source
    channels: tuple[Name, ...] = Field(min_length=1)
    rate_hz: float = Field(ge=MIN_RATE_HZ, le=MAX_RATE_HZ)
    signal: SignalKind = "raw"
    unit: Name = ""
    rails: tuple[float, float] | None = None
    """The lowest and highest value that the converter can report, where known."""
    mains_hz: Literal[50, 60] | None = None
    """The local mains frequency. Where unknown, both are notched."""


class JointLimits(Model):
    """How far and how fast one joint may move. For the knee, 0 is straight and 90 is seated."""

    joint: Name
    min_deg: float
    max_deg: float
    max_speed_deg_s: float = Field(gt=0)
    max_acceleration_deg_s2: float = Field(gt=0)

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.min_deg >= self.max_deg:
            raise ValueError("min_deg must be below max_deg")
        return self

    def exceeds(self, other: "JointLimits") -> list[str]:
        """Each way in which these limits allow more than `other`, in plain words."""
        excess = []
        if self.min_deg < other.min_deg or self.max_deg > other.max_deg:
            excess.append(
                f"{self.joint} range {self.min_deg:g}° to {self.max_deg:g}° "
                f"goes beyond {other.min_deg:g}° to {other.max_deg:g}°"
            )
        if self.max_speed_deg_s > other.max_speed_deg_s:
            excess.append(
                f"{self.joint} speed {self.max_speed_deg_s:g}°/s "
                f"is above {other.max_speed_deg_s:g}°/s"
            )
        if self.max_acceleration_deg_s2 > other.max_acceleration_deg_s2:
            excess.append(
                f"{self.joint} acceleration {self.max_acceleration_deg_s2:g}°/s² "
                f"is above {other.max_acceleration_deg_s2:g}°/s²"
            )
        return excess


class ActuatorInfo(Model):
    name: Name
    kind: Literal["device", "simulated", "none"]
    """With `none`, only the limb on the screen moves."""
    limits: tuple[JointLimits, ...] = Field(min_length=1)
    """The hard limits, set on the patient's computer. No message can raise them."""
    delay_s: float = Field(0.0, ge=0, le=0.5)
    """How long the joint's velocity trails its command: transport delay plus the drive's lag."""
    watchdog_s: float = Field(0.1, gt=0, le=1)
    """The device stops by itself this long after its last command. A loop that late stops too."""
    max_error_deg: float = Field(10.0, gt=0)
    """How far a joint may lie from its target while it is driven."""
    max_torque_nm: tuple[Annotated[float, Field(gt=0)], ...] | None = None
    """For each joint, where the device reports torque: more than this, sustained, is a stop."""
    senses_patient: tuple[Name, ...] = ()
    """The joints at which a sensor measures the torque that the wearer exerts."""


class SensorHealth(Model):
    connected: bool = True
    battery_percent: int | None = None
    lost_samples: int = 0
    """Since the sensor was opened, as far as the driver can tell."""
