"""Serves the built clinic site."""

from pathlib import Path

from starlette.exceptions import HTTPException
from starlette.responses import PlainTextResponse, Response
from starlette.staticfiles import StaticFiles
from starlette.types import Receive, Scope, Send

from backend.errors import not_found
from backend.guard import is_api

STATIC_DIR = Path(__file__).parent / "static"
NOT_BUILT = "The clinic site is not built. Run `make install` in the checkout, then reload."


class Site(StaticFiles):
    """Answers what no route does. The page routes itself, so unknown paths get index.html."""

    def __init__(self) -> None:
        super().__init__(directory=STATIC_DIR, check_dir=False)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if is_api(scope["path"]):
            raise not_found("route")
        if not (STATIC_DIR / "index.html").is_file():
            await PlainTextResponse(NOT_BUILT, 503)(scope, receive, send)
        else:
            await super().__call__(scope, receive, send)

    async def get_response(self, path: str, scope: Scope) -> Response:
        asset = scope["path"].startswith("/assets/")  # these carry a hash in their names
        try:
            response = await super().get_response(path, scope)
        except HTTPException as error:
            if asset or error.status_code != 404:
                raise
            response = await super().get_response("index.html", scope)
        response.headers["Cache-Control"] = "max-age=31536000, immutable" if asset else "no-cache"
        if path.endswith(".js"):  # the Windows registry may call it text/plain
            response.headers["Content-Type"] = "text/javascript; charset=utf-8"
        return response
