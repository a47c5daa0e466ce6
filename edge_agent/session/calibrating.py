"""One attempt at a guided calibration."""

from edge_agent.errors import CalibrationError
from edge_agent.session.engine import Engine
from edge_agent.therapies.base import Calibration
from rehab_protocol.frames import Countdown


class CalibrationRun:
    def __init__(self, engine: Engine) -> None:
        """Raises CalibrationError."""
        self._muscles = engine.muscles
        self._channels = engine.therapy.working_channels(self._muscles.quality.trusted)
        self._calibrator = engine.therapy.calibrator(self._channels)
        self._cues = list(engine.therapy.cues)
        self._elapsed_s = 0.0

    @property
    def countdown(self) -> Countdown:
        name, total_s = self._cues[0]
        return Countdown(cue=name, remaining_s=max(total_s - self._elapsed_s, 0), total_s=total_s)

    def step(self, dt_s: float) -> Calibration | None:
        """The calibration once the last cue is over. Raises CalibrationError."""
        if not self._muscles.quality.trusted.issuperset(self._channels):
            raise CalibrationError(
                "The sensor lost touch with your skin. Press it on gently, then try again."
            )
        self._calibrator.add(self._cues[0].name, self._muscles.conditioned)
        self._elapsed_s += dt_s
        if self._elapsed_s < self._cues[0].duration_s:
            return None
        if len(self._cues) == 1:
            return self._calibrator.finish().with_hum(self._muscles.quality.hum)
        del self._cues[0]
        self._elapsed_s = 0.0
        return None
