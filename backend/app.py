"""Puts the server together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI
from starlette.concurrency import run_in_threadpool

from backend import maintenance
from backend.accounts import auth_routes, staff_routes
from backend.accounts.throttle import Throttle
from backend.alerts import routes as alert_routes
from backend.database import Database
from backend.devices import routes as device_routes
from backend.errors import ErrorBody, handle_errors
from backend.guard import Guard
from backend.live import agent_socket, viewer_socket
from backend.live.hub import Hub
from backend.patients import roster_routes
from backend.patients import routes as patient_routes
from backend.prescriptions import routes as prescription_routes
from backend.sessions import routes as session_routes
from backend.settings import Settings
from backend.site import Site

ROUTERS = (
    auth_routes.router,
    staff_routes.router,
    roster_routes.router,
    patient_routes.router,
    device_routes.router,
    prescription_routes.router,
    session_routes.router,
    alert_routes.router,
    agent_socket.router,
    viewer_socket.router,
)


def create_app(settings: Settings) -> FastAPI:
    """Touches no file until it starts; it then migrates the database."""
    database = Database(settings)

    @asynccontextmanager
    async def lifespan(_app: FastAPI) -> AsyncIterator[None]:
        await run_in_threadpool(maintenance.migrate, database)
        yield
        database.engine.dispose()

    app = FastAPI(
        title="MyoRehab",
        version="1",
        lifespan=lifespan,
        docs_url=None,  # both pages would load scripts from a CDN
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.settings = settings
    app.state.database = database
    app.state.hub = Hub()
    app.state.throttle = Throttle()
    app.add_middleware(Guard)
    handle_errors(app)

    @app.get("/healthz", tags=["server"])
    async def check_health() -> dict[str, str]:
        return {"status": "ok"}

    for router in ROUTERS:
        app.include_router(
            router,
            prefix="/api/v1",
            responses={"default": {"model": ErrorBody, "description": "An error"}},
        )
    app.router.default = Site()
    return app
