"""Passwords, tokens and the making of accounts."""

import hashlib
import secrets
from datetime import timedelta
from functools import cache
from threading import BoundedSemaphore

from pwdlib import PasswordHash
from sqlalchemy import ColumnElement, delete, select
from sqlalchemy.orm import Session

from backend.access import Caller
from backend.accounts.schemas import NewUser
from backend.database import Database
from backend.errors import ApiError
from backend.tables import Clinic, SignIn, User, now

_ARGON2 = PasswordHash.recommended()
_HASHING = BoundedSemaphore(4)  # each hash takes 64 MB


def hash_password(password: str) -> str:
    """Slow by design: call it outside a write transaction."""
    with _HASHING:
        return _ARGON2.hash(password)


def check_password(password: str, password_hash: str) -> bool:
    with _HASHING:
        return _ARGON2.verify(password, password_hash)


@cache
def _decoy_hash() -> str:
    return hash_password(new_token())


def new_token() -> str:
    return secrets.token_urlsafe(32)


def hash_token(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def sign_in(database: Database, email: str, password: str, hours: float) -> str:
    with database.read() as db:
        user = db.scalar(select(User).where(User.email == email, User.active))
    # The decoy makes an unknown email take as long as a known one.
    if check_password(password, user.password_hash if user else _decoy_hash()) and user:
        with database.write() as db:
            current = db.get_one(User, user.id, with_for_update=True)
            if current.active and current.password_hash == user.password_hash:
                db.execute(delete(SignIn).where(SignIn.expires_at < now()))
                token, expires_at = new_token(), now() + timedelta(hours=hours)
                db.add(SignIn(token_hash=hash_token(token), user=current, expires_at=expires_at))
                return token
    raise ApiError(401, "wrong_credentials", "The email or the password is wrong.")


def identify(database: Database, token: str) -> Caller | None:
    with database.read() as db:
        found = db.get(SignIn, hash_token(token))
        return _caller(found) if found and found.expires_at > now() and found.user.active else None


def _caller(found: SignIn) -> Caller:
    user = found.user
    return Caller(
        user.id, user.clinic_id, user.role, user.patient_id, found.token_hash, found.expires_at
    )


def end_sign_ins(db: Session, *which: ColumnElement[bool]) -> list[str]:
    """Returns their token hashes, for `Hub.close_sign_ins` once this is committed."""
    return list(db.scalars(delete(SignIn).where(*which).returning(SignIn.token_hash)))


def require_free_email(db: Session, email: str) -> None:
    if db.scalar(select(User.id).where(User.email == email)):
        message = "Someone already signs in with this email"
        raise ApiError(409, "email_taken", f"{message}.", {"email": message})


def add_staff(db: Session, clinic: Clinic, new: NewUser, password_hash: str) -> User:
    require_free_email(db, new.email)
    user = User(clinic=clinic, password_hash=password_hash, **new.model_dump(exclude={"password"}))
    db.add(user)
    db.flush()
    return user


def create_admin(database: Database, clinic_name: str, new: NewUser) -> None:
    """Makes the clinic too, unless one has that name."""
    password_hash = hash_password(new.password)
    with database.write() as db:
        clinic = db.scalar(select(Clinic).where(Clinic.name == clinic_name))
        add_staff(db, clinic or Clinic(name=clinic_name), new, password_hash)
