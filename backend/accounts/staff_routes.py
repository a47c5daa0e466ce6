"""An admin's care of the clinic's staff."""

from uuid import UUID

from anyio import from_thread
from fastapi import APIRouter
from sqlalchemy import func

from backend.access import find, visible
from backend.accounts import service
from backend.accounts.schemas import NewUser, UserChange, UserView
from backend.dependencies import Admin, AppDatabase, AppHub
from backend.errors import ApiError
from backend.schemas import Page, Paging
from backend.tables import Clinic, SignIn, User

router = APIRouter(tags=["admin"])


@router.post("/users", status_code=201)
def create_user(body: NewUser, caller: Admin, database: AppDatabase) -> UserView:
    password_hash = service.hash_password(body.password)
    with database.write() as db:
        clinic = db.get_one(Clinic, caller.clinic_id)
        return UserView.model_validate(service.add_staff(db, clinic, body, password_hash))


@router.get("/users")
def list_users(caller: Admin, database: AppDatabase, paging: Paging) -> Page[UserView]:
    with database.read() as db:
        query = visible(caller, User).order_by(func.lower(User.name), User.id)
        users, total = paging.fetch(db, query)
        return Page(items=[UserView.model_validate(user) for user in users], total=total)


@router.patch("/users/{user_id}")
def update_user(
    user_id: UUID, body: UserChange, caller: Admin, database: AppDatabase, hub: AppHub
) -> UserView:
    """Deactivating someone signs them out everywhere."""
    if user_id == caller.user_id and not body.active:
        raise ApiError(409, "own_account", "Ask another admin to deactivate your account.")
    with database.write() as db:
        user = find(db, caller, User, user_id)
        user.active = body.active
        ended = [] if body.active else service.end_sign_ins(db, SignIn.user_id == user_id)
    from_thread.run(hub.close_sign_ins, ended)
    return UserView.model_validate(user)
