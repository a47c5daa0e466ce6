"""Each therapy's part of `calibrate` and `replay`: a module here with a `REPORT`."""

import importlib
import importlib.util
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from pydantic import JsonValue

from edge_agent.recordings.playback import Trace
from edge_agent.recordings.reports.parts import Line, Picture, Plot, Score, Shade, Table
from edge_agent.recordings.selection import Emg
from edge_agent.session.engine import TICK_HZ
from edge_agent.therapies.calibration import Calibration
from rehab_protocol.therapies.base import Quantity, TherapySpec

__all__ = ["Line", "Picture", "Plot", "Report", "Score", "Shade", "Table", "report_for"]

_LINE_COLOURS = ("signal", "target", "measured", "fourth", "guide")


@dataclass(eq=False)
class Report:
    """Override any part. The page, stops, notes, calibration, settings and EMG plot are shared.

    The recording's own `emg.angles`, `emg.torque` and `emg.labels` may be absent.
    `channel.at(trace.time_s)` puts any of them beside the trace.
    """

    emg_names: ClassVar[tuple[str, ...]] = ()
    """The columns that are its EMG by default, in this order."""
    joint: ClassVar[str] = ""
    """Where it uses one angle only: among several, the one with this word in its name."""
    needs_limb: ClassVar[bool] = False
    """The recording must have an angle, which the therapy gets as `limb_deg`, as recorded."""
    free_settings: ClassVar[tuple[str, ...]] = ()
    """Settings with `live=False` that may differ from the calibration's; a note then says so."""

    spec: TherapySpec
    settings: Any
    calibration: Calibration | None
    emg: Emg
    trace: Trace

    def metrics(self) -> dict[str, float]:
        """By the keys of the spec's metrics. By default, those of the replay's task."""
        own = self.trace.task.metrics() if self.trace.task else {}
        return own | {"active_s": int(self.trace.active.sum()) / TICK_HZ}

    def scores(self) -> Sequence[Score]:
        """Against the recording's own angles, torque or labels.

        The summary and the page say so where the calibration came from this same recording.
        """
        return ()

    def fields(self) -> dict[str, JsonValue]:
        """More for summary.json. By default, the details of the replay's task."""
        return self.trace.task.details() if self.trace.task else {}

    def headline(self) -> str:
        """A few words for the terminal, such as "Efforts: 5."."""
        return ""

    def shades(self) -> Sequence[Shade]:
        """Stretches of time to mark behind every plot."""
        return ()

    def plots(self) -> Sequence[Plot | Picture]:
        """By default the spec's traces, grouped as in the live view."""
        groups: dict[str, list[Quantity]] = {}
        for each in self.spec.traces:
            if each.key in self.trace.columns:
                name = each.key if each.states else each.plot or each.unit or each.key
                groups.setdefault(name, []).append(each)
        return [self.plot_of(group) for group in groups.values()]

    def tables(self) -> Sequence[Table]:
        return ()

    def line(self, key: str, label: str, colour: str = "signal", width: float = 1.3) -> Line:
        """One column of the trace."""
        return Line(label, self.trace.time_s, self.trace.columns[key], colour, width)

    def plot_of(self, traces: Sequence[Quantity]) -> Plot:
        first = traces[0]
        lines = [
            self.line(each.key, each.label, _LINE_COLOURS[index % len(_LINE_COLOURS)])
            for index, each in enumerate(traces)
        ]
        unit = self.emg.info.unit if first.unit == "sensor" else first.unit
        return Plot(
            title=first.plot or ", ".join(each.label for each in traces),
            lines=lines,
            axis={"%": "", "°": "Degrees"}.get(unit, unit),
            percent=unit == "%",
            states=first.states,
        )


def report_for(spec: TherapySpec) -> type[Report]:
    name = f"{__name__}.{spec.module}"
    if importlib.util.find_spec(name) is None:
        return Report
    report: type[Report] = importlib.import_module(name).REPORT
    return report
