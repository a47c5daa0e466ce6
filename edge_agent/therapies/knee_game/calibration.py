"""The resting level (the paper's Bias) and the highest level held for a second (its MVE)."""

from collections.abc import Sequence
from typing import Literal, Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from pydantic import model_validator

from edge_agent.errors import CalibrationError
from edge_agent.signals.conditioning import Conditioner
from edge_agent.signals.envelope import make_estimator
from edge_agent.therapies.base import Reading
from edge_agent.therapies.calibration import Calibration, Cue
from rehab_protocol.devices import SensorInfo
from rehab_protocol.therapies.knee_game import KneeGameSettings

CUES = (Cue("relax", 5.0), Cue("get_ready", 2.0), Cue("effort", 5.0))
BIN_S = 0.02
HOLD_S = 1.0
SETTLE_S = 1.0  # the start of the relaxed time, which the filters and the patient need
RESTLESS_SHARE = 0.3  # of the span from rest to effort
QUIETEST_SHARE = 0.1  # of a recording's seconds, taken as its rest


class KneeCalibration(Calibration):
    """Levels are in the sensor's unit."""

    rest_level: float
    max_level: float
    effort_ratio: float

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if self.max_level <= self.rest_level:
            raise ValueError("max_level must be above rest_level")
        return self

    def figures(self) -> dict[str, float]:
        return self.model_dump(include={"rest_level", "max_level", "effort_ratio"})

    def levels_for(self, channels: tuple[int, ...]) -> tuple[float, float]:
        """The resting and maximal level, rescaled for the channels that are left."""
        rest, top = self.amplitudes(channels)
        whole_rest, whole_top = self.amplitudes(self.channels)
        rest_level = self.rest_level * (rest / whole_rest if whole_rest else 1.0)
        span = (self.max_level - self.rest_level) * (top - rest) / (whole_top - whole_rest)
        return rest_level, rest_level + span


class _Bins:
    """Rows of 20 ms: the estimated level, then each channel's mean rectified amplitude."""

    def __init__(
        self, estimator: Literal["default", "kalman"], sensor: SensorInfo, channels: Sequence[int]
    ) -> None:
        self._size = max(round(BIN_S * sensor.rate_hz), 1)
        self.per_s = sensor.rate_hz / self._size
        self._estimator = make_estimator(estimator, sensor)
        self._channels = list(channels)
        self._spare: NDArray[np.float64] = np.empty((0, 1 + len(channels)))

    def add(self, conditioned: NDArray[np.float64]) -> NDArray[np.float64]:
        used = conditioned[:, self._channels]
        fresh = np.column_stack([self._estimator.process(used), np.abs(used)])
        rows = np.concatenate([self._spare, fresh])
        whole = len(rows) // self._size * self._size
        self._spare = rows[whole:]
        bins: NDArray[np.float64] = rows[:whole].reshape(-1, self._size, rows.shape[1]).mean(axis=1)
        return bins


class GuidedCalibrator:
    cues = CUES

    def __init__(
        self, settings: KneeGameSettings, sensor: SensorInfo, channels: tuple[int, ...]
    ) -> None:
        self._settings, self._sensor, self._channels = settings, sensor, channels
        self._bins = _Bins(settings.estimator, sensor, channels)
        self._rows: dict[str, list[NDArray[np.float64]]] = {cue.name: [] for cue in CUES}

    def add(self, cue: str, reading: Reading) -> None:
        if len(bins := self._bins.add(reading.emg)):
            self._rows[cue].append(bins)

    def finish(self) -> KneeCalibration:
        hold, settle = round(HOLD_S * self._bins.per_s), round(SETTLE_S * self._bins.per_s)
        if any(sum(map(len, self._rows[cue])) < settle + hold for cue in ("relax", "effort")):
            raise CalibrationError("The sensor sent too little. Check that it is on and charged.")
        rest = np.concatenate(self._rows["relax"])[settle:]
        effort = _strongest(np.concatenate(self._rows["effort"]), hold)
        calm, tense = np.percentile(rest[:, 0], [10, 80])
        strongest = max(effort[:, 0].min(), tense)
        if tense > 2 * calm and tense - calm > RESTLESS_SHARE * (strongest - calm):
            raise CalibrationError(
                "Your thigh was still working during the rest. "
                "Let the leg hang loose and keep still until you are asked to push."
            )
        calibration = _calibration(rest, effort, self._channels, self._sensor, self._settings)
        if calibration is None:
            raise CalibrationError(
                "The sensor could hardly tell effort from rest. Check that it sits snugly on the "
                "front of your thigh. Then tighten the thigh and keep it tight for a few seconds."
            )
        return calibration


