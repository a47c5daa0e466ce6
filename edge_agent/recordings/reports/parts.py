"""What a report is made of. All text is shown as text.

A colour is a key of `plots.COLOURS`, or written as #rrggbb.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from edge_agent.recordings.model import Floats

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Score(NamedTuple):
    key: str
    label: str
    value: float
    unit: str = ""
    """`%` marks a fraction that is shown as a percentage."""
    decimals: int = 1


class Line(NamedTuple):
    label: str
    time_s: Floats
    values: Floats
    colour: str = "signal"
    width: float = 1.3


class Shade(NamedTuple):
    label: str
    spans_s: Sequence[tuple[float, float]]
    """Each one's start and end."""
    colour: str = "effort"


@dataclass(frozen=True)
class Plot:
    """Lines on the page's common time axis."""

    title: str
    lines: Sequence[Line]
    text: str = ""
    axis: str = ""
    guides: Mapping[str, float] = field(default_factory=dict)
    """Dashed levels, by their labels."""
    limits: tuple[float, float] | None = None
    inverted: bool = False
    percent: bool = False
    states: Sequence[str] = ()
    """Words for the values 0, 1, 2 and so on."""
    height_in: float = 1.8


@dataclass(frozen=True)
class Picture:
    """Anything else, such as a compass plot, drawn on an empty figure 11 inches wide."""

    title: str
    draw: Callable[["Figure"], None]
    text: str = ""
    height_in: float = 3.5


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    text: str = ""
    empty: str = "None."
    """Shown where there are no rows."""
    scored: bool = False
    """It holds scores, so it is marked where the calibration came from this same recording."""


def amount(value: float, unit: str, decimals: int | None) -> str:
    """Without `decimals`, as many as it takes."""
    number = format(
        value * 100 if unit == "%" else value, "g" if decimals is None else f".{decimals}f"
    )
    return number + unit if unit[:1] in ("%", "°") else f"{number} {unit}".strip()
