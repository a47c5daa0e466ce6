"""A replay as one self-contained page."""

from base64 import b64encode
from importlib.resources import files

from jinja2 import Environment, StrictUndefined

from edge_agent.recordings.exercise import Exercise
from edge_agent.recordings.model import Channel
from edge_agent.recordings.playback import Trace
from edge_agent.recordings.plots import COLOURS, MAX_LANES, Plots
from edge_agent.recordings.selection import Emg
from edge_agent.recordings.summary import Summary


def render_report(
    emg: Emg, exercise: Exercise, trace: Trace, summary: Summary, measured: Channel | None
) -> str:
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    source = files(__package__).joinpath("report.html.jinja").read_text(encoding="utf-8")
    plots = Plots(emg, trace, summary).draw(measured)
    return environment.from_string(source).render(
        summary=summary,
        spec=exercise.spec,
        figures=summary.calibration.parse(exercise.therapy(emg.info)).figures(),
        measured=measured,
        colours=COLOURS,
        max_lanes=MAX_LANES,
        plots={name: b64encode(svg).decode() for name, svg in plots.items()},
        metrics=[
            (metric.label, _amount(summary.metrics[metric.key], metric.unit, metric.decimals))
            for metric in exercise.spec.metrics
            if metric.key in summary.metrics
        ],
    )


def _amount(value: float, unit: str, decimals: int) -> str:
    number = f"{value * 100 if unit == '%' else value:.{decimals}f}"
    return number + unit if unit in ("%", "°") else f"{number} {unit}"