def find_calibration(
    recordings: Sequence[NDArray[np.float32]],
    channels: tuple[int, ...],
    sensor: SensorInfo,
    settings: KneeGameSettings,
) -> KneeCalibration:
    """Takes the quietest tenth of the recordings as rest, and their strongest second as effort."""
    parts = []
    for samples in recordings:
        bins = _Bins(settings.estimator, sensor, channels)
        rows = bins.add(Conditioner(sensor).process(samples))
        rows[~_sound_bins(samples[:, channels], sensor, len(rows))] = np.nan
        parts += [rows, np.full((1, rows.shape[1]), np.nan)]  # no second spans two recordings
    rows, hold = np.concatenate(parts), round(HOLD_S * bins.per_s)
    half = hold // 2
    if len(rows) < 2 * hold or np.isnan(_windows(rows, hold).sum(axis=1)).all():
        raise CalibrationError(
            "The recording is too short: it needs a second of rest and a second of effort, "
            "without gaps."
        )
    loudness = sliding_window_view(rows[:, 1:].mean(axis=1), half).mean(axis=1)
    quiet = np.flatnonzero(loudness <= np.nanquantile(loudness, QUIETEST_SHARE))
    rest = rows[np.unique(quiet[:, None] + np.arange(half))]
    calibration = _calibration(rest, _strongest(rows, hold), channels, sensor, settings)
    if calibration is None:
        raise CalibrationError(
            f"The recording holds no effort of {settings.min_effort_ratio:g} times its resting "
            "level that lasts a second. Use one with both rest and effort, choose other channels "
            "with --emg, or lower the bar with --set min_effort_ratio=1.5."
        )
    return calibration


def _sound_bins(samples: NDArray[np.float32], sensor: SensorInfo, bins: int) -> NDArray[np.bool_]:
    """False for a bin in a gap or a dropout, which would otherwise pass for perfect rest."""
    size = max(round(BIN_S * sensor.rate_hz), 1)
    grouped = samples[: bins * size].reshape(bins, size * samples.shape[1])
    sound: NDArray[np.bool_] = np.asarray(np.isfinite(grouped).mean(axis=1) > 0.5)
    if sensor.signal == "raw":
        sound[1:] &= (grouped[1:] != grouped[:-1]).any(axis=1)
    return sound


def _windows(rows: NDArray[np.float64], length: int) -> NDArray[np.float64]:
    return sliding_window_view(rows[:, 0], length)


def _strongest(rows: NDArray[np.float64], hold: int) -> NDArray[np.float64]:
    start = int(np.nanargmax(_windows(rows, hold).min(axis=1)))
    return rows[start : start + hold]


def _calibration(
    rest: NDArray[np.float64],
    effort: NDArray[np.float64],
    channels: tuple[int, ...],
    sensor: SensorInfo,
    settings: KneeGameSettings,
) -> KneeCalibration | None:
    rest_level, max_level = float(np.median(rest[:, 0])), float(effort[:, 0].min())
    noise = rest_level
    if sensor.signal == "envelope":  # its resting level may be mostly an electronic offset
        wobble = float(np.median(np.abs(rest[:, 0] - rest_level)))
        noise = min(rest_level, max(15 * wobble, 0.1 * rest_level))
    if max_level <= rest_level or effort[:, 1:].mean() <= rest[:, 1:].mean():
        return None
    ratio = 1 + (max_level - rest_level) / max(noise, 1e-3 * max_level)
    if ratio < settings.min_effort_ratio:
        return None
    return KneeCalibration(
        channels=channels,
        rest_level=rest_level,
        max_level=max_level,
        effort_ratio=ratio,
        channel_rest=tuple(rest[:, 1:].mean(axis=0).tolist()),
        channel_max=tuple(effort[:, 1:].mean(axis=0).tolist()),
    )
