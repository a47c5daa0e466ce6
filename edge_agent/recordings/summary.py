"""What a replay came to."""

import math
from collections.abc import Iterable
from typing import Literal

from pydantic import ConfigDict, JsonValue

from edge_agent.recordings.calibration import CalibrationFile
from edge_agent.recordings.playback import Stop
from edge_agent.recordings.reports import Report
from rehab_protocol.base import Model

IN_SAMPLE = (
    "Scored on the recording that the calibration came from, which flatters it. "
    "For a fair score, replay another recording."
)


class Summary(Model):
    """Each therapy adds its own fields."""

    model_config = ConfigDict(extra="allow")

    format: Literal[1] = 1
    source: Literal["replayed"] = "replayed"
    therapy: str
    recording: str
    channels: tuple[str, ...]
    rate_hz: float
    duration_s: float
    settings: dict[str, JsonValue]
    notes: tuple[str, ...]
    calibration: CalibrationFile | None
    metrics: dict[str, float]
    scores: dict[str, float]
    """Against the recording's own angles, torque or labels."""
    in_sample: bool
    """The calibration came from this same recording, so the scores are not held out."""
    stops: tuple[Stop, ...]


def summarise(report: Report, calibration: CalibrationFile | None, notes: list[str]) -> Summary:
    emg = report.emg
    dropped = [
        f"{name!r} failed and was left out for {seconds:.1f} s, while the others went on."
        for name, seconds in report.trace.dropped_s.items()
    ]
    scores = _finite((score.key, score.value) for score in report.scores())
    in_sample = calibration is not None and calibration.came_from(emg)
    shared = Summary(
        therapy=report.spec.name,
        recording=emg.info.name,
        channels=emg.info.channels if calibration else (),
        rate_hz=emg.info.rate_hz,
        duration_s=emg.duration_s,
        settings=report.settings.model_dump(mode="json"),
        notes=(*notes, *dropped, *([IN_SAMPLE] if scores and in_sample else [])),
        calibration=calibration,
        metrics=_finite(report.metrics().items()),
        scores=scores,
        in_sample=in_sample,
        stops=report.trace.stops,
    )
    own = {key: value for key, value in report.fields().items() if key not in Summary.model_fields}
    return shared.model_copy(update=own)


def _finite(items: Iterable[tuple[str, float]]) -> dict[str, float]:
    return {key: round(float(value), 4) for key, value in items if math.isfinite(value)}
