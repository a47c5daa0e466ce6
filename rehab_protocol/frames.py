"""The live picture of a session. Frames are for watching and may be dropped."""

from typing import Literal

from pydantic import SerializeAsAny

from rehab_protocol.base import Model, Name, Sentence
from rehab_protocol.commands import Action
from rehab_protocol.devices import JointLimits, SensorHealth
from rehab_protocol.events import BlockResult
from rehab_protocol.therapies.base import Side, TaskView

Phase = Literal["setup", "calibrating", "ready", "playing", "resting", "rating", "finished"]
Quality = Literal["waiting", "good", "missing", "flat", "clipping", "hum", "noisy"]


class ChannelView(Model):
    quality: Quality
    level: float
    """Mean rectified amplitude of the last tenth of a second, in the sensor's unit."""
    used: bool = True
    """False once the channel is left out of the control signal."""


class Countdown(Model):
    cue: Name
    """The therapy's own cue, or `rest` between blocks.

    While a model is fitted it is `fitting`, and the times are shares of the work.
    """
    remaining_s: float
    total_s: float


class StopView(Model):
    reason: Name
    message: Sentence
    returning: bool = False
    """The limb is on its slow way back to rest."""
    final: bool = False
    """The session cannot be resumed."""


class PendingChange(Model):
    """A prescription that waits for the patient's consent."""

    version: int
    changes: tuple[Sentence, ...]


class Frame(Model):
    time_s: float
    phase: Phase
    actions: tuple[Action, ...]
    exercise: int
    exercises: int
    therapy: Name
    side: Side
    block: int
    """The block being played or, between blocks, the next one. From 1."""
    blocks: int
    prescription_version: int
    limits: tuple[JointLimits, ...]
    angles_deg: dict[Name, float] = {}
    """Each of those joints as measured, once known."""
    channels: tuple[ChannelView, ...]
    emg: tuple[tuple[float, ...], ...]
    """Conditioned samples since the last frame, a row each, thinned to at most 200 a second."""
    traces: dict[Name, float]
    """By the therapy's trace keys. One that is not known yet is left out."""
    sensor: SensorHealth = SensorHealth()
    countdown: Countdown | None = None
    advice: Sentence | None = None
    """In `setup`: why the last calibration was refused, and what to try."""
    warning: Sentence | None = None
    stop: StopView | None = None
    pending: PendingChange | None = None
    task: SerializeAsAny[TaskView] | None = None
    """Present while `playing`."""
    results: tuple[BlockResult, ...] = ()
    """The finished blocks. Empty while `playing`, to keep frames small."""
    totals: dict[Name, dict[Name, float]] = {}
    """The same blocks combined, by therapy."""
