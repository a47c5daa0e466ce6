"""The configuration of an exoskeleton with CANopen CiA 402 drives."""

from typing import Literal, Self

from pydantic import Field, model_validator

from edge_agent.devices.actuators.joint import JointConfig
from edge_agent.devices.base import Actuator
from edge_agent.devices.config import ActuatorConfig
from rehab_protocol.base import Name
from rehab_protocol.devices import ActuatorInfo


class Cia402Joint(JointConfig):
    """One drive, and the hard limits of the joint that it turns."""

    node_id: int = Field(ge=1, le=127)
    drive: Literal["epos4", "copley"]
    counts_per_turn: int = Field(gt=0)
    """Of the motor's encoder, after quadrature."""
    gear_ratio: float = Field(gt=0)
    direction: Literal[1, -1]
    """1 where the count rises with flexion."""
    zero_counts: int
    """The drive's position with the joint at 0°."""
    torque_constant_nm_a: float = Field(gt=0)
    """Of the motor."""
    max_current_a: float = Field(ge=0.01, le=300)
    """The drive never gives more."""
    max_torque_nm: float = Field(gt=0)
    """At the joint. More than this, sustained, is a stop."""
    stop_deceleration_deg_s2: float = Field(gt=0)
    """The ramp on which the drive stops by itself."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.stop_deceleration_deg_s2 < self.max_acceleration_deg_s2:
            raise ValueError("stop_deceleration_deg_s2 must be at least max_acceleration_deg_s2")
        most_nm = self.max_current_a * self.torque_constant_nm_a * self.gear_ratio
        if self.max_torque_nm >= most_nm:
            raise ValueError(
                f"max_torque_nm must be below the {most_nm:g} Nm that max_current_a gives, "
                "or it could never stop the joint"
            )
        return self


class Cia402Config(ActuatorConfig):
    kind: Literal["cia402"] = "cia402"
    name: Name = "CANopen exoskeleton"
    interface: Name
    """One of python-can's, such as socketcan, pcan, kvaser or slcan."""
    channel: str = Field(min_length=1)
    bitrate: int = Field(1_000_000, gt=0)
    adapter_options: dict[str, bool | int | float | str] = {}
    """Further arguments for python-can's interface."""
    host_id: int = Field(127, ge=1, le=127)
    watchdog_s: float = Field(0.1, ge=0.05, le=1)
    delay_s: float = Field(0.03, ge=0, le=0.5)
    max_error_deg: float = Field(10.0, gt=0)
    on_close: Literal["hold", "release"]
    """A held limb cannot be moved by hand. A released one falls unless a brake or gear holds it."""
    joints: tuple[Cia402Joint, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _distinct(self) -> Self:
        if len({self.host_id, *(joint.node_id for joint in self.joints)}) <= len(self.joints):
            raise ValueError("host_id and every node_id must differ")
        if len({joint.joint for joint in self.joints}) < len(self.joints):
            raise ValueError("each joint needs a name of its own")
        return self

    @property
    def info(self) -> ActuatorInfo:
        return ActuatorInfo(
            name=self.name,
            kind="device",
            limits=tuple(joint.limits for joint in self.joints),
            delay_s=self.delay_s,
            watchdog_s=self.watchdog_s,
            max_error_deg=self.max_error_deg,
            max_torque_nm=tuple(joint.max_torque_nm for joint in self.joints),
        )

    def make(self) -> Actuator:
        from edge_agent.devices.actuators.cia402_exoskeleton import Cia402Exoskeleton

        return Cia402Exoskeleton(self)
