"""One attempt at a guided calibration."""

from collections.abc import Callable
from typing import Any

from edge_agent.errors import CalibrationError
from edge_agent.session.engine import Engine
from edge_agent.therapies.base import EmgTherapy
from edge_agent.therapies.calibration import Calibration, Fit
from rehab_protocol.commands import Fitting
from rehab_protocol.frames import Countdown


class CalibrationRun:
    """Raises CalibrationError. `attempt` tells its fit from that of an abandoned attempt."""

    def __init__(self, engine: Engine, therapy: EmgTherapy[Any, Any], attempt: int) -> None:
        self.attempt = attempt
        self.fit: Fit | None = None
        """Set for the caller to take away and run."""
        self._engine, self._therapy, self._quality = engine, therapy, engine.muscles.quality
        self._channels = therapy.working_channels(self._quality.trusted)
        self._calibrator = therapy.calibrator(self._channels)
        self._cues = list(self._calibrator.cues)
        self._elapsed_s = 0.0
        self._hum = self._quality.hum
        self._news = Fitting(attempt=attempt)

    @property
    def countdown(self) -> Countdown:
        if not self._cues:
            return Countdown(cue="fitting", remaining_s=1 - self._news.progress, total_s=1)
        name, total_s = self._cues[0]
        return Countdown(cue=name, remaining_s=max(total_s - self._elapsed_s, 0), total_s=total_s)

    def hear(self, news: Fitting) -> None:
        if news.attempt == self.attempt:
            self._news = news

    def step(self, dt_s: float) -> Calibration | None:
        """The calibration, once the last cue and any fitting are over."""
        result = self._follow_cues(dt_s) if self._cues else self._fitted()
        return result.with_hum(self._hum) if result else None

    def _follow_cues(self, dt_s: float) -> Calibration | None:
        if not self._quality.trusted.issuperset(self._channels):
            raise CalibrationError(
                "The sensor lost touch with your skin. Press it on gently, then try again."
            )
        reading = self._engine.reading._replace(channels=self._channels)
        self._engine.guide(self._calibrator.add(self._cues[0].name, reading))
        self._elapsed_s += dt_s
        if self._elapsed_s < self._cues[0].duration_s:
            return None
        del self._cues[0]
        self._elapsed_s, self._hum = 0.0, self._quality.hum
        if self._cues:
            return None
        self._engine.let_down()
        result = self._calibrator.finish()
        if isinstance(result, Calibration):
            return result
        self.fit = result
        return None

    def _fitted(self) -> Calibration | None:
        if self._news.advice:
            raise CalibrationError(self._news.advice)
        data = self._news.calibration
        return None if data is None else self._therapy.read_calibration(data)


def run_fit(fit: Fit, attempt: int, tell: Callable[[Fitting], None]) -> None:
    """Runs a fit wherever there is time, and tells the commands that the step should get."""
    try:
        calibration = fit(lambda share: tell(Fitting(attempt=attempt, progress=min(share, 1))))
    except CalibrationError as error:
        tell(Fitting(attempt=attempt, progress=1, advice=str(error)))
    else:
        tell(Fitting(attempt=attempt, progress=1, calibration=calibration.model_dump(mode="json")))
