"""The simulated limbs that a prescription needs, as one actuator."""

import math
from collections.abc import Callable, Iterable, Mapping

from edge_agent.devices.screen_limb import ScreenLimb
from edge_agent.devices.simulated.limbs import Limb, all_limbs
from edge_agent.safety.types import Feedback, MotorCommand
from rehab_protocol.devices import ActuatorInfo, JointLimits

UNWATCHED_NM = 1e6  # for a limb that reports no torque, beside one that does
SCREEN_SPEED_DEG_S, SCREEN_ACCELERATION_DEG_S2 = 240.0, 3000.0

Wearer = Callable[[Mapping[str, float], float], Mapping[str, float]]
"""From the joints' angles and the time to the torques that the patient exerts on them."""


def limbs_for(joints: Iterable[str] | None, narrower: Iterable[JointLimits] = ()) -> list[Limb]:
    """Each limb with one of the joints, or all. `narrower` replaces the limits of its joints."""
    wanted, own = None if joints is None else set(joints), {each.joint: each for each in narrower}
    return [
        limb._replace(limits=tuple(own.get(each.joint, each) for each in limb.limits))
        for limb in all_limbs()
        if wanted is None or wanted & {each.joint for each in limb.limits}
    ]


def screen_limb(
    joints: Iterable[str] | None = None, narrower: Iterable[JointLimits] = ()
) -> ScreenLimb:
    """With no motor to spare, it may move more briskly than any simulated device."""
    own = {each.joint: each for each in narrower}
    limbs = limbs_for(joints)

    def brisk(limits: JointLimits) -> JointLimits:
        speed = max(limits.max_speed_deg_s, SCREEN_SPEED_DEG_S)
        acceleration = max(limits.max_acceleration_deg_s2, SCREEN_ACCELERATION_DEG_S2)
        return limits.model_copy(
            update={"max_speed_deg_s": speed, "max_acceleration_deg_s2": acceleration}
        )

    return ScreenLimb(
        tuple(own.get(each.joint) or brisk(each) for limb in limbs for each in limb.limits),
        tuple(angle for limb in limbs for angle in limb.start_deg),
    )


class SimulatedExoskeleton:
    def __init__(
        self,
        joints: Iterable[str] | None = None,
        narrower: Iterable[JointLimits] = (),
        start_deg: Mapping[str, float] | None = None,
    ) -> None:
        self.wearer: Wearer | None = None
        self.plants = []
        self._angle_deg: dict[str, float] = {}
        self._spans: list[slice] = []
        for limb in limbs_for(joints, narrower):
            pairs = zip(limb.limits, limb.start_deg, strict=True)
            start = {each.joint: (start_deg or {}).get(each.joint, angle) for each, angle in pairs}
            self.plants.append(limb.make(limb.limits, tuple(start.values())))
            self._spans.append(slice(len(self._angle_deg), len(self._angle_deg) + len(start)))
            self._angle_deg |= start
        self.info = _joined([plant.info for plant in self.plants])

    def open(self) -> None:
        """There is nothing to connect to."""

    def read(self, now_s: float) -> Feedback | None:
        pushes = self.wearer(self._angle_deg, now_s) if self.wearer else None
        reports = []
        for plant in self.plants:
            if pushes is not None:
                plant.push(tuple(pushes.get(each.joint, 0.0) for each in plant.info.limits))
            if (report := plant.read(now_s)) is None:
                return None
            reports.append(report)
        feedback = reports[0] if len(reports) == 1 else _together(reports)
        self._angle_deg = dict(zip(self._angle_deg, feedback.angle_deg, strict=True))
        return feedback

    def write(self, command: MotorCommand) -> None:
        for plant, span in zip(self.plants, self._spans, strict=True):
            plant.write(MotorCommand(command.target_deg[span], command.velocity_deg_s[span]))

    def rearm(self) -> None:
        for plant in self.plants:
            plant.rearm()

    def close(self) -> None:
        for plant in self.plants:
            plant.close()


def _joined(infos: list[ActuatorInfo]) -> ActuatorInfo:
    if len(infos) == 1:
        return infos[0]
    return ActuatorInfo(
        name="Simulated exoskeletons",
        kind="simulated",
        limits=tuple(each for info in infos for each in info.limits),
        delay_s=max(info.delay_s for info in infos),
        watchdog_s=min(info.watchdog_s for info in infos),
        max_error_deg=max(info.max_error_deg for info in infos),
        max_torque_nm=tuple(
            torque
            for info in infos
            for torque in info.max_torque_nm or [UNWATCHED_NM] * len(info.limits)
        ),
        senses_patient=tuple(joint for info in infos for joint in info.senses_patient),
    )


def _together(reports: list[Feedback]) -> Feedback:
    def column(name: str) -> tuple[float, ...]:
        return tuple(v for r in reports for v in getattr(r, name) or [math.nan] * len(r.angle_deg))

    return Feedback(column("angle_deg"), column("torque_nm"), patient_nm=column("patient_nm"))
