"""Works out what a serial sensor sends from a second or two of it."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from rehab_protocol.devices import SignalKind

_CLOCK_LABEL = re.compile(
    r"(t|ts|time|timestamp|millis|micros|ms|us|i|n|idx|index|seq|counter)(_[mu]?s)?", re.IGNORECASE
)
_FULL_SCALES = (5, 1023, 4095, 16383, 65535)  # volts, then converters of 10 to 16 bits
_SLOWEST_RAW_HZ = 190  # raw EMG needs about 200 Hz at the least
_BLOCK_S = 0.05  # raw EMG averages out over this long, and an envelope does not


def measure_rate_hz(arrivals: Sequence[tuple[float, int]]) -> float:
    """From pairs of a time in seconds and the number of lines received by then.

    USB and a busy computer only ever delay lines, so the promptest arrivals lie on the upper
    hull of these points. The rate is the slope of that hull at half time.
    """
    hull: list[tuple[float, int]] = []
    for time_s, count in arrivals:
        while len(hull) > 1:
            (t0, n0), (t1, n1) = hull[-2:]
            if (n1 - n0) * (time_s - t0) > (count - n0) * (t1 - t0):
                break
            hull.pop()
        hull.append((time_s, count))
    for (t0, n0), (t1, n1) in pairwise(hull):
        if t0 <= (hull[0][0] + hull[-1][0]) / 2 < t1:
            return (n1 - n0) / (t1 - t0)
    return 0.0


def muscle_columns(rows: NDArray[np.float64], labels: Sequence[str]) -> list[int]:
    """Every column but those that count samples or time."""
    return [
        column
        for column, label in enumerate(labels)
        if not _CLOCK_LABEL.fullmatch(label) and not _counts(rows[:, column], len(labels) == 1)
    ]


def _counts(values: NDArray[np.float64], alone: bool) -> bool:
    steps = np.diff(values)
    rises, falls = steps[steps > 0], -steps[steps < 0]
    if len(rises) == 0:
        return False
    if len(falls) == 0 and not alone:
        return True
    only_wraps = 2.5 * len(falls) < len(rises) and np.all(falls > np.ptp(values) * 0.75)
    gains = [part.sum() for part in np.array_split(steps.clip(min=0), 4)]
    return bool(only_wraps and min(gains) > 0.75 * max(gains))


def guess_signal(rows: NDArray[np.float64], rate_hz: float) -> SignalKind:
    """Raw EMG swings quickly about zero or mid-scale. An envelope moves slowly or rests low."""
    signed = (rows < 0).mean(axis=0) > 0.2
    size = max(round(_BLOCK_S * rate_hz), 1)
    blocks = rows[: len(rows) // size * size].reshape(-1, size, rows.shape[1]).mean(axis=1)
    quick = blocks.var(axis=0) < 0.5 * rows.var(axis=0)
    scales = _FULL_SCALES[1:] if np.all(rows == rows.round()) else _FULL_SCALES
    full_scale = next((scale for scale in scales if scale >= rows.max()), rows.max())
    centred = np.median(rows, axis=0) > full_scale / 4
    raw = signed | (quick & centred & (rate_hz >= _SLOWEST_RAW_HZ))
    return "raw" if raw.mean() >= 0.5 else "envelope"
