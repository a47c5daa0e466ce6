"""What passes between the gate and an actuator. Tuples hold one value for each joint."""

from typing import NamedTuple


class Feedback(NamedTuple):
    angle_deg: tuple[float, ...]
    torque_nm: tuple[float, ...] | None = None
    fault: int = 0
    """The drive's own error code; 0 while it is sound."""
    limit_switch: bool = False
    patient_nm: tuple[float, ...] | None = None
    """What the wearer exerts, the limb's weight left out, where the device has a force sensor."""


class MotorCommand(NamedTuple):
    """A velocity-controlled drive takes the velocity; a position servo takes the target."""

    target_deg: tuple[float, ...]
    velocity_deg_s: tuple[float, ...]
