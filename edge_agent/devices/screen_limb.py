"""No exoskeleton: the limb on the screen moves, as biofeedback."""

from edge_agent.safety.types import Feedback, MotorCommand
from rehab_protocol.devices import ActuatorInfo, JointLimits


class ScreenLimb:
    def __init__(
        self,
        limits: tuple[JointLimits, ...],
        start_deg: tuple[float, ...],
    ) -> None:
        self.info = ActuatorInfo(name="On-screen limb", kind="none", limits=limits, watchdog_s=0.5)
        self._angle_deg = start_deg

    def open(self) -> None:
        """There is nothing to connect to."""

    def read(self, now_s: float) -> Feedback:
        return Feedback(self._angle_deg)

    def write(self, command: MotorCommand) -> None:
        self._angle_deg = command.target_deg

    def rearm(self) -> None:
        """There is no watchdog."""

    def close(self) -> None:
        """There is nothing to stop."""
