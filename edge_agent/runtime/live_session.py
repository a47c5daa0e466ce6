"""The host's side of one running session: from the control process to journal, page and server."""

import asyncio
from collections.abc import Callable

from edge_agent.runtime import control_messages as cm
from edge_agent.runtime.control_handle import ControlHandle
from edge_agent.runtime.journal import Journal, JournalError
from edge_agent.runtime.prescribed import Prescribed
from edge_agent.runtime.uplink import Uplink
from rehab_protocol import wire
from rehab_protocol.commands import Halt
from rehab_protocol.events import Ended, PrescriptionAnswered
from rehab_protocol.frames import Frame
from rehab_protocol.record import SessionHeader

SAVE_RETRY_S = 1.0
CRASHED = "The exercise ended unexpectedly. What you did so far is saved. You can start again."


class LiveSession:
    def __init__(
        self,
        launch: cm.Launch,
        patient_id: str,
        journal: Journal,
        prescribed: Prescribed,
        uplink: Uplink,
        on_frame: Callable[[str], None],
        on_change: Callable[[], None],
    ) -> None:
        self.header: SessionHeader | None = None
        self.problem: str | None = None
        self.ended = False
        self.cancelled = False
        self.control = ControlHandle(launch)
        self._powering = launch.powering
        self._patient_id, self._journal = patient_id, journal
        self._prescribed, self._uplink = prescribed, uplink
        self._on_frame, self._on_change = on_frame, on_change
        self._unsaved: asyncio.Queue[cm.Opened | cm.Recorded | None] = asyncio.Queue()
        self._skipped: Frame | None = None

    async def run(self) -> None:
        """Returns once the control process has gone and all that it recorded is in the journal."""
        saving = asyncio.create_task(self._save_all())
        try:
            async for message in self.control.messages():
                self._take(message)
            if not (self.ended or self.cancelled):
                self.problem = self.problem or CRASHED
            self._unsaved.put_nowait(None)
            await saving
        finally:
            saving.cancel()
            self.control.kill()
            self._uplink.set_live(None)

    def cancel_opening(self) -> None:
        """A sensor can be dropped at once. An actuator has to be closed in good order."""
        if self.header is None:
            self.cancelled = True
            self.control.send(cm.Do(Halt(reason="shutdown", end_session=True)))
            if not self._powering.value:
                self.control.kill()

    def _take(self, message: cm.FromControl) -> None:
        match message:
            case cm.Shown(frame_json):
                self._on_frame(frame_json)
                self._show_therapist(frame_json)
            case cm.Recorded(cut):
                self._unsaved.put_nowait(message)
                for event in cut.events:
                    self.ended = self.ended or isinstance(event, Ended)
                    if isinstance(event, PrescriptionAnswered):
                        self._uplink.answer(event.answer)
            case cm.Taken(receipt):
                self._uplink.tell(wire.ConfirmStop(request_id=receipt))
            case cm.Opened(header):
                self.header = header
                self._unsaved.put_nowait(message)
                self._uplink.set_live(header)
                self._on_change()
            case cm.Failed(problem):
                self.problem = problem

    def _show_therapist(self, frame_json: str) -> None:
        """Every second frame, carrying the EMG of both."""
        skipped, self._skipped = self._skipped, None
        if self._uplink.watched:
            frame = Frame.model_validate_json(frame_json)
            if skipped:
                self._uplink.show(frame.model_copy(update={"emg": skipped.emg + frame.emg}))
            else:
                self._skipped = frame

    async def _save_all(self) -> None:
        """What cannot be saved waits in memory, and the session ends so that it does not grow."""
        while (message := await self._unsaved.get()) is not None:
            while True:
                try:
                    await asyncio.to_thread(self._save, message)
                    break
                except JournalError as error:
                    self.problem = str(error)
                    self.control.send(cm.Do(Halt(reason="cannot_save", end_session=True)))
                    self._on_change()
                    await asyncio.sleep(SAVE_RETRY_S)
            self._uplink.journal_grew()
            self._on_change()

    def _save(self, message: cm.Opened | cm.Recorded) -> None:
        if isinstance(message, cm.Opened):
            self._journal.open_session(self._patient_id, message.header)
        else:
            assert self.header is not None
            self._prescribed.agree(message.agreed)
            self._journal.append(message.cut.encode(self.header), message.block_so_far)
