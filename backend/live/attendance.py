"""Finds out whether a viewer is really there: an open socket alone proves nothing."""

import anyio
from fastapi import WebSocket
from pydantic import ValidationError

from backend.live import sockets
from backend.live.hub import Hub, Viewer
from backend.live.messages import Attendance, LiveRollCall

ROLL_CALL_S = 1.0
LAPSE_S = 3.0


async def call_roll(viewer: Viewer) -> None:
    while True:
        viewer.mailbox.put(LiveRollCall().model_dump_json())
        await anyio.sleep(ROLL_CALL_S)


async def take_answers(socket: WebSocket, hub: Hub, viewer: Viewer) -> None:
    while True:
        watching = False
        with anyio.move_on_after(LAPSE_S):
            watching = await _next_answer(socket)
        await hub.set_watching(viewer, watching)


async def _next_answer(socket: WebSocket) -> bool:
    while True:
        await anyio.lowlevel.checkpoint()  # a burst of messages must not starve the others
        try:
            return Attendance.model_validate_json(await sockets.receive_bytes(socket)).watching
        except ValidationError:
            continue
