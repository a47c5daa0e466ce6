"""A simulated exoskeleton that carries the arm in the horizontal plane.

The shoulder is at 0° with the arm out to the side and at 90° with it straight ahead. The elbow and
the wrist are at 0° when straight, and flexion is positive.
"""

import math
from collections import deque

from edge_agent.devices.simulated.limbs import Limb
from edge_agent.safety.types import Feedback, MotorCommand
from rehab_protocol.devices import ActuatorInfo, JointLimits
from rehab_protocol.therapies.arm_decoder import JOINTS, RANGES_DEG

ARM_LIMITS = tuple(
    JointLimits(
        joint=joint, min_deg=low, max_deg=high, max_speed_deg_s=120, max_acceleration_deg_s2=800
    )
    for joint, (low, high) in RANGES_DEG.items()
)
START_DEG = (60.0, 60.0, 35.0)  # after a stroke the wrist tends to lie flexed
STOP_TORQUE_NM = (20.0, 15.0, 5.0)
FRICTION_NM_S_PER_DEG = (0.03, 0.015, 0.004)
GIVE_DEG_S_PER_NM = (0.3, 0.5, 1.5)  # the velocity loop is not perfectly stiff
OVERTRAVEL_DEG = 3.0  # from a limit to its end stop
WATCHDOG_S = 0.25
DELAY_S, LAG_S = 0.01, 0.02


class SimulatedArm:
    """Geared velocity drives, which hide the arm's inertia, each with a torque sensor."""

    def __init__(self, limits: tuple[JointLimits, ...], start_deg: tuple[float, ...]) -> None:
        self.info = ActuatorInfo(
            name="Simulated arm exoskeleton",
            kind="simulated",
            limits=limits,
            delay_s=DELAY_S + LAG_S,
            watchdog_s=WATCHDOG_S,
            max_torque_nm=STOP_TORQUE_NM,
            senses_patient=JOINTS,
        )
        self._angle_deg, self._speed_deg_s = list(start_deg), [0.0] * len(limits)
        self._patient_nm = self._commanded_deg_s = (0.0,) * len(limits)
        self._commanded_s = -math.inf
        self._time_s: float | None = None
        self._in_flight: deque[tuple[float, tuple[float, ...]]] = deque()

    def open(self) -> None:
        """There is nothing to connect to."""

    def read(self, now_s: float) -> Feedback:
        dt_s = 0.0 if self._time_s is None else min(now_s - self._time_s, WATCHDOG_S)
        self._time_s = now_s
        while self._in_flight and self._in_flight[0][0] <= now_s + 1e-9:
            self._commanded_s, self._commanded_deg_s = self._in_flight.popleft()
        fed, blend = now_s - self._commanded_s <= WATCHDOG_S, 1 - math.exp(-dt_s / LAG_S)
        torque_nm = []
        for index, (low, high) in enumerate(RANGES_DEG.values()):
            commanded, pushed_nm = self._commanded_deg_s[index] * fed, self._patient_nm[index]
            # Told to stand still, a joint is braked.
            wanted = commanded and commanded + GIVE_DEG_S_PER_NM[index] * pushed_nm
            self._speed_deg_s[index] += blend * (wanted - self._speed_deg_s[index])
            angle_deg = self._angle_deg[index] + self._speed_deg_s[index] * dt_s
            self._angle_deg[index] = min(
                max(angle_deg, low - OVERTRAVEL_DEG), high + OVERTRAVEL_DEG
            )
            torque_nm.append(FRICTION_NM_S_PER_DEG[index] * self._speed_deg_s[index] - pushed_nm)
        return Feedback(tuple(self._angle_deg), tuple(torque_nm), patient_nm=self._patient_nm)

    def write(self, command: MotorCommand) -> None:
        self._in_flight.append(((self._time_s or 0.0) + DELAY_S, command.velocity_deg_s))

    def rearm(self) -> None:
        """Its watchdog lets go at the next command."""

    def close(self) -> None:
        self._in_flight.clear()
        self._commanded_s = -math.inf

    def push(self, torque_nm: tuple[float, ...]) -> None:
        self._patient_nm = torque_nm


LIMB = Limb(ARM_LIMITS, START_DEG, SimulatedArm)
