"""Signing in and out, and one's own account."""

from typing import Annotated

from anyio import from_thread
from fastapi import APIRouter, Depends, Form, Request, Response

from backend.access import find
from backend.accounts import service
from backend.accounts.schemas import AccessToken, Login, Me, PasswordChange, Typed
from backend.accounts.throttle import Throttle
from backend.dependencies import AppDatabase, AppHub, AppSettings, SignedIn, from_app
from backend.errors import invalid
from backend.guard import COOKIE, COOKIE_PATH, presented_token, require_own_origin
from backend.tables import SignIn, User

router = APIRouter(tags=["auth"])
AppThrottle = Annotated[Throttle, from_app("throttle")]


class _Desk:
    def __init__(
        self, request: Request, database: AppDatabase, settings: AppSettings, throttle: AppThrottle
    ) -> None:
        self.request, self.database, self.throttle = request, database, throttle
        self.hours = settings.sign_in_hours

    def sign_in(self, email: str, password: str) -> str:
        email = email.strip().lower()
        with self.throttle.attempt(self.request, f"account {email}"):
            return service.sign_in(self.database, email, password, self.hours)


@router.post("/auth/token")
def create_token(
    username: Annotated[Typed, Form()],
    password: Annotated[Typed, Form()],
    desk: Annotated[_Desk, Depends()],
) -> AccessToken:
    """The OAuth2 password flow, for scripts. `username` is the email."""
    token = desk.sign_in(username, password)
    return AccessToken(access_token=token, expires_in=int(desk.hours * 3600))


@router.post("/auth/login")
def login(
    body: Login,
    request: Request,
    response: Response,
    settings: AppSettings,
    desk: Annotated[_Desk, Depends()],
) -> Me:
    """Signs the site in, with a cookie."""
    if "origin" in request.headers:
        require_own_origin(request)
    token = desk.sign_in(body.email, body.password)
    secure = (settings.public_url or request.url).scheme == "https"
    response.set_cookie(
        COOKIE, token, path=COOKIE_PATH, secure=secure, httponly=True, samesite="strict"
    )
    with desk.database.read() as db:
        return Me.model_validate(db.get_one(SignIn, service.hash_token(token)).user)


@router.post("/auth/logout", status_code=204)
def logout(request: Request, response: Response, database: AppDatabase, hub: AppHub) -> None:
    """Ends the sign-in of this cookie or bearer token, and closes its sockets."""
    if token := presented_token(request):
        with database.write() as db:
            ended = service.end_sign_ins(db, SignIn.token_hash == service.hash_token(token))
        from_thread.run(hub.close_sign_ins, ended)
    response.delete_cookie(COOKIE, path=COOKIE_PATH)


@router.get("/me")
def get_me(caller: SignedIn, database: AppDatabase) -> Me:
    with database.read() as db:
        return Me.model_validate(find(db, caller, User, caller.user_id))


@router.post("/me/password", status_code=204)
def change_password(
    body: PasswordChange,
    request: Request,
    caller: SignedIn,
    database: AppDatabase,
    hub: AppHub,
    throttle: AppThrottle,
) -> None:
    """Also ends the caller's other sign-ins."""
    with database.read() as db:
        user = find(db, caller, User, caller.user_id)
    with throttle.attempt(request, f"account {user.email}"):
        if not service.check_password(body.current_password, user.password_hash):
            raise invalid({"current_password": "This is not your current password"})
    password_hash = service.hash_password(body.new_password)
    with database.write() as db:
        find(db, caller, User, user.id).password_hash = password_hash
        ended = service.end_sign_ins(
            db, SignIn.user_id == user.id, SignIn.token_hash != caller.token_hash
        )
    from_thread.run(hub.close_sign_ins, ended)
