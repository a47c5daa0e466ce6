"""The patient's prescription between sessions."""

from edge_agent.runtime.journal import Journal
from edge_agent.session.plan import Limits, Plan, RefusedError
from rehab_protocol.devices import ActuatorInfo
from rehab_protocol.prescription import Exercise, Prescription, PrescriptionAnswer


class Prescribed:
    """Keeps the latest version that this computer can run. Its methods may wait for the disk."""

    def __init__(self, journal: Journal, patient_id: str, actuator: ActuatorInfo) -> None:
        self.prescription: Prescription | None = None
        self.refusal: str | None = None
        """Why the latest version cannot be used."""
        self._journal, self._patient_id, self._actuator = journal, patient_id, actuator
        stored, self.agreed = journal.plan(patient_id)
        if stored:
            self.offer(stored)

    def offer(self, prescription: Prescription) -> PrescriptionAnswer:
        try:
            plan = Plan(prescription, self._actuator, self.agreed)
        except RefusedError as error:
            self.refusal = str(error)
            version = prescription.version
            return PrescriptionAnswer(version=version, status="refused", reason=self.refusal)
        self.refusal = None
        exercises = tuple(
            Exercise(therapy=exercise.therapy, settings=exercise.settings.model_dump(mode="json"))
            for exercise in plan.exercises
        )
        self.prescription = prescription.model_copy(update={"exercises": exercises})
        self._save()
        return plan.answer

    def agree(self, agreed: dict[str, Limits]) -> None:
        """Remembers the limits under which the patient has trained."""
        if agreed != self.agreed:
            self.agreed = agreed
            self._save()

    def _save(self) -> None:
        if self.prescription:
            self._journal.save_plan(self._patient_id, self.prescription, self.agreed)
