"""The record of a session: a header, then numbered chunks of about one second."""

import zlib
from collections.abc import Sized
from dataclasses import dataclass
from typing import Literal
from uuid import UUID

import msgpack
import numpy as np
from numpy.typing import NDArray
from pydantic import AwareDatetime, Field, TypeAdapter

from rehab_protocol.base import Count, Model, Name, Seconds
from rehab_protocol.commands import Command
from rehab_protocol.devices import ActuatorInfo, JointLimits, SensorInfo, Source
from rehab_protocol.events import Event
from rehab_protocol.prescription import Prescription

SIGNALS_FORMAT = 1
MAX_SIGNALS_BYTES = 16 * 2**20  # after decompression; 256 channels at 4 kHz take 4 MB a second

_COMMANDS: TypeAdapter[list[tuple[int, Command]]] = TypeAdapter(list[tuple[int, Command]])


class SessionHeader(Model):
    """With the chunks' inputs, all that is needed to run the session again."""

    format: Literal[1] = 1
    id: UUID
    started_at: AwareDatetime
    """The wall-clock time of the session's `time_s` 0."""
    agent_version: Name
    seed: Count
    tick_hz: float = Field(gt=0, le=10_000)
    sensor: SensorInfo
    actuator: ActuatorInfo
    prescription: Prescription
    agreed_limits: dict[Name, tuple[JointLimits, ...]] = {}
    """By exercise, the range and speed that the patient had agreed to before this session."""

    @property
    def source(self) -> Source:
        """A session counts as `device` only where a real muscle drove nothing simulated."""
        if self.sensor.source == "device" and self.actuator.kind == "simulated":
            return "simulated"
        return self.sensor.source


class Chunk(Model):
    """The last chunk of a session holds its `ended` event."""

    session_id: UUID
    seq: Count
    """From 0, without gaps."""
    start_s: Seconds
    end_s: Seconds
    events: tuple[Event, ...] = ()
    signals: bytes = b""
    """An encoded `Signals`; empty in a chunk that holds only events."""


class DamagedSignalsError(ValueError):
    """The bytes are not a whole `Signals`."""


@dataclass(frozen=True)
class Signals:
    """Every input and output of a run of control ticks."""

    time_s: NDArray[np.float64]
    sample_counts: NDArray[np.uint32]
    """How many rows of `samples` arrived in each tick."""
    samples: NDArray[np.float32]
    """As the sensor gave them, one column a channel."""
    feedback: dict[str, NDArray[np.float64]]
    """The actuator's report in each tick, such as `knee.angle_deg`; NaN where none came."""
    traces: dict[str, NDArray[np.float32]]
    """The step's outputs: the therapy's traces and more; NaN where not known."""
    commands: list[tuple[int, Command]]
    """Each with the index of the tick that took it."""

    def encode(self) -> bytes:
        body = {
            "time_s": self.time_s.astype("<f8").tobytes(),
            "sample_counts": self.sample_counts.astype("<u4").tobytes(),
            "channels": self.samples.shape[1],
            "samples": self.samples.astype("<f4").tobytes(),
            "feedback": {k: v.astype("<f8").tobytes() for k, v in self.feedback.items()},
            "traces": {k: v.astype("<f4").tobytes() for k, v in self.traces.items()},
            "commands": _COMMANDS.dump_python(self.commands, mode="json"),
        }
        return bytes([SIGNALS_FORMAT]) + zlib.compress(msgpack.packb(body), 3)

    @classmethod
    def decode(cls, data: bytes) -> "Signals":
        if data[:1] != bytes([SIGNALS_FORMAT]):
            raise DamagedSignalsError("The signals are in a format that this release cannot read")
        try:
            inflater = zlib.decompressobj()
            packed = inflater.decompress(data[1:], MAX_SIGNALS_BYTES)
            if not inflater.eof:
                raise ValueError("cut short or too large")
            body = msgpack.unpackb(packed)
            if body["channels"] < 1:
                raise ValueError("no channels")
            signals = cls(
                time_s=np.frombuffer(body["time_s"], "<f8"),
                sample_counts=np.frombuffer(body["sample_counts"], "<u4"),
                samples=np.frombuffer(body["samples"], "<f4").reshape(-1, body["channels"]),
                feedback={k: np.frombuffer(v, "<f8") for k, v in body["feedback"].items()},
                traces={k: np.frombuffer(v, "<f4") for k, v in body["traces"].items()},
                commands=_COMMANDS.validate_python(body["commands"]),
            )
            signals._check()
        except (zlib.error, ValueError, KeyError, TypeError, AttributeError) as error:
            raise DamagedSignalsError(f"The signals are damaged: {error}") from error
        return signals

    def _check(self) -> None:
        ticks = len(self.time_s)
        columns: list[Sized] = [self.sample_counts, *self.feedback.values(), *self.traces.values()]
        if any(len(column) != ticks for column in columns):
            raise ValueError("columns differ in length")
        if self.sample_counts.sum() != len(self.samples):
            raise ValueError("the sample counts do not add up")
        if not np.isfinite(self.time_s).all():
            raise ValueError("a time is not finite")
        if any(not 0 <= tick < ticks for tick, _ in self.commands):
            raise ValueError("a command lies outside the chunk")
