"""What all therapies' calibrations share."""

from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from rehab_protocol.base import Count, Model


class Calibration(Model):
    """Plain data, stored with sessions and in calibration files."""

    channels: tuple[Count, ...] = Field(min_length=1)
    """The sensor's channels that it was made from, counted from 0."""
    channel_rest: tuple[float, ...]
    channel_max: tuple[float, ...]
    """Each one's mean rectified amplitude at rest and at full effort, in the sensor's unit.

    They set the scale for the signal checks and the spasm guard.
    """
    channel_hum: tuple[float, ...] = ()
    """Each one's usual mains hum, as RMS."""

    @model_validator(mode="after")
    def _one_for_each_channel(self) -> Self:
        if not len(self.channels) == len(self.channel_rest) == len(self.channel_max):
            raise ValueError("channel_rest and channel_max need one value for each channel")
        if sum(self.channel_max) <= sum(self.channel_rest):
            raise ValueError("channel_max must be above channel_rest")
        return self

    def amplitudes(self, channels: Sequence[int]) -> tuple[float, float]:
        """At rest and at full effort, averaged over some of the channels."""
        kept = [self.channels.index(channel) for channel in channels]
        return (
            sum(self.channel_rest[i] for i in kept) / len(kept),
            sum(self.channel_max[i] for i in kept) / len(kept),
        )

    def with_hum(self, hum: NDArray[np.float64]) -> Self:
        """`hum` has a value for every channel of the sensor."""
        return self.model_copy(update={"channel_hum": tuple(hum[list(self.channels)].tolist())})

    @abstractmethod
    def figures(self) -> dict[str, float]:
        """The numbers that a therapist would follow from day to day, by the spec's `figures`."""


class Cue(NamedTuple):
    name: str
    duration_s: float


Progress = Callable[[float], None]
Fit = Callable[[Progress], Calibration]
"""Work too slow for the control loop. It is pickled to another process and run there, reports
progress from 0 to 1, and may raise CalibrationError."""


@dataclass(frozen=True, eq=False)
class Take:
    """One recording to calibrate from. Everything has a row for each EMG sample; gaps are NaN."""

    samples: NDArray[np.float32]
    angles: Mapping[str, NDArray[np.float64]] = field(default_factory=dict)
    """By column name, in the column's own unit and sign."""
    torque: NDArray[np.float64] | None = None
    labels: NDArray[np.str_] | None = None
    """As written, in lower case; empty where there is none."""
