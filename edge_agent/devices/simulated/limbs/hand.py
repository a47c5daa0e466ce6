"""A simulated hand exoskeleton: a position servo on each finger. 0° is open."""

import math
from collections import deque

from edge_agent.devices.simulated.limbs import Limb
from edge_agent.safety.types import Feedback, MotorCommand
from rehab_protocol.devices import ActuatorInfo, JointLimits
from rehab_protocol.therapies.base import FINGERS

HAND_LIMITS = tuple(
    JointLimits(joint=name, min_deg=0, max_deg=90, max_speed_deg_s=75, max_acceleration_deg_s2=600)
    for name in FINGERS
)
START_DEG = 25.0  # a relaxed hand is a little curled
WATCHDOG_S = 0.25
DELAY_S = 0.02  # from a command to the servo acting on it
LAG_S = 0.03
GIVE_DEG_PER_NM = 15.0  # of the linkage and the soft rings around the finger
END_STOPS_DEG = (-5.0, 95.0)


class SimulatedHand:
    """The servos cannot be driven backwards, but a finger that pushes bends its linkage."""

    def __init__(self, limits: tuple[JointLimits, ...], start_deg: tuple[float, ...]) -> None:
        self.info = ActuatorInfo(
            name="Simulated hand exoskeleton",
            kind="simulated",
            limits=limits,
            delay_s=DELAY_S + LAG_S,
            watchdog_s=WATCHDOG_S,
            max_error_deg=20.0,
            senses_patient=tuple(each.joint for each in limits),
        )
        self._servo_deg = self._target_deg = start_deg
        self._patient_nm = (0.0,) * len(limits)
        self._time_s: float | None = None
        self._in_flight: deque[tuple[float, tuple[float, ...]]] = deque()

    def open(self) -> None:
        """There is nothing to connect to."""

    def read(self, now_s: float) -> Feedback:
        dt_s = 0.0 if self._time_s is None else min(now_s - self._time_s, WATCHDOG_S)
        self._time_s = now_s
        while self._in_flight and self._in_flight[0][0] <= now_s + 1e-9:
            self._target_deg = self._in_flight.popleft()[1]
        blend = 1 - math.exp(-dt_s / LAG_S)
        steps_deg = (each.max_speed_deg_s * dt_s for each in self.info.limits)
        self._servo_deg = tuple(
            now + min(max(blend * (target - now), -most), most)
            for now, target, most in zip(self._servo_deg, self._target_deg, steps_deg, strict=True)
        )
        low, high = END_STOPS_DEG
        angle_deg = tuple(
            min(max(servo + GIVE_DEG_PER_NM * nm, low), high)
            for servo, nm in zip(self._servo_deg, self._patient_nm, strict=True)
        )
        return Feedback(angle_deg, patient_nm=self._patient_nm)

    def write(self, command: MotorCommand) -> None:
        self._in_flight.append(((self._time_s or 0.0) + DELAY_S, command.target_deg))

    def rearm(self) -> None:
        """Without commands it only stays at its last target."""

    def close(self) -> None:
        self._in_flight.clear()
        self._target_deg = self._servo_deg

    def push(self, torque_nm: tuple[float, ...]) -> None:
        self._patient_nm = torque_nm


LIMB = Limb(HAND_LIMITS, (START_DEG,) * len(HAND_LIMITS), SimulatedHand)
