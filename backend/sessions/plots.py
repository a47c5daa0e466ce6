"""Thins a session's signals for a plot, with only a few chunks in memory at a time."""

import math
from collections import defaultdict

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import select
from sqlalchemy.orm import Session

from backend.sessions.schemas import EmgSeries, SignalsView
from backend.tables import ChunkRow, SessionRow
from rehab_protocol.record import SessionHeader, Signals

MAX_DELAY_S = 0.15  # a radio delivers in bursts; samples later than this follow a real gap
MAX_TICK_GAP_S = 0.1  # ticks further apart than this were a stall, which is worth seeing
MAX_TRACES = 64

Times = NDArray[np.float64]


class _Extremes:
    """The lowest and highest value of one series in each stretch of time."""

    def __init__(self, stretches: int) -> None:
        self._low = np.full(stretches, np.nan, np.float32)
        self._high = self._low.copy()

    def add(self, stretch: NDArray[np.intp], values: NDArray[np.float32]) -> None:
        keep = (stretch >= 0) & (stretch < len(self._low)) & np.isfinite(values)
        stretch, values = stretch[keep], values[keep]
        np.fmin.at(self._low, stretch, values)
        np.fmax.at(self._high, stretch, values)

    def points(self) -> list[float | None]:
        # High before low on the way down, or a smooth fall would be drawn as a saw.
        middle = self._low / 2 + self._high / 2
        falling = np.gradient(middle) < 0 if len(middle) > 1 else np.array([False])
        pairs = np.stack([self._low, self._high], axis=1)
        pairs[falling] = pairs[falling, ::-1]
        # Going through text keeps a float32's few digits.
        return [None if text == "nan" else float(text) for text in pairs.ravel().astype(str)]


class _SampleClock:
    """Spaces samples at the sensor's rate, and keeps them near the tick that they arrived in."""

    def __init__(self, rate_hz: float) -> None:
        self._rate_hz = rate_hz
        self._last_s = -math.inf

    def times(self, signals: Signals) -> Times:
        arrived = signals.sample_counts > 0
        counts = signals.sample_counts[arrived].astype(np.intp)
        if not len(counts):
            return np.empty(0)
        # For each burst, the time of the sample before this chunk's first, had none been late.
        origins_s = signals.time_s[arrived] - np.cumsum(counts) / self._rate_hz
        if np.abs(origins_s - self._last_s).max() <= MAX_DELAY_S:
            origins_s[:] = self._last_s
        else:
            for index, origin_s in enumerate(origins_s):
                if abs(origin_s - self._last_s) > MAX_DELAY_S:
                    self._last_s = origin_s
                origins_s[index] = self._last_s
        steps_s = np.arange(1, len(signals.samples) + 1) / self._rate_hz
        times_s: Times = np.repeat(origins_s, counts) + steps_s
        self._last_s = times_s[-1]
        return times_s


class _Bridges:
    """Points on the line between two ticks, for the stretches that a late tick left empty."""

    def __init__(self, width_s: float) -> None:
        self._step_s = width_s / 2
        self._next_seq = -1
        self._last_s = 0.0
        self._last: dict[str, float] = {}

    def span(self, seq: int, signals: Signals) -> tuple[Times, dict[str, NDArray[np.float32]]]:
        if not len(signals.time_s):
            return np.empty(0), {}
        if seq != self._next_seq:  # a missing chunk is a gap, however short
            self._last_s, self._last = signals.time_s[0], {}
        ticks_s = np.append(self._last_s, signals.time_s)
        gaps_s = np.diff(ticks_s)
        late = np.flatnonzero((gaps_s > 2 * self._step_s) & (gaps_s <= MAX_TICK_GAP_S))
        steps = [np.arange(ticks_s[i], ticks_s[i + 1], self._step_s)[1:] for i in late]
        times_s = np.concatenate([np.empty(0), *steps])
        traces = {  # beside an unknown value, the line is unknown too
            key: np.interp(times_s, ticks_s, np.append(self._last.get(key, np.nan), values))
            for key, values in signals.traces.items()
        }
        self._next_seq, self._last_s = seq + 1, ticks_s[-1]
        self._last = {key: values[-1] for key, values in signals.traces.items()}
        return times_s, {key: values.astype(np.float32) for key, values in traces.items()}


def thin(
    db: Session, row: SessionRow, start_s: float, end_s: float | None, points: int
) -> SignalsView:
    header = SessionHeader.model_validate(row.header)
    sensor = header.sensor
    end_s = max(start_s, row.duration_s if end_s is None else min(end_s, row.duration_s))
    # A stretch spans two periods or more, so that steady samples leave none empty.
    most = math.floor((end_s - start_s) * min(header.tick_hz, sensor.rate_hz) / 2)
    stretches = min(points // 2, most)
    if not stretches:
        empty = [EmgSeries(name=name, unit=sensor.unit, values=[]) for name in sensor.channels]
        return SignalsView(start_s=start_s, end_s=end_s, time_s=[], traces={}, emg=empty)
    width_s = (end_s - start_s) / stretches

    def stretch_of(times_s: Times) -> NDArray[np.intp]:
        stretch = np.floor(np.clip((times_s - start_s) / width_s, -1, stretches)).astype(np.intp)
        return np.where(times_s == end_s, stretches - 1, stretch)

    traces: dict[str, _Extremes] = defaultdict(lambda: _Extremes(stretches))
    emg = [_Extremes(stretches) for _ in sensor.channels]
    clock = _SampleClock(sensor.rate_hz)
    bridges = _Bridges(width_s)
    chunks = select(ChunkRow.seq, ChunkRow.signals).where(
        ChunkRow.session_id == row.id,
        ChunkRow.end_s >= start_s - MAX_DELAY_S,
        ChunkRow.start_s <= end_s + MAX_DELAY_S,
    )
    for seq, encoded in db.execute(chunks.order_by(ChunkRow.seq).execution_options(yield_per=8)):
        if not encoded:
            continue
        signals = Signals.decode(encoded)
        for times_s, series in ((signals.time_s, signals.traces), bridges.span(seq, signals)):
            ticks = stretch_of(times_s)
            for key, values in series.items():
                if key in traces or len(traces) < MAX_TRACES:
                    traces[key].add(ticks, values)
        samples = stretch_of(clock.times(signals))
        for channel, column in zip(emg, signals.samples.T, strict=False):
            channel.add(samples, column)

    return SignalsView(
        start_s=start_s,
        end_s=end_s,
        time_s=np.round(start_s + (np.arange(2 * stretches) + 0.5) * width_s / 2, 5).tolist(),
        traces={key: trace.points() for key, trace in traces.items()},
        emg=[
            EmgSeries(name=name, unit=sensor.unit, values=channel.points())
            for name, channel in zip(sensor.channels, emg, strict=True)
        ],
    )
