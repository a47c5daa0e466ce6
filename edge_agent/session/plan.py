"""Decides what of a prescription takes effect: remote people may narrow motion, never widen it."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from pydantic import ValidationError

from rehab_protocol.base import explain
from rehab_protocol.devices import ActuatorInfo, JointLimits
from rehab_protocol.frames import PendingChange
from rehab_protocol.prescription import Prescription, PrescriptionAnswer
from rehab_protocol.therapies.base import FINGERS, Settings

Limits = tuple[JointLimits, ...]


class RefusedError(ValueError):
    """Why a prescription cannot be used, in words for the therapist."""


@dataclass(frozen=True)
class PlannedExercise:
    key: str
    """Names the same exercise from one version to the next, such as `knee-game/left/1`."""
    therapy: str
    settings: Settings


def read_exercises(prescription: Prescription, actuator: ActuatorInfo) -> list[PlannedExercise]:
    """Raises RefusedError unless this agent and its device can run every exercise."""
    hard = {limits.joint: limits for limits in actuator.limits}
    seen: Counter[str] = Counter()
    exercises = []
    for exercise in prescription.exercises:
        try:
            settings = exercise.parse()
        except ValueError as error:
            why = explain(error) if isinstance(error, ValidationError) else str(error)
            raise RefusedError(f"The patient's program may need an update. {why}"[:1000]) from error
        for limits in settings.limits():
            if limits.joint not in hard:
                raise RefusedError(f"The patient's device has no {limits.joint} joint.")
            if excess := limits.exceeds(hard[limits.joint]):
                raise RefusedError(f"Beyond the limits of the device: {'; '.join(excess)}.")
        kind = f"{exercise.therapy}/{settings.side}"
        seen[kind] += 1
        exercises.append(PlannedExercise(f"{kind}/{seen[kind]}", exercise.therapy, settings))
    return exercises


class Plan:
    """The prescription in force. `agreed` holds each exercise's range and speed in force."""

    def __init__(
        self, prescription: Prescription, actuator: ActuatorInfo, agreed: Mapping[str, Limits]
    ) -> None:
        self.agreed = dict(agreed)
        self.pending: PendingChange | None = None
        self._actuator = actuator
        self.answer = self._adopt(prescription, read_exercises(prescription, actuator))

    @property
    def version(self) -> int:
        return self.prescription.version

    def limits(self, index: int) -> Limits:
        return self.agreed[self.exercises[index].key]

    def offer(self, prescription: Prescription, current: int, begun: bool) -> PrescriptionAnswer:
        """Takes a new version during exercise `current`, which has `begun` once it calibrates."""
        try:
            exercises = read_exercises(prescription, self._actuator)
            self._check_continues(exercises, current, begun)
        except RefusedError as error:
            version = prescription.version
            return PrescriptionAnswer(version=version, status="refused", reason=str(error))
        self.answer = self._adopt(prescription, exercises)
        return self.answer

    def consent(self, accept: bool) -> PrescriptionAnswer:
        self.pending = None
        if accept:
            self.agreed.update((e.key, e.settings.limits()) for e in self.exercises)
            self.answer = PrescriptionAnswer(version=self.version, status="applied")
        else:
            reason = "The patient declined more range or speed. The other changes are in force."
            self.answer = PrescriptionAnswer(version=self.version, status="refused", reason=reason)
        return self.answer

    def _check_continues(self, exercises: list[PlannedExercise], current: int, begun: bool) -> None:
        later = "This version will be used from the next session."
        done = current + begun
        same = [e.key for e in exercises[:done]] == [e.key for e in self.exercises[:done]]
        if not same or len(exercises) <= current:
            raise RefusedError(f"An exercise that has begun cannot be replaced. {later}")
        old, new = self.exercises[current].settings, exercises[current].settings
        if begun and (fixed := old.fixed_changes(new)):
            raise RefusedError(f"{', '.join(fixed)} cannot change during an exercise. {later}")

    def _adopt(
        self, prescription: Prescription, exercises: list[PlannedExercise]
    ) -> PrescriptionAnswer:
        self.prescription = prescription
        self.exercises = exercises
        changes: list[str] = []
        for exercise in exercises:
            wanted = exercise.settings.limits()
            before = {limits.joint: limits for limits in self.agreed.get(exercise.key, ())}
            pairs = [(new, before.get(new.joint, new)) for new in wanted]
            self.agreed[exercise.key] = tuple(_narrower(new, old) for new, old in pairs)
            changes += [c for new, old in pairs for c in _more(new, old, exercise.settings.side)]
        self.pending = None
        if not changes:
            return PrescriptionAnswer(version=self.version, status="applied")
        self.pending = PendingChange(version=self.version, changes=tuple(changes))
        reason = "More range or speed waits for the patient's OK. The other changes are in force."
        return PrescriptionAnswer(version=self.version, status="awaiting_patient", reason=reason)


def _narrower(new: JointLimits, old: JointLimits) -> JointLimits:
    low, high = max(new.min_deg, old.min_deg), min(new.max_deg, old.max_deg)
    if high - low < 1.0:  # the ranges hardly overlap, so the old one stands
        low, high = old.min_deg, old.max_deg
    return JointLimits(
        joint=new.joint,
        min_deg=low,
        max_deg=high,
        max_speed_deg_s=min(new.max_speed_deg_s, old.max_speed_deg_s),
        max_acceleration_deg_s2=min(new.max_acceleration_deg_s2, old.max_acceleration_deg_s2),
    )


def _more(new: JointLimits, old: JointLimits, side: str) -> list[str]:
    joint = new.joint.rpartition("_")[2]  # a prefix such as `reach_` only names the device
    limb = f"Your {side} {joint}{' finger' if joint in FINGERS[1:] else ''}"
    changes = []
    if new.min_deg < old.min_deg:
        changes.append(f"{limb} will straighten {old.min_deg - new.min_deg:g}° further.")
    if new.max_deg > old.max_deg:
        changes.append(f"{limb} will bend {new.max_deg - old.max_deg:g}° further.")
    if new.max_speed_deg_s > old.max_speed_deg_s:
        changes.append(f"{limb} may move faster.")
    if new.max_acceleration_deg_s2 > old.max_acceleration_deg_s2:
        changes.append(f"{limb} may start and stop more briskly.")
    return changes
