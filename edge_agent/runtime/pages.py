"""The open station pages, and what each has yet to be sent."""

import asyncio
import time
from collections import deque
from collections.abc import AsyncIterator, Callable

from edge_agent.runtime.station_messages import FromPage, Presence, Status

FRAME_BACKLOG = 5
PRESENCE_S = 2.0  # a page that is silent for longer has frozen, and its Stop button with it


class Page:
    """A slow page misses frames, but always gets the latest status."""

    def __init__(self, status: str | None, frame: str | None) -> None:
        self.status = status
        self.frames = deque([frame] if frame else [], maxlen=FRAME_BACKLOG)
        self.wake = asyncio.Event()
        self.seen_until = 0.0

    async def outgoing(self) -> AsyncIterator[str]:
        while True:
            self.wake.clear()
            while self.status or self.frames:
                text, self.status = self.status or self.frames.popleft(), None
                yield text
            await self.wake.wait()


class Pages:
    def __init__(self) -> None:
        self.on_message: Callable[[FromPage], None] = lambda _: None
        self._open: set[Page] = set()
        self._status: str | None = None
        self._frame: str | None = None

    def join(self) -> Page:
        page = Page(self._status, self._frame)
        self._open.add(page)
        return page

    def leave(self, page: Page) -> None:
        self._open.discard(page)
        self.on_message(Presence(visible=False))

    def take(self, page: Page, message: FromPage) -> None:
        if isinstance(message, Presence):
            page.seen_until = time.monotonic() + PRESENCE_S if message.visible else 0.0
        self.on_message(message)

    @property
    def seen(self) -> bool:
        return any(page.seen_until > time.monotonic() for page in self._open)

    def publish(self, status: Status) -> None:
        if (text := status.model_dump_json()) != self._status:
            self._status = text
            for page in self._open:
                page.status = text
                page.wake.set()

    def show(self, frame_json: str) -> None:
        self._frame = f'{{"type":"frame","frame":{frame_json}}}'  # a `Show`, without parsing it
        for page in self._open:
            page.frames.append(self._frame)
            page.wake.set()

    def forget_frame(self) -> None:
        self._frame = None
