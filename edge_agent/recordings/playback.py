"""Runs the live step over a recording, against the simulated exoskeleton."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from edge_agent.devices.simulated.exoskeleton import SimulatedExoskeleton
from edge_agent.errors import AgentError
from edge_agent.recordings.calibration import CalibrationFile
from edge_agent.recordings.exercise import Exercise
from edge_agent.recordings.model import Channel, Floats
from edge_agent.recordings.selection import Emg
from edge_agent.session.engine import TICK_HZ, Engine
from edge_agent.therapies.base import Task
from edge_agent.therapies.calibration import Progress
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
    task: Task | None = None
    """The therapy's `replay_task`, as it ended; the latest one, where one was over early."""

    def spans_s(self, flags: NDArray[np.bool_]) -> list[tuple[float, float]]:
        """The start and end of each stretch of ticks that is true."""
        return [(self.time_s[start], self.time_s[end - 1]) for start, end in runs(flags)]


def play(
    emg: Emg,
    exercise: Exercise,
    calibration: CalibrationFile | None,
    progress: Progress = lambda _: None,
    limb: Sequence[Channel] = (),
) -> Trace:
    """A tick sees only the samples up to its own time. `limb` has an angle for each joint."""
    therapy = exercise.therapy(emg.info)
    rest_deg = {each.joint: a for each, a in zip(therapy.limits, therapy.rest_deg(), strict=True)}
    device = SimulatedExoskeleton(rest_deg, start_deg=rest_deg)
    try:
        engine = Engine(emg.info, device.info, therapy)
    except ValueError as error:
        raise AgentError(f"The simulated exoskeleton cannot do that: {error}.") from None
    if calibration:
        engine.calibrate(calibration.parse(therapy))
    calibrated = engine.muscles.calibration.channels if engine.muscles.calibration else ()
    engine.mode = "follow"
    task = therapy.replay_task()

    per_tick = emg.info.rate_hz / TICK_HZ
    ticks = int((len(emg.samples) - 1) / per_tick + 1e-6) + 1
    time_s = emg.start_s + np.arange(ticks, dtype=np.float64) / TICK_HZ
    limb_deg = [_held(angle, time_s) for angle in limb]
    columns: dict[str, Floats] = defaultdict(lambda: np.full(ticks, math.nan))
    reasons = np.full(ticks, "", dtype=object)
    dropped = np.zeros(len(emg.info.channels))
    taken = 0
    for tick in range(ticks):
        if tick % TICK_HZ == 0:
            progress(tick / ticks)
        due = int(tick * per_tick + 1e-6) + 1
        # The engine reports a fault until the signal has been good for a second.
        if engine.gate.stop_reason and not engine.fault:
            engine.gate.resume()
        feedback, own_deg = device.read(tick / TICK_HZ), tuple([deg[tick] for deg in limb_deg])
        if command := engine.step(1 / TICK_HZ, emg.samples[taken:due], feedback, own_deg):
            device.write(command)
        taken = due
        if task:
            task = _keep_going(task, engine)
        for key, value in engine.traces().items():
            columns[key][tick] = value
        if engine.gate.stop_reason:
            reasons[tick] = engine.gate.stop_reason
        elif engine.muscles.used != calibrated:
            dropped[[c for c in calibrated if c not in engine.muscles.used]] += 1 / TICK_HZ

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
    return Trace(time_s, reasons == "", dict(columns), stops, dropped_s, task)


def _keep_going(task: Task, engine: Engine) -> Task | None:
    """Stands in for a patient who goes on as soon as they may."""
    if task.over:
        return engine.therapy.replay_task()
    if engine.gate.stop_reason and not task.waiting:
        task.pause()
    elif task.waiting and not engine.gate.stop_reason:
        task.proceed()
    if math.isfinite(sum(engine.angle_deg)):
        task.step(1 / TICK_HZ, engine.angle_deg)
    return task


def _held(channel: Channel, time_s: Floats) -> list[float]:
    """Keeps the last value through a gap. NaN until the first."""
    known = ~np.isnan(channel.values)
    seen = np.searchsorted(channel.times_s[known], time_s + 1e-3 / channel.rate_hz, side="right")
    return list(map(float, np.append(np.nan, channel.values[known])[seen]))


def runs(flags: NDArray[np.bool_]) -> list[tuple[int, int]]:
    """The start and the exclusive end of each stretch that is true."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))
