"""A simulated two-link robot that carries the arm across a table."""

from edge_agent.devices.simulated.limbs import Limb
from edge_agent.devices.simulated.limbs.knee import KneePlant, SimulatedKnee
from edge_agent.safety.types import Feedback, MotorCommand
from rehab_protocol.devices import JointLimits
from rehab_protocol.therapies.reach_trigger import JOINTS, joint_angles_deg

ARM_LIMITS = tuple(
    JointLimits(
        joint=name, min_deg=0, max_deg=top, max_speed_deg_s=180, max_acceleration_deg_s2=800
    )
    for name, top in zip(JOINTS, (110, 135), strict=True)
)
# The table bears the weight, and behind the gears the links' pull on each other is small.
DRIVE = KneePlant(
    inertia_kg_m2=1.5,
    gravity_nm=0.0,
    delay_s=0.01,
    velocity_gain_nm_s=120.0,
    end_stops_deg=(-5.0, 140.0),
)


class SimulatedPlanarArm:
    """Each joint is a geared drive with a torque sensor, like the simulated knee's."""

    def __init__(self, limits: tuple[JointLimits, ...], start_deg: tuple[float, ...]) -> None:
        self._drives = [
            SimulatedKnee(*joint, DRIVE) for joint in zip(limits, start_deg, strict=True)
        ]
        self.info = self._drives[0].info.model_copy(
            update={
                "name": "Simulated reaching robot",
                "limits": limits,
                "delay_s": 0.02,
                "max_torque_nm": (40.0,) * len(limits),
                "senses_patient": JOINTS,
            }
        )

    def open(self) -> None:
        """There is nothing to connect to."""

    def read(self, now_s: float) -> Feedback:
        shoulder, elbow = (drive.read(now_s) for drive in self._drives)
        return Feedback(
            shoulder.angle_deg + elbow.angle_deg,
            (shoulder.torque_nm or ()) + (elbow.torque_nm or ()),
            patient_nm=(shoulder.patient_nm or ()) + (elbow.patient_nm or ()),
        )

    def write(self, command: MotorCommand) -> None:
        for drive, target_deg, speed in zip(self._drives, *command, strict=True):
            drive.write(MotorCommand((target_deg,), (speed,)))

    def rearm(self) -> None:
        """Its watchdog lets go at the next command."""

    def close(self) -> None:
        for drive in self._drives:
            drive.close()

    def push(self, torque_nm: tuple[float, ...]) -> None:
        for drive, own_nm in zip(self._drives, torque_nm, strict=True):
            drive.push((own_nm,))


LIMB = Limb(ARM_LIMITS, joint_angles_deg(0j, "right"), SimulatedPlanarArm)
