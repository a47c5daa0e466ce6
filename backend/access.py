"""Who may see what. Every query made for a signed-in person starts from `visible`."""

from dataclasses import dataclass
from datetime import datetime
from typing import TypeVar
from uuid import UUID

from sqlalchemy import Select, false, select
from sqlalchemy.orm import Session

from backend.errors import not_found
from backend.tables import (
    Alert,
    Assignment,
    Device,
    Patient,
    PrescriptionRow,
    Role,
    SessionRow,
    User,
)

Scoped = TypeVar("Scoped", User, Patient, Device, PrescriptionRow, SessionRow, Alert)
Identified = TypeVar("Identified", User, Patient, Device, SessionRow)


@dataclass(frozen=True)
class Caller:
    user_id: UUID
    clinic_id: UUID
    role: Role
    patient_id: UUID | None
    token_hash: str
    expires_at: datetime


def visible(caller: Caller, table: type[Scoped]) -> Select[Scoped]:
    """The rows of `table` that the caller's clinic and role allow."""
    query = select(table)
    if issubclass(table, User):
        staff = (User.clinic_id == caller.clinic_id) & (User.role != "patient")
        return query.where(staff if caller.role == "admin" else User.id == caller.user_id)

    allowed = Patient.clinic_id == caller.clinic_id
    if caller.role == "therapist":
        assigned = select(Assignment.patient_id).where(Assignment.therapist_id == caller.user_id)
        allowed &= Patient.id.in_(assigned)
    elif caller.role == "patient":
        allowed &= Patient.id == caller.patient_id
    elif table is not Patient:  # admins know who the patients are, and nothing of their therapy
        allowed = false()

    if issubclass(table, Patient):
        return query.where(allowed)
    return query.where(table.patient_id.in_(select(Patient.id).where(allowed).correlate(None)))


def find(db: Session, caller: Caller, table: type[Identified], row_id: UUID) -> Identified:
    """What the caller may not see looks the same as what does not exist."""
    row = db.scalar(visible(caller, table).where(table.id == row_id))
    if row is None:
        raise not_found(table.__tablename__.removesuffix("s"))
    return row
