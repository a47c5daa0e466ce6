"""The report's plots, as SVG. All share one time axis and line up on the page."""

import io
import warnings
from dataclasses import dataclass
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from edge_agent.recordings.model import Channel, Floats
from edge_agent.recordings.playback import Trace
from edge_agent.recordings.selection import Emg
from edge_agent.recordings.summary import Summary

COLOURS = {
    "signal": "#0d6361",
    "target": "#c77700",
    "measured": "#1558c0",
    "guide": "#526166",
    "effort": "#e6f2ef",
    "stop": "#f6cbc5",
}
MAX_LANES = 16
_COLUMNS = 1500  # finer than the page can show
_WIDTH_IN = 11.0
_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "report",
    "text.parse_math": False,
    "font.family": "sans-serif",
    "font.size": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#c9c1b2",
    "axes.labelcolor": COLOURS["guide"],
    "xtick.color": COLOURS["guide"],
    "ytick.color": COLOURS["guide"],
}


@dataclass(frozen=True)
class Plots:
    emg: Emg
    trace: Trace
    summary: Summary

    def draw(self, measured: Channel | None) -> dict[str, bytes]:
        with mpl.rc_context(_STYLE), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph")  # the browser sets the text, in its fonts
            figures = {"knee": self._knee(), "activation": self._activation(), "emg": self._emg()}
            if measured:
                figures["measured"] = self._measured(measured)
            return {name: _svg(figure) for name, figure in figures.items()}

    def _knee(self) -> Figure:
        figure, (axes,) = self._figure(2.3)
        time_s, columns = self.trace.time_s, self.trace.columns
        _line(axes, time_s, columns["angle_deg"], COLOURS["signal"], 2.4)
        _line(axes, time_s, columns["target_deg"], COLOURS["target"], 1.0)
        top, rest = self._setting("min_flexion_deg"), self._setting("max_flexion_deg")
        _guides(axes, {f"limit {top:g}°": top, f"rest {rest:g}°": rest})
        margin = 0.08 * (rest - top)
        axes.set(ylim=(rest + margin, top - margin), ylabel="Flexion (°)")
        return figure

    def _measured(self, measured: Channel) -> Figure:
        figure, (axes,) = self._figure(1.6)
        _line(axes, measured.times_s, measured.values, COLOURS["measured"], 1.8)
        axes.set_ylabel(f"As recorded ({measured.unit[:12] or 'no unit'})")
        if len(measured.values):  # turned so that effort is up, whatever the sign convention
            values = np.interp(self.trace.time_s, measured.times_s, measured.values)
            activation = self.trace.columns["activation"]
            known = np.isfinite(values + activation)
            if known.sum() > 1 and np.cov(values[known], activation[known])[0, 1] < 0:
                axes.invert_yaxis()
        return figure

    def _activation(self) -> Figure:
        figure, (axes,) = self._figure(1.8)
        _line(axes, self.trace.time_s, self.trace.columns["activation"], COLOURS["signal"], 1.3)
        low, high = self._setting("activation_threshold"), self._setting("effort_ceiling")
        _guides(axes, {f"threshold {low:.0%}": low, f"ceiling {high:.0%}": high})
        axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        axes.set_ylabel("Of calibrated maximum")
        return figure

    def _emg(self) -> Figure:
        info = self.emg.info
        names = info.channels[:MAX_LANES]
        figure, lanes = self._figure(0.85 * len(names), len(names))
        time_s = self.emg.start_s + np.arange(len(self.emg.samples), dtype=float) / info.rate_hz
        for axes, name, values in zip(lanes, names, self.emg.samples.T, strict=False):
            _line(axes, time_s, values.astype(float), COLOURS["guide"], 0.5)
            axes.set_ylabel(info.unit[:12])
            printable = "".join(filter(str.isprintable, name))[:80]
            axes.set_title(printable, loc="left", fontsize=9.5, pad=2, color="#1b2a2f")
        return figure

    def _figure(self, height_in: float, lanes: int = 1) -> tuple[Figure, list[Axes]]:
        total_in = height_in + 0.65
        figure = Figure(figsize=(_WIDTH_IN, total_in))
        figure.subplots_adjust(0.07, 0.45 / total_in, 0.9, 1 - 0.2 / total_in, hspace=0.45)
        rows = list(figure.subplots(lanes, sharex=True, squeeze=False)[:, 0])
        spans = {
            "effort": [(e.start_s, e.end_s - e.start_s) for e in self.summary.efforts],
            "stop": [(s.start_s, s.end_s - s.start_s) for s in self.summary.stops],
        }
        for axes in rows:
            for kind, items in spans.items():
                axes.broken_barh(
                    items, (0, 1), transform=axes.get_xaxis_transform(), color=COLOURS[kind], lw=0
                )
            axes.ignore_existing_data_limits = True
        start_s = self.emg.start_s
        rows[-1].set(xlim=(start_s, start_s + self.summary.duration_s), xlabel="Time (s)")
        return figure, rows

    def _setting(self, name: str) -> float:
        value = self.summary.settings[name]
        assert isinstance(value, int | float)
        return value


def _line(axes: Axes, time_s: Floats, values: Floats, colour: str, width: float) -> None:
    """A long signal is drawn by the extremes of each column, so that no peak or gap is lost."""
    if len(values) > 4 * _COLUMNS:
        starts = np.arange(0, len(values), len(values) // _COLUMNS)
        extremes = np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts)
        time_s, values = time_s[starts].repeat(2), np.column_stack(extremes).ravel()
    axes.plot(time_s, values, color=colour, linewidth=width)


def _guides(axes: Axes, levels: dict[str, float]) -> None:
    for label, level in levels.items():
        axes.axhline(level, color=COLOURS["guide"], linewidth=0.7, linestyle=(0, (4, 4)))
        axes.text(
            1.008, level, label, transform=axes.get_yaxis_transform(), va="center",
            color=COLOURS["guide"],
        )  # fmt: skip


def _svg(figure: Figure) -> bytes:
    image = io.BytesIO()
    figure.savefig(image, format="svg", transparent=True, metadata={"Date": None, "Creator": None})
    return image.getvalue()
