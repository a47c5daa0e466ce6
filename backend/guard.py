"""The door: turns strangers away before any routing or parsing, and sets the security headers."""

from urllib.parse import urlsplit

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from backend.accounts.service import identify
from backend.errors import ApiError
from rehab_protocol.wire import AGENT_PATH

COOKIE = "myorehab_sign_in"
COOKIE_PATH = "/api"
MAX_BODY_BYTES = 2**20

_OPEN_PREFIXES = ("/api/v1/auth/", "/api/v1/pairing/")
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
        "form-action 'self'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}


def is_api(path: str) -> bool:
    return path == "/api" or path.startswith("/api/")


def bearer_token(connection: HTTPConnection) -> str:
    scheme, _, token = connection.headers.get("authorization", "").partition(" ")
    return token.strip() if scheme.lower() == "bearer" else ""


def presented_token(connection: HTTPConnection) -> str:
    """Browsers attach the cookie by themselves, so it acts only for our own pages."""
    if token := bearer_token(connection):
        return token
    token = connection.cookies.get(COOKIE, "")
    if token and connection.scope.get("method") not in ("GET", "HEAD"):
        require_own_origin(connection)
    return token


def require_own_origin(connection: HTTPConnection) -> None:
    host = connection.headers.get("host")
    own = {f"http://{host}", f"https://{host}"}
    if public_url := connection.app.state.settings.public_url:
        public = urlsplit(str(public_url))
        own = {f"{public.scheme}://{public.netloc}"}
    if connection.headers.get("origin") not in own:
        raise ApiError(
            403,
            "wrong_origin",
            "This request did not come from the clinic's site. Scripts need a bearer token.",
        )


class Guard:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            receive, send = _limited(receive), _hardened(send, scope["scheme"])
        try:
            if _needs_sign_in(scope):
                await _identify(HTTPConnection(scope))
        except ApiError as error:
            await error.response()(scope, receive, send)
        else:
            await self._app(scope, receive, send)


def _needs_sign_in(scope: Scope) -> bool:
    if scope["type"] == "websocket":
        return bool(scope["path"] != AGENT_PATH)  # which checks a device's token instead
    path = scope.get("path", "")
    return is_api(path) and not path.startswith(_OPEN_PREFIXES)


async def _identify(connection: HTTPConnection) -> None:
    token = bearer_token(connection) or connection.cookies.get(COOKIE)
    database = connection.app.state.database
    caller = await run_in_threadpool(identify, database, token) if token else None
    if caller is None:
        raise ApiError(401, "not_signed_in", "Sign in first.")
    presented_token(connection)  # refuses a cookie that another site's page has sent
    connection.state.caller = caller


def _limited(receive: Receive) -> Receive:
    size_bytes = 0

    async def limited() -> Message:
        nonlocal size_bytes
        message = await receive()
        size_bytes += len(message.get("body", b""))
        if size_bytes > MAX_BODY_BYTES:
            raise ApiError(413, "too_large", "A request may hold at most 1 MiB.")
        return message

    return limited


def _hardened(send: Send, scheme: str) -> Send:
    async def hardened(message: Message) -> None:
        if message["type"] == "http.response.start":
            headers = MutableHeaders(scope=message)
            for name, value in _HEADERS.items():
                headers.setdefault(name, value)
            if scheme == "https":
                headers["Strict-Transport-Security"] = "max-age=31536000"
        await send(message)

    return hardened
