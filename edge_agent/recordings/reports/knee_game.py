"""Each effort in a recording, and how far the simulated knee followed it."""

from functools import cached_property

import numpy as np
from pydantic import JsonValue

from edge_agent.recordings.model import Channel, Floats
from edge_agent.recordings.playback import Trace, runs
from edge_agent.recordings.reports import Line, Plot, Report, Shade, Table
from edge_agent.recordings.reports.parts import amount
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


class KneeGameReport(Report):
    joint = "knee"
    free_settings = ("estimator", "controller")
    settings: KneeGameSettings

    @property
    def measured(self) -> Channel | None:
        return self.emg.angles[0] if self.emg.angles else None

    @cached_property
    def efforts(self) -> tuple[Effort, ...]:
        return _efforts(self.trace, self.settings, self.measured)

    def metrics(self) -> dict[str, float]:
        columns, active = self.trace.columns, self.trace.active
        meter = TrackingMeter(TICK_HZ)
        for row in zip(columns["target_deg"], columns["angle_deg"], active, strict=True):
            meter.add(*row)
        metrics = super().metrics()
        if active.any():
            angle_deg, activation = columns["angle_deg"][active], columns["activation"][active]
            metrics["range_deg"] = np.ptp(angle_deg)
            metrics["mean_activation"] = np.nan_to_num(activation).clip(0, 1).mean()
            metrics["min_flexion_deg"] = angle_deg.min()
        return metrics | meter.metrics()

    def fields(self) -> dict[str, JsonValue]:
        return {"efforts": [effort.model_dump() for effort in self.efforts]}

    def headline(self) -> str:
        return f"Efforts: {len(self.efforts)}."

    def shades(self) -> list[Shade]:
        return [Shade("Effort", [(effort.start_s, effort.end_s) for effort in self.efforts])]

    def plots(self) -> list[Plot]:
        top, rest = self.settings.min_flexion_deg, self.settings.max_flexion_deg
        low, high = self.settings.activation_threshold, self.settings.effort_ceiling
        margin = 0.08 * (rest - top)
        knee = Plot(
            "Simulated knee",
            [
                self.line("angle_deg", "Knee", width=2.4),
                self.line("target_deg", "Target", "target", 1),
            ],
            "Driven by the EMG alone. Extension is up.",
            axis="Flexion (°)",
            guides={f"limit {top:g}°": top, f"rest {rest:g}°": rest},
            limits=(rest + margin, top - margin),
            height_in=2.3,
        )
        activation = Plot(
            "Muscle activation",
            [self.line("activation", "Activation")],
            "The knee leaves rest at the threshold and reaches its limit at the ceiling.",
            axis="Of calibrated maximum",
            guides={f"threshold {low:.0%}": low, f"ceiling {high:.0%}": high},
            percent=True,
        )
        measured = [self._measured_plot(self.measured)] if self.measured else []
        return [knee, *measured, activation]

    def tables(self) -> list[Table]:
        header = [
            "Effort",
            "Start",
            "Length",
            "Peak activation",
            "Target extension",
            "Knee extension",
        ]
        header += ["Measured movement"] if self.measured else []
        return [
            Table(
                "Efforts",
                header,
                [self._row(number, effort) for number, effort in enumerate(self.efforts, 1)],
                "Extension is counted from the resting angle.",
                "Activation never stayed well above the threshold. "
                "Check the channels and the calibration.",
            )
        ]

    def _measured_plot(self, measured: Channel) -> Plot:
        values, activation = measured.at(self.trace.time_s), self.trace.columns["activation"]
        known = np.isfinite(values + activation)
        return Plot(
            "Measured angle",
            [Line(measured.name, measured.times_s, measured.values, "measured", 1.8)],
            "The person's own movement, for comparison, in the file's values. "
            "The axis is turned so that movement during effort is up.",
            axis=f"As recorded ({measured.unit[:12] or 'no unit'})",
            inverted=bool(known.sum() > 1 and np.cov(values[known], activation[known])[0, 1] < 0),
            height_in=1.6,
        )

    def _row(self, number: int, effort: Effort) -> list[str]:
        row = [
            f"{number} (safety stop)" if effort.stopped else str(number),
            f"{effort.start_s:.1f} s",
            f"{effort.end_s - effort.start_s:.1f} s",
            f"{effort.peak_activation:.0%}",
            f"{effort.target_extension_deg:.1f}°",
            f"{effort.knee_extension_deg:.1f}°",
        ]
        if self.measured:
            travel, unit = effort.measured_travel, self.measured.unit
            row += ["missing" if travel is None else amount(travel, unit.replace("deg", "°"), 1)]
        return row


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


REPORT = KneeGameReport
