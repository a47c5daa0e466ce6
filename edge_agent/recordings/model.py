"""A recording in memory, whatever file it came from."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from edge_agent.errors import AgentError

Floats = NDArray[np.float64]


class RecordingError(AgentError):
    """A recording cannot be read, or cannot be used as asked."""


@dataclass(frozen=True, eq=False)
class Channel:
    name: str
    unit: str
    """Empty where the file does not say."""
    rate_hz: float
    start_s: float
    """The time of the first sample, on the recording's clock."""
    values: Floats
    """Evenly spaced. A missing sample is NaN."""

    @property
    def times_s(self) -> Floats:
        return self.start_s + np.arange(len(self.values), dtype=np.float64) / self.rate_hz

    @property
    def duration_s(self) -> float:
        return len(self.values) / self.rate_hz

    @property
    def missing(self) -> int:
        return int(np.isnan(self.values).sum())


@dataclass(frozen=True, eq=False)
class Labels:
    """A column of text, such as the cued gesture."""

    name: str
    rate_hz: float
    start_s: float
    values: tuple[str, ...]
    """One for each sample. A missing one is empty."""


@dataclass(frozen=True, eq=False)
class Recording:
    name: str
    format: str
    channels: tuple[Channel, ...]
    labels: tuple[Labels, ...] = ()
    notes: tuple[str, ...] = ()
    """All that the reader assumed, left out or found missing."""


def quote(text: str) -> str:
    """A user's text, short and printable enough for a message."""
    return repr(text if len(text) <= 60 else text[:59] + "…")
