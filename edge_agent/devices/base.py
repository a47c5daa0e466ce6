"""The two interfaces that the control loop knows.

Only `open` and `close` may block or raise. A device that is unplugged just stops reporting, and
`close` is safe to call twice or after a failed `open`.
"""

from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from edge_agent.safety.types import Feedback, MotorCommand
from rehab_protocol.devices import ActuatorInfo, SensorHealth, SensorInfo
from rehab_protocol.frames import Frame


class Sensor(Protocol):
    def open(self) -> SensorInfo:
        """Connects and starts streaming. Raises DeviceError."""

    def read(self, now_s: float) -> NDArray[np.float32]:
        """The samples since the last call, a row each. `now_s` counts from the session's start."""

    def health(self) -> SensorHealth: ...

    def buzz(self) -> None:
        """A short vibration, where the sensor has a motor."""

    def observe(self, frame: Frame) -> None:
        """What the patient sees. Only a sensor that stands in for the patient has a use for it."""

    def close(self) -> None: ...


class Actuator(Protocol):
    @property
    def info(self) -> ActuatorInfo:
        """Known before opening, so that a prescription can be checked at any time."""

    def open(self) -> None:
        """Connects and holds the limb where it is. Raises DeviceError."""

    def read(self, now_s: float) -> Feedback | None:
        """None where no new report has come."""

    def write(self, command: MotorCommand) -> None:
        """Also feeds the device's watchdog. Nothing else may, once `open` has returned."""

    def rearm(self) -> None:
        """The patient has asked to move again: undoes a watchdog stop, but never a fault."""

    def close(self) -> None:
        """Stops all motion."""
