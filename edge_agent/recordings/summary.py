"""What a replay came to: metrics, and each effort with how far the knee followed it."""

from typing import Literal

import numpy as np
from pydantic import JsonValue

from edge_agent.recordings.calibration import CalibrationFile
from edge_agent.recordings.exercise import Exercise
from edge_agent.recordings.model import Channel, Floats
from edge_agent.recordings.playback import Stop, Trace, runs
from edge_agent.recordings.selection import Emg
from edge_agent.session.engine import TICK_HZ
from edge_agent.session.tracking import TrackingMeter
from rehab_protocol.base import Model
from rehab_protocol.therapies.knee_game import KneeGameSettings

# Shares of the way from the threshold to the ceiling: where an effort begins, and its least peak.
_ONSET_SHARE, _PEAK_SHARE = 0.1, 0.3
_SHORTEST_S = 0.3  # of an effort, and of a pause between two
_FOLLOW_S = 0.5  # a limb is still on its way for this long after the effort


class Effort(Model):
    start_s: float
    end_s: float
    peak_activation: float
    target_extension_deg: float
    """The farthest that the target went from the resting angle."""
    knee_extension_deg: float
    measured_travel: float | None
    """The span of the recording's own angle meanwhile, in its unit."""
    stopped: bool


class Summary(Model):
    format: Literal[1] = 1
    source: Literal["replayed"] = "replayed"
    therapy: str
    recording: str
    channels: tuple[str, ...]
    rate_hz: float
    duration_s: float
    settings: dict[str, JsonValue]
    notes: tuple[str, ...]
    calibration: CalibrationFile
    metrics: dict[str, float]
    stops: tuple[Stop, ...]
    efforts: tuple[Effort, ...]


def summarise(
    emg: Emg,
    exercise: Exercise,
    calibration: CalibrationFile,
    trace: Trace,
    measured: Channel | None,
    notes: list[str],
) -> Summary:
    assert isinstance(exercise.settings, KneeGameSettings)
    dropped = [
        f"{name!r} failed and was left out for {seconds:.1f} s, while the others went on."
        for name, seconds in trace.dropped_s.items()
    ]
    return Summary(
        therapy=exercise.spec.name,
        recording=emg.info.name,
        channels=emg.info.channels,
        rate_hz=emg.info.rate_hz,
        duration_s=len(emg.samples) / emg.info.rate_hz,
        settings=exercise.settings.model_dump(mode="json"),
        notes=(*notes, *dropped),
        calibration=calibration,
        metrics=_metrics(trace),
        stops=trace.stops,
        efforts=_efforts(trace, exercise.settings, measured),
    )


def _metrics(trace: Trace) -> dict[str, float]:
    columns, active = trace.columns, trace.active
    meter = TrackingMeter(TICK_HZ)
    for row in zip(columns["target_deg"], columns["angle_deg"], active, strict=True):
        meter.add(*row)
    angle_deg = columns["angle_deg"][active]
    metrics = {"active_s": len(angle_deg) / TICK_HZ}
    if len(angle_deg):
        metrics["range_deg"] = np.ptp(angle_deg)
        metrics["mean_activation"] = np.nan_to_num(columns["activation"][active]).clip(0, 1).mean()
        metrics["min_flexion_deg"] = angle_deg.min()
    return {key: round(float(value), 4) for key, value in (metrics | meter.metrics()).items()}


def _efforts(
    trace: Trace, settings: KneeGameSettings, measured: Channel | None
) -> tuple[Effort, ...]:
    activation, time_s = trace.columns["activation"], trace.time_s
    threshold = settings.activation_threshold
    share = (activation - threshold) / (settings.effort_ceiling - threshold)
    shortest, follow = round(_SHORTEST_S * TICK_HZ), round(_FOLLOW_S * TICK_HZ)
    working = share > _ONSET_SHARE
    for start, end in runs(~working):
        working[start:end] = end - start < shortest and start > 0 and end < len(working)

    def extension_deg(key: str, start: int, end: int) -> float:
        least_deg = float(trace.columns[key][start : end + follow].min())
        return round(settings.max_flexion_deg - least_deg, 2)

    return tuple(
        Effort(
            start_s=round(time_s[start], 6),
            end_s=round(time_s[end - 1], 6),
            peak_activation=round(activation[start:end].max(), 4),
            target_extension_deg=extension_deg("target_deg", start, end),
            knee_extension_deg=extension_deg("angle_deg", start, end),
            measured_travel=_travel(measured, time_s[start:end]),
            stopped=not trace.active[start:end].all(),
        )
        for start, end in runs(working)
        if end - start >= shortest and share[start:end].max() >= _PEAK_SHARE
    )


def _travel(measured: Channel | None, time_s: Floats) -> float | None:
    if measured is None:
        return None
    first, last = (
        max(round((moment_s - measured.start_s) * measured.rate_hz), 0)
        for moment_s in (time_s[0] - _FOLLOW_S, time_s[-1] + _FOLLOW_S)
    )
    values = measured.values[first:last]
    values = values[~np.isnan(values)]
    return round(float(np.ptp(values)), 2) if len(values) else None
