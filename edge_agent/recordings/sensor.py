"""A recording as the sensor of a live session."""

from collections import Counter
from itertools import pairwise
from os import PathLike

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from edge_agent.devices.base import Sensor
from edge_agent.recordings.formats import read_recording
from edge_agent.recordings.measured import with_measured
from edge_agent.recordings.model import RecordingError
from edge_agent.recordings.selection import Choice, Emg, as_emg, choose_emg
from edge_agent.signals.conditioning import Conditioner
from rehab_protocol.devices import SensorHealth, SensorInfo, SignalKind
from rehab_protocol.frames import Frame

_BIN_S = 0.1
_QUIET_BINS = 5
_STRONG_BINS = 10
_REACTION_S = 1.0  # a label changes before the muscle does
_MAX_BACKLOG_S = 1.0  # like a real sensor's buffer, after the computer has slept

Samples = NDArray[np.float32]


def open_recording_sensor(
    path: str | PathLike[str],
    *,
    emg: str | None = None,
    rate_hz: float | None = None,
    signal: SignalKind | None = None,
) -> Sensor:
    """Reads the whole file at once, so that a bad one is refused before a session starts."""
    recording = read_recording(path, rate_hz=rate_hz)
    choice = Choice(emg=emg, signal=signal)
    signals = as_emg(recording, choose_emg(recording, choice, []), choice, [])
    return RecordingSensor(with_measured(signals, recording, choice))


class RecordingSensor:
    """Plays in a loop, and stands in for the patient during a calibration.

    It answers a cue for rest or effort, or one that its labels name. Through any other it plays on.
    """

    def __init__(self, emg: Emg) -> None:
        quiet, strong = _extremes(emg)
        self._info = emg.info
        self._whole = emg.samples
        self._for_cue = {"relax": quiet, "rest": quiet, "get_ready": quiet, "effort": strong}
        self._for_cue |= _labelled(emg)
        self._cue = ""
        self._positions: Counter[str] = Counter()
        self._sent: int | None = None

    def open(self) -> SensorInfo:
        self._cue, self._positions, self._sent = "", Counter(), None
        return self._info

    def read(self, now_s: float) -> Samples:
        due = int(now_s * self._info.rate_hz + 1e-6)
        count = 0 if self._sent is None else max(due - self._sent, 0)
        count = min(count, round(_MAX_BACKLOG_S * self._info.rate_hz))
        self._sent = max(due, self._sent or 0)
        stretch = self._cue if self._cue in self._for_cue else ""
        playing = self._for_cue.get(stretch, self._whole)
        rows = (self._positions[stretch] + np.arange(count)) % len(playing)
        self._positions[stretch] += count
        return playing[rows]

    def health(self) -> SensorHealth:
        return SensorHealth()

    def buzz(self) -> None:
        """A file has no motor."""

    def observe(self, frame: Frame) -> None:
        cue = frame.countdown.cue if frame.countdown else ""
        if self._cue and not cue:
            self._positions.clear()
        self._cue = cue

    def close(self) -> None:
        """The file is not held open."""


def _extremes(emg: Emg) -> tuple[Samples, Samples]:
    """The quietest and the strongest stretch."""
    size = round(_BIN_S * emg.info.rate_hz)
    bins = len(emg.samples) // size
    shape = (bins, size, len(emg.info.channels))
    raw = emg.samples[: bins * size].reshape(shape)
    conditioned = Conditioner(emg.info).process(emg.samples[: bins * size]).reshape(shape)
    alive = np.asarray(np.isfinite(raw).all(axis=1))
    if emg.info.signal == "raw":  # a dropout would pass for perfect rest
        alive &= np.ptp(raw, axis=1) > 0
    working = alive.sum(axis=0) > bins / 2
    sound = alive[:, working].all(axis=1) & working.any()
    if bins < 2 * _STRONG_BINS or not sliding_window_view(sound, _STRONG_BINS).all(axis=1).any():
        raise RecordingError(
            f"{emg.info.name} is too short, flat or full of gaps to stand in for a sensor. "
            "It needs a second of rest and a second of effort."
        )
    level = np.where(sound, np.abs(conditioned).mean(axis=(1, 2)), np.nan)
    quiet = int(np.nanargmin(sliding_window_view(level, _QUIET_BINS).max(axis=1)))
    strong = int(np.nanargmax(sliding_window_view(level, _STRONG_BINS).min(axis=1)))

    return (
        _loop(emg.samples[quiet * size : (quiet + _QUIET_BINS) * size]),
        _loop(emg.samples[strong * size : (strong + _STRONG_BINS) * size]),
    )


def _labelled(emg: Emg) -> dict[str, Samples]:
    """For each label, its longest stretch."""
    words = emg.labels.at(emg.times_s) if emg.labels else np.array([""])
    edges = [0, *(np.flatnonzero(words[1:] != words[:-1]) + 1), len(words)]
    skip = round(_REACTION_S * emg.info.rate_hz)
    longest = {
        str(words[start]): (start + skip, end)
        for start, end in sorted(pairwise(edges), key=lambda span: span[1] - span[0])
        if words[start] and end - start >= 1.5 * skip
    }
    return {word: _loop(emg.samples[start:end]) for word, (start, end) in longest.items()}


def _loop(stretch: Samples) -> Samples:
    """There and back, so that it repeats without a jump."""
    return np.concatenate([stretch, stretch[::-1]])
