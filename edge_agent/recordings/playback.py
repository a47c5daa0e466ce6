"""Runs the live step over a recording, against the simulated exoskeleton."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from edge_agent.devices.simulated.exoskeleton import SimulatedExoskeleton
from edge_agent.errors import AgentError
from edge_agent.recordings.calibration import CalibrationFile
from edge_agent.recordings.exercise import Exercise
from edge_agent.recordings.model import Floats
from edge_agent.recordings.selection import Emg
from edge_agent.session.engine import TICK_HZ, Engine
from rehab_protocol.base import Model
from rehab_protocol.stops import stop_reason


class Stop(Model):
    start_s: float
    end_s: float
    reason: str
    message: str


@dataclass(frozen=True, eq=False)
class Trace:
    """A value for each control tick."""

    time_s: Floats
    active: NDArray[np.bool_]
    columns: dict[str, Floats]
    stops: tuple[Stop, ...]
    dropped_s: dict[str, float]
    """How long each channel that failed was left out while the others went on."""


def play(
    emg: Emg,
    exercise: Exercise,
    calibration: CalibrationFile,
    progress: Callable[[range], Iterable[int]] = iter,
) -> Trace:
    """A tick sees only the samples up to its own time."""
    therapy = exercise.therapy(emg.info)
    rest_deg = {each.joint: a for each, a in zip(therapy.limits, therapy.rest_deg(), strict=True)}
    device = SimulatedExoskeleton(rest_deg, start_deg=rest_deg)
    try:
        engine = Engine(emg.info, device.info, therapy)
    except ValueError as error:
        raise AgentError(f"The simulated exoskeleton cannot do that: {error}.") from None
    parsed = calibration.parse(therapy)
    engine.calibrate(parsed)
    engine.mode = "follow"

    per_tick = emg.info.rate_hz / TICK_HZ
    ticks = int((len(emg.samples) - 1) / per_tick + 1e-6) + 1
    columns = {trace.key: np.empty(ticks) for trace in exercise.spec.traces}
    reasons = np.full(ticks, "", dtype=object)
    dropped = np.zeros(len(emg.info.channels))
    taken = 0
    for tick in progress(range(ticks)):
        due = int(tick * per_tick + 1e-6) + 1
        # The engine reports a fault until the signal has been good for a second.
        if engine.gate.stop_reason and not engine.fault:
            engine.gate.resume()
        if command := engine.step(1 / TICK_HZ, emg.samples[taken:due], device.read(tick / TICK_HZ)):
            device.write(command)
        taken = due
        for key, value in engine.traces().items():
            columns[key][tick] = value
        if engine.gate.stop_reason:
            reasons[tick] = engine.gate.stop_reason
        elif engine.muscles.used != parsed.channels:
            dropped[[c for c in parsed.channels if c not in engine.muscles.used]] += 1 / TICK_HZ

    time_s = emg.start_s + np.arange(ticks, dtype=np.float64) / TICK_HZ
    stops = tuple(
        Stop(
            start_s=round(time_s[start], 6),
            end_s=round(time_s[min(end, ticks - 1)], 6),
            reason=reasons[start],
            message=stop_reason(reasons[start]).message,
        )
        for start, end in runs(reasons != "")
    )
    dropped_s = {name: s for name, s in zip(emg.info.channels, dropped.tolist(), strict=True) if s}
    return Trace(time_s, reasons == "", columns, stops, dropped_s)


def runs(flags: NDArray[np.bool_]) -> list[tuple[int, int]]:
    """The start and the exclusive end of each stretch that is true."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))
