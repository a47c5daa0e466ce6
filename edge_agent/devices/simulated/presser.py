"""The simulated patient's finger on the buttons."""

from rehab_protocol.commands import Command, Consent, Press, Rate
from rehab_protocol.frames import Frame


class AutoPresser:
    """Presses the patient's buttons, for sessions that run with nobody at the page."""

    def __init__(self, pain: int = 1, fatigue: int = 3, pause_s: float = 1.0) -> None:
        self._rating = Rate(pain=pain, fatigue=fatigue)
        self._pause_s = pause_s
        self._wish: Command | None = None
        self._since_s = 0.0

    def commands(self, frame: Frame) -> list[Command]:
        wish = self._choose(frame)
        if wish != self._wish:
            self._wish, self._since_s = wish, frame.time_s
        pause_s = self._pause_s * (5 if frame.stop or frame.pending else 1)
        if wish is None or frame.time_s - self._since_s < pause_s:
            return []
        self._wish = None
        return [wish]

    def _choose(self, frame: Frame) -> Command | None:
        if frame.stop:
            if frame.stop.reason == "patient" or frame.stop.returning:
                return None
            if not frame.stop.final:
                return Press(action="resume") if "resume" in frame.actions else None
            return Press(action="return_to_rest" if "return_to_rest" in frame.actions else "finish")
        if frame.pending:
            return Consent(version=frame.pending.version, accept=True)
        if frame.phase == "rating":
            return self._rating
        return Press(action="continue") if "continue" in frame.actions else None
