"""The host's end of a control process."""

import asyncio
import multiprocessing
import queue
import threading
from collections.abc import AsyncIterator
from contextlib import suppress

from edge_agent.runtime import control_messages as cm
from edge_agent.runtime.control import run_control
from rehab_protocol.events import Ended

OPENING_S, RUNNING_S, CLOSING_S, EXIT_S = 120.0, 3.0, 20.0, 3.0
POLL_S = 0.5


class ControlHandle:
    """Threads do the pipe's blocking calls, so a hung control process cannot hang the host."""

    def __init__(self, launch: cm.Launch) -> None:
        context = multiprocessing.get_context("spawn")
        self._connection, theirs = context.Pipe()
        self._process = context.Process(
            target=run_control, args=(theirs, launch), name="myorehab-control"
        )
        self._process.start()
        theirs.close()
        self._loop = asyncio.get_running_loop()
        self._inbox: asyncio.Queue[cm.FromControl | None] = asyncio.Queue()
        self._outbox: queue.SimpleQueue[cm.ToControl | None] = queue.SimpleQueue()
        for job in (self._send, self._receive):
            threading.Thread(target=job, daemon=True).start()

    def send(self, message: cm.ToControl) -> None:
        self._outbox.put(message)

    async def messages(self) -> AsyncIterator[cm.FromControl]:
        """Ends when the process has gone. One that falls silent has hung, and is killed."""
        patience_s = OPENING_S
        while (message := await self._next(patience_s)) is not None:
            if isinstance(message, cm.Recorded) and patience_s != CLOSING_S:
                ended = any(isinstance(event, Ended) for event in message.cut.events)
                patience_s = CLOSING_S if ended else RUNNING_S
            yield message
        self._outbox.put(None)
        await asyncio.to_thread(self._process.join, EXIT_S)
        self.kill()

    def kill(self) -> None:
        self._process.kill()

    async def _next(self, patience_s: float) -> cm.FromControl | None:
        for _ in range(round(patience_s / POLL_S)):  # in parts, so our own pauses count only once
            with suppress(TimeoutError):
                async with asyncio.timeout(POLL_S):
                    return await self._inbox.get()
        self.kill()
        return await self._inbox.get()

    def _send(self) -> None:
        with suppress(OSError):
            while (message := self._outbox.get()) is not None:
                self._connection.send(message)

    def _receive(self) -> None:
        with suppress(RuntimeError):  # the event loop has closed
            with suppress(EOFError, OSError):
                while True:
                    self._loop.call_soon_threadsafe(self._inbox.put_nowait, self._connection.recv())
            self._loop.call_soon_threadsafe(self._inbox.put_nowait, None)
