"""What the agent's and the viewer's sockets share."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any

import anyio
from fastapi import WebSocket, WebSocketDisconnect
from starlette.websockets import WebSocketState

from backend.live.mailbox import Mailbox


async def run_until_closed(mailbox: Mailbox[Any], *jobs: Callable[[], Awaitable[None]]) -> None:
    """Runs the jobs together until one ends, the peer leaves, or the mailbox is closed."""

    async def closed() -> None:
        await asyncio.shield(mailbox.closed)

    async def run(job: Callable[[], Awaitable[None]]) -> None:
        with suppress(WebSocketDisconnect):
            await job()
        group.cancel_scope.cancel()

    async with anyio.create_task_group() as group:
        for job in (closed, *jobs):
            group.start_soon(run, job)


async def receive_bytes(socket: WebSocket) -> bytes:
    """A text message reads as its UTF-8."""
    message = await socket.receive()
    if message["type"] == "websocket.disconnect":
        raise WebSocketDisconnect(message["code"])
    return message.get("bytes") or (message.get("text") or "").encode()


async def close(socket: WebSocket, mailbox: Mailbox[Any]) -> None:
    if socket.client_state == socket.application_state == WebSocketState.CONNECTED:
        mailbox.close(1000, "")
        with suppress(WebSocketDisconnect):
            await socket.close(*mailbox.closed.result())
