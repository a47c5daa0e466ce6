"""One attempt at a guided calibration."""

from edge_agent.errors import CalibrationError
from edge_agent.session.engine import Engine
from edge_agent.therapies.base import Calibration
from rehab_protocol.frames import Countdown


class CalibrationRun:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._channels = tuple(sorted(engine.quality.trusted))
        self._calibrator = engine.therapy.calibrator(self._channels)
        self._cues = list(engine.therapy.cues)
        self._elapsed_s = 0.0

    @property
    def countdown(self) -> Countdown:
        name, total_s = self._cues[0]
        return Countdown(cue=name, remaining_s=max(total_s - self._elapsed_s, 0), total_s=total_s)

    def step(self, dt_s: float) -> Calibration | None:
        """The calibration once the last cue is over. Raises CalibrationError."""
        if not self._engine.quality.trusted.issuperset(self._channels):
            raise CalibrationError(
                "The sensor lost touch with your skin. Press it on gently, then try again."
            )
        self._calibrator.add(self._cues[0].name, self._engine.conditioned)
        self._elapsed_s += dt_s
        if self._elapsed_s < self._cues[0].duration_s:
            return None
        if len(self._cues) == 1:
            return self._calibrator.finish()
        del self._cues[0]
        self._elapsed_s = 0.0
        return None
