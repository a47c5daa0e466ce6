"""What the engine asks of a therapy."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, ClassVar, Generic, Literal, NamedTuple, Protocol, Self, TypeVar

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from edge_agent.errors import CalibrationError
from edge_agent.signals.hum import HumMeter
from rehab_protocol.base import Count, Model
from rehab_protocol.devices import JointLimits, SensorInfo
from rehab_protocol.therapies.base import EmgSettings
from rehab_protocol.therapies.knee_game import BirdView

S = TypeVar("S", bound=EmgSettings)


class Calibration(Model):
    """Plain data, stored with sessions and in calibration files."""

    channels: tuple[Count, ...] = Field(min_length=1)
    """The sensor's channels that it was made from, counted from 0."""
    channel_rest: tuple[float, ...]
    channel_max: tuple[float, ...]
    """Each one's mean rectified amplitude at rest and at full effort, in the sensor's unit."""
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
        """The numbers that a therapist would follow from day to day."""


class Cue(NamedTuple):
    name: str
    duration_s: float


class Calibrator(Protocol):
    """Gathers a guided calibration tick by tick, so that finishing never stalls the loop."""

    def add(self, cue: str, conditioned: NDArray[np.float64]) -> None: ...

    def finish(self) -> Calibration:
        """Raises CalibrationError, with advice for the patient."""


class Task(Protocol):
    """One block of play."""

    @property
    def waiting(self) -> bool:
        """The task waits for the patient to go on. That time does not count as active."""

    @property
    def over(self) -> bool: ...

    def proceed(self) -> None: ...

    def pause(self) -> None: ...

    def step(self, dt_s: float, angle_deg: Sequence[float]) -> bool:
        """True to buzz the sensor."""

    def view(self) -> BirdView: ...

    def metrics(self) -> dict[str, float]: ...


class Therapy(ABC, Generic[S]):
    """One exercise's way from muscle signals to goals for its joints.

    `limits` are those in force, which may be narrower than the settings' own while a change
    waits for the patient's consent.
    """

    cues: ClassVar[tuple[Cue, ...]]

    def __init__(
        self, settings: S, limits: tuple[JointLimits, ...], sensor: SensorInfo, seed: int
    ) -> None:
        self.settings = settings
        self.limits = limits
        self.sensor = sensor
        self.seed = seed

    @property
    def controller(self) -> Literal["default", "pd"]:
        return "default"

    def retune(self, settings: S, limits: tuple[JointLimits, ...]) -> None:
        self.settings = settings
        self.limits = limits

    def working_channels(self, sound: Iterable[int]) -> tuple[int, ...]:
        """Those of the sound channels that may drive the limb. Raises CalibrationError."""
        antagonists, count = self.settings.antagonists(), len(self.sensor.channels)
        channels = tuple(sorted(set(sound).difference(antagonists)))
        if max(antagonists, default=0) >= count or len(set(antagonists)) == count:
            raise CalibrationError(
                f"The plan's antagonist channels do not fit this sensor, which has {count}. "
                "The therapist needs to change them."
            )
        if not channels:
            raise CalibrationError("Every channel over the working muscle is flat or empty.")
        return channels

    def calibrate_from(self, recordings: Sequence[NDArray[np.float32]]) -> Calibration:
        """Calibrates without cues from whole recordings, each samples by channels."""
        joined = np.concatenate(recordings)
        finite = [column[np.isfinite(column)] for column in joined.T]
        sound = [c for c, v in enumerate(finite) if 2 * len(v) > len(joined) and np.ptp(v) > 0]
        calibration = self.find_calibration(recordings, self.working_channels(sound))
        return calibration.with_hum(HumMeter(self.sensor).usual(joined))

    @abstractmethod
    def calibrator(self, channels: tuple[int, ...]) -> Calibrator: ...

    @abstractmethod
    def find_calibration(
        self, recordings: Sequence[NDArray[np.float32]], channels: tuple[int, ...]
    ) -> Calibration: ...

    @abstractmethod
    def read_calibration(self, data: Mapping[str, Any]) -> Calibration:
        """Raises pydantic's ValidationError."""

    @abstractmethod
    def use(self, calibration: Calibration) -> None: ...

    @abstractmethod
    def sense(
        self, conditioned: NDArray[np.float64], channels: tuple[int, ...], dt_s: float
    ) -> None:
        """Updates the estimates from the named channels. Called every tick once calibrated."""

    @abstractmethod
    def goal_deg(self) -> tuple[float, ...]: ...

    @abstractmethod
    def rest_deg(self) -> tuple[float, ...]: ...

    @abstractmethod
    def traces(self, target_deg: Sequence[float], angle_deg: Sequence[float]) -> dict[str, float]:
        """Every trace that the therapy's spec lists; NaN where it is not known yet."""

    @abstractmethod
    def new_task(self) -> Task: ...
