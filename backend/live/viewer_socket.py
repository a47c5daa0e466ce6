"""The live view of one session. See `backend.live.messages`."""

from functools import partial
from uuid import UUID

import anyio
from fastapi import APIRouter, WebSocket
from starlette.concurrency import run_in_threadpool

from backend.access import Caller, find
from backend.database import Database
from backend.dependencies import AppDatabase, AppHub
from backend.errors import ApiError
from backend.live import attendance, sockets
from backend.live.hub import ACCESS_ENDED, Viewer
from backend.live.messages import LiveAnswer, LiveStatus
from backend.prescriptions.service import newest
from backend.tables import SessionRow, SignIn, now
from rehab_protocol.events import Outcome
from rehab_protocol.prescription import PrescriptionAnswer

router = APIRouter()


@router.websocket("/sessions/{session_id}/live")
async def watch_session(
    socket: WebSocket, session_id: UUID, database: AppDatabase, hub: AppHub
) -> None:
    caller: Caller = socket.state.caller
    patient_id, _, _ = await run_in_threadpool(_read, database, caller, session_id)
    viewer = Viewer(caller, session_id, patient_id)
    status = await hub.join(viewer)
    try:
        # Read again: an ending, an answer or a sign-out may have come just before `join`.
        _, outcome, answer = await run_in_threadpool(_read, database, caller, session_id)
        await socket.accept()

        async def send() -> None:
            first = LiveStatus(status="ended", outcome=outcome) if outcome else status
            await socket.send_text(first.model_dump_json())
            if answer:
                await socket.send_text(LiveAnswer(answer=answer).model_dump_json())
            while True:
                await socket.send_text(await viewer.mailbox.get())

        async def listen() -> None:
            with anyio.move_on_after((caller.expires_at - now()).total_seconds()):
                await attendance.take_answers(socket, hub, viewer)
            viewer.mailbox.close(ACCESS_ENDED, "Your sign-in has expired.")

        call_roll = partial(attendance.call_roll, viewer)
        await sockets.run_until_closed(viewer.mailbox, send, listen, call_roll)
    finally:
        await hub.leave(viewer)
    await sockets.close(socket, viewer.mailbox)


def _read(
    database: Database, caller: Caller, session_id: UUID
) -> tuple[UUID, Outcome | None, PrescriptionAnswer | None]:
    with database.read() as db:
        if db.get(SignIn, caller.token_hash) is None:
            raise ApiError(401, "not_signed_in", "Sign in first.")
        row = find(db, caller, SessionRow, session_id)
        plan, answer = newest(db, row.patient_id), None
        if plan and plan.answered_at:
            answer = PrescriptionAnswer.model_validate(
                {
                    "version": plan.version,
                    "status": plan.answer_status,
                    "reason": plan.answer_reason,
                }
            )
        return row.patient_id, row.outcome, answer
