"""No exoskeleton: the limb on the screen moves, as biofeedback."""

from edge_agent.safety.types import Feedback, MotorCommand
from rehab_protocol.devices import ActuatorInfo, JointLimits

SCREEN_KNEE = JointLimits(
    joint="knee", min_deg=0, max_deg=110, max_speed_deg_s=240, max_acceleration_deg_s2=3000
)


class ScreenLimb:
    def __init__(
        self,
        limits: tuple[JointLimits, ...] = (SCREEN_KNEE,),
        start_deg: tuple[float, ...] = (90.0,),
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
