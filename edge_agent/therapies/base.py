"""What the engine asks of a therapy."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Generic, Literal, NamedTuple, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from rehab_protocol.base import Count, Model
from rehab_protocol.devices import JointLimits, SensorInfo
from rehab_protocol.therapies.base import Settings
from rehab_protocol.therapies.knee_game import BirdView

S = TypeVar("S", bound=Settings)


class Calibration(Model):
    """Plain data, stored with sessions and in calibration files."""

    channels: tuple[Count, ...] = Field(min_length=1)
    """The sensor's channels that it was made from, counted from 0."""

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

    @abstractmethod
    def calibrator(self, channels: tuple[int, ...]) -> Calibrator: ...

    @abstractmethod
    def calibrate_from(self, recordings: Sequence[NDArray[np.float32]]) -> Calibration:
        """Calibrates without cues from whole recordings, each samples by channels."""

    @abstractmethod
    def read_calibration(self, data: Mapping[str, Any]) -> Calibration:
        """Raises pydantic's ValidationError."""

    @abstractmethod
    def use(self, calibration: Calibration) -> None: ...

    @abstractmethod
    def works_with(self, channels: tuple[int, ...]) -> bool:
        """Whether these of the calibrated channels are enough to go on."""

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
