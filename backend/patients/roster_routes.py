"""An admin's view of patients: who they are, and who looks after them."""

from uuid import UUID

from anyio import from_thread
from fastapi import APIRouter
from sqlalchemy import func
from sqlalchemy.orm import selectinload

from backend.access import find, visible
from backend.dependencies import Admin, AppDatabase, AppHub
from backend.errors import ApiError
from backend.patients.schemas import RosterEntry
from backend.schemas import Page, Paging
from backend.tables import Assignment, Patient, User

router = APIRouter(tags=["admin"])


@router.get("/roster")
def list_roster(caller: Admin, database: AppDatabase, paging: Paging) -> Page[RosterEntry]:
    with database.read() as db:
        query = visible(caller, Patient).order_by(func.lower(Patient.name), Patient.id)
        patients, total = paging.fetch(db, query.options(selectinload(Patient.therapists)))
        return Page(items=[RosterEntry.model_validate(row) for row in patients], total=total)


@router.put("/patients/{patient_id}/therapists/{user_id}", status_code=204)
def assign_therapist(patient_id: UUID, user_id: UUID, caller: Admin, database: AppDatabase) -> None:
    with database.write() as db:
        patient, user = find(db, caller, Patient, patient_id), find(db, caller, User, user_id)
        if user.role != "therapist" or not user.active:
            raise ApiError(409, "not_a_therapist", "Choose an active therapist.")
        db.merge(Assignment(therapist_id=user.id, patient_id=patient.id))


@router.delete("/patients/{patient_id}/therapists/{user_id}", status_code=204)
def unassign_therapist(
    patient_id: UUID, user_id: UUID, caller: Admin, database: AppDatabase, hub: AppHub
) -> None:
    with database.write() as db:
        patient, user = find(db, caller, Patient, patient_id), find(db, caller, User, user_id)
        if assignment := db.get(Assignment, (user.id, patient.id)):
            db.delete(assignment)
    from_thread.run(hub.close_assignment, user_id, patient_id)
