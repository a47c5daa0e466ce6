"""A simulated knee exoskeleton with a relaxed leg in it. Flexion is positive."""

import math
from collections import deque
from dataclasses import dataclass

from edge_agent.devices.simulated.limbs import Limb
from edge_agent.safety.types import Feedback, MotorCommand
from rehab_protocol.devices import ActuatorInfo, JointLimits

KNEE_LIMITS = JointLimits(
    joint="knee", min_deg=0, max_deg=110, max_speed_deg_s=180, max_acceleration_deg_s2=800
)
STEP_S = 0.0025
WATCHDOG_S = 0.25
STOP_TORQUE_NM = 52.0  # speeding up the rotor against gravity takes most of this
ENCODER_DEG = 360 / 2**14


@dataclass(frozen=True)
class KneePlant:
    """Sized after the exoskeleton of Lyu et al. 2019: a flat motor behind a 100:1 gear."""

    inertia_kg_m2: float = 3.0  # mostly the rotor's, seen through the gear
    gravity_nm: float = 12.0  # of shank, foot and frame with the leg straight
    friction_nm_s: float = 1.5
    torque_limit_nm: float = 56.0
    delay_s: float = 0.015  # from a command to the drive acting on it
    velocity_gain_nm_s: float = 180.0
    velocity_integral_nm: float = 900.0
    end_stops_deg: tuple[float, float] = (-5.0, 115.0)


class SimulatedKnee:
    """A rigid joint under the drive's own PI velocity loop. `read` brings it up to date."""

    def __init__(
        self,
        limits: JointLimits = KNEE_LIMITS,
        start_deg: float = 90.0,
        plant: KneePlant | None = None,
    ) -> None:
        self.info = ActuatorInfo(
            name="Simulated knee exoskeleton",
            kind="simulated",
            limits=(limits,),
            delay_s=0.03,
            watchdog_s=WATCHDOG_S,
            max_torque_nm=(STOP_TORQUE_NM,),
            senses_patient=("knee",),
        )
        self.outside_torque_nm = self._patient_nm = 0.0
        self._plant = plant or KneePlant()
        self._angle_rad = math.radians(start_deg)
        self._speed_rad_s = 0.0
        self._integral_nm = self._torque_nm = -self._gravity_nm()
        self._time_s: float | None = None
        self._in_flight: deque[tuple[float, float]] = deque()
        self._commanded_s, self._commanded_rad_s = 0.0, 0.0

    def open(self) -> None:
        """There is nothing to connect to."""

    def read(self, now_s: float) -> Feedback:
        time_s = now_s if self._time_s is None else max(self._time_s, now_s - 1.0)
        steps = math.ceil((now_s - time_s) / STEP_S - 1e-6)
        for step in range(steps):
            self._advance(time_s + (now_s - time_s) * step / steps, (now_s - time_s) / steps)
        self._time_s = now_s
        angle_deg = round(math.degrees(self._angle_rad) / ENCODER_DEG) * ENCODER_DEG
        return Feedback((angle_deg,), (self._torque_nm,), patient_nm=(self._felt_nm(),))

    def write(self, command: MotorCommand) -> None:
        due_s = (self._time_s or 0.0) + self._plant.delay_s
        self._in_flight.append((due_s, math.radians(command.velocity_deg_s[0])))

    def rearm(self) -> None:
        """Its watchdog lets go at the next command."""

    def close(self) -> None:
        self._in_flight.clear()
        self._commanded_rad_s = 0.0

    def push(self, torque_nm: tuple[float, ...]) -> None:
        (self._patient_nm,) = torque_nm

    def _felt_nm(self) -> float:
        return self._patient_nm + self.outside_torque_nm

    def _gravity_nm(self) -> float:
        return self._plant.gravity_nm * math.cos(self._angle_rad)

    def _advance(self, time_s: float, dt_s: float) -> None:
        plant = self._plant
        while self._in_flight and self._in_flight[0][0] <= time_s + 1e-9:
            self._commanded_s, self._commanded_rad_s = self._in_flight.popleft()
        fed = time_s - self._commanded_s <= WATCHDOG_S
        error_rad_s = (self._commanded_rad_s if fed else 0.0) - self._speed_rad_s
        wanted_nm = plant.velocity_gain_nm_s * error_rad_s + self._integral_nm
        self._torque_nm = min(max(wanted_nm, -plant.torque_limit_nm), plant.torque_limit_nm)
        if self._torque_nm == wanted_nm:  # the integral must not wind up against the limit
            self._integral_nm += plant.velocity_integral_nm * error_rad_s * dt_s
        load_nm = self._gravity_nm() + self._felt_nm()
        net_nm = self._torque_nm + load_nm - plant.friction_nm_s * self._speed_rad_s
        self._speed_rad_s += net_nm / plant.inertia_kg_m2 * dt_s
        self._angle_rad += self._speed_rad_s * dt_s
        low, high = map(math.radians, plant.end_stops_deg)
        if not low <= self._angle_rad <= high:
            self._angle_rad, self._speed_rad_s = min(max(self._angle_rad, low), high), 0.0


LIMB = Limb((KNEE_LIMITS,), (90.0,), lambda limits, start: SimulatedKnee(limits[0], start[0]))
