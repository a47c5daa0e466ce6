"""Each channel at rest, as both detectors see it."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple, Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from pydantic import model_validator

from edge_agent.errors import CalibrationError
from edge_agent.signals.conditioning import Conditioner
from edge_agent.signals.onset import OnsetDetector
from edge_agent.signals.onset_features import BLOCK_S, Array, Features, Rest, quiet_blocks, rest_of
from edge_agent.signals.onset_paper import REST_S, PaperDetector, PaperEnvelope
from edge_agent.therapies.base import Reading
from edge_agent.therapies.calibration import Calibration, Cue, Fit, Progress
from rehab_protocol.devices import SensorInfo

Samples = NDArray[np.float32]

CUES = (Cue("relax", 6.0), Cue("get_ready", 1.5), Cue("effort", 4.0))
SETTLE_S = 1.0  # the start of the relaxed time, which the patient needs
SECOND = round(REST_S / BLOCK_S)  # in blocks
NOMINAL_MAX = 150.0  # times rest, for a maximum that nobody has measured
LEAST_MAX = 8.0  # times rest; against less, the spasm guard would take any attempt for a spasm
RESTLESS_SHARE = 0.3  # of the relaxed time
LEAST_EFFORT_S = 0.5
TOO_LITTLE = "There is too little signal: calibration needs two seconds of rest without gaps."


class ReachCalibration(Calibration):
    rests: tuple[tuple[float, float], ...]
    """For each channel, the default detector's resting level and threshold."""
    paper_rests: tuple[tuple[float, float], ...]
    """For each channel, the paper's A and S."""
    effort_ratio: float | None = None
    """Of the strongest channel, where an effort was asked for."""

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if not len(self.channels) == len(self.rests) == len(self.paper_rests):
            raise ValueError("rests and paper_rests need one pair for each channel")
        if any(threshold <= level for level, threshold in self.rests):
            raise ValueError("each threshold must be above its resting level")
        return self

    def figures(self) -> dict[str, float]:
        effort = {"effort_ratio": self.effort_ratio} if self.effort_ratio else {}
        return effort | {"rest_level": self.amplitudes(self.channels)[0]}

    def detector(self, sensor: SensorInfo) -> OnsetDetector:
        pairs = zip(self.channels, self.rests, strict=True)
        return OnsetDetector(sensor, {channel: Rest(*rest) for channel, rest in pairs})

    def paper_detector(self, sensor: SensorInfo, alpha: float) -> PaperDetector:
        return PaperDetector(sensor, dict(zip(self.channels, self.paper_rests, strict=True)), alpha)


class _Blocks(NamedTuple):
    """Each is indexed by block, then by sample or bin, then by channel."""

    samples: Array
    rectified: Array
    features: Array
    paper: Array


def _cut(samples: Samples, sensor: SensorInfo) -> _Blocks:
    features, conditioned = Features(sensor), Conditioner(sensor).process(samples)
    size = round(features.per_block * features.bin_s * sensor.rate_hz)
    count = len(samples) // size

    def blocks(values: Array, length: int) -> Array:  # in the first, the filters settle
        return values[: count * length].reshape(count, length, samples.shape[1])[1:]

    return _Blocks(
        blocks(samples.astype(np.float64), size),
        blocks(np.abs(conditioned), size),
        blocks(features.process(conditioned)[0], features.per_block),
        blocks(PaperEnvelope(sensor).process(samples), size),
    )


def _quiet(blocks: _Blocks, channel: int, raw: bool) -> NDArray[np.intp]:
    """A gap or a dropout would pass for perfect rest, and is left out."""
    samples = blocks.samples[:, :, channel]
    sound = np.isfinite(samples).mean(axis=1) > 0.9
    if raw:
        sound &= (samples != samples[:, :1]).any(axis=1)
    indices = np.flatnonzero(sound)
    if len(indices) < 1.5 * SECOND:
        raise CalibrationError(TOO_LITTLE)
    return indices[quiet_blocks(blocks.features[indices, :, channel], raw)]


def find_calibration(
    recordings: Sequence[Samples], channels: tuple[int, ...], sensor: SensorInfo
) -> ReachCalibration:
    """Finds each channel's rest, between whatever bursts there are."""
    parts = [_cut(samples, sensor) for samples in recordings if len(samples)]
    if not parts:
        raise CalibrationError(TOO_LITTLE)
    blocks, raw = _Blocks(*map(np.concatenate, zip(*parts, strict=True))), sensor.signal == "raw"
    rests, paper_rests, levels, tops = [], [], [], []
    for channel in channels:
        quiet = _quiet(blocks, channel, raw)
        amplitudes = blocks.rectified[:, :, channel].mean(axis=1)
        level, threshold = rest_of(blocks.features[quiet, :, channel], raw)
        if not raw and threshold <= level:  # an envelope that rests at exactly zero
            threshold = level + 0.05 * float(amplitudes.max())
        if threshold <= level:
            raise CalibrationError(
                f"{sensor.channels[channel]} carries no signal. Check that electrode."
            )
        envelope = blocks.paper[quiet[-SECOND:], :, channel]
        rests.append((level, threshold))
        paper_rests.append((float(envelope.mean()), float(envelope.std())))
        levels.append(float(amplitudes[quiet].mean()))
        scale = levels[-1] if raw else max(levels[-1], threshold - level)
        tops.append(max(NOMINAL_MAX * scale, 1.5 * float(np.quantile(amplitudes, 0.98))))
    return ReachCalibration(
        channels=channels,
        channel_rest=tuple(levels),
        channel_max=tuple(tops),
        rests=tuple(rests),
        paper_rests=tuple(paper_rests),
    )


class GuidedCalibrator:
    """Rest sets the thresholds. The effort shows that they can be passed, and sets the scale."""

    cues = CUES

    def __init__(self, sensor: SensorInfo, channels: tuple[int, ...], needs_effort: bool) -> None:
        self._fit = partial(_fit_guided, sensor, channels, needs_effort)
        self._samples: dict[str, list[Samples]] = {cue.name: [] for cue in CUES}

    def add(self, cue: str, reading: Reading) -> None:
        self._samples[cue].append(reading.raw)

    def finish(self) -> Fit:
        rest, effort = (np.concatenate(self._samples[cue]) for cue in ("relax", "effort"))
        return partial(self._fit, rest, effort)


def _fit_guided(
    sensor: SensorInfo,
    channels: tuple[int, ...],
    needs_effort: bool,
    rest: Samples,
    effort: Samples,
    _: Progress,
) -> ReachCalibration:
    rest = rest[round(SETTLE_S * sensor.rate_hz) :]
    if min(len(rest), len(effort)) < 2 * sensor.rate_hz:
        raise CalibrationError("The sensor sent too little. Check that it is on and charged.")
    calibration = find_calibration([rest], channels, sensor)
    if _active_s(calibration, rest, sensor) > RESTLESS_SHARE * len(rest) / sensor.rate_hz:
        raise CalibrationError(
            "Your arm was still working during the rest. "
            "Let it lie loose on its support until you are asked to push."
        )
    if needs_effort and _active_s(calibration, effort, sensor) < LEAST_EFFORT_S:
        raise CalibrationError(
            "The sensor could hardly tell effort from rest. Check that it sits snugly on your "
            "arm. Then try to push forward, even if the arm does not move."
        )
    amplitudes = _cut(effort, sensor).rectified[:, :, channels].mean(axis=1)
    strongest = sliding_window_view(amplitudes, SECOND, axis=0).mean(axis=2).max(axis=0)
    levels = np.array(calibration.channel_rest)
    scales = np.array(calibration.channel_max) / NOMINAL_MAX
    # One push does not wake every muscle, so the strongest sets the scale for them all.
    span = max((strongest - levels).max(), (LEAST_MAX - 1) * scales.max())
    ratio = 1 + float(((strongest - levels) / scales).max())
    return calibration.model_copy(
        update={"channel_max": tuple((levels + span).tolist()), "effort_ratio": ratio}
    )


def _active_s(calibration: ReachCalibration, samples: Samples, sensor: SensorInfo) -> float:
    detector, conditioned = calibration.detector(sensor), Conditioner(sensor).process(samples)
    parts = np.array_split(conditioned, round(20 * len(samples) / sensor.rate_hz))
    return sum(len(part) for part in parts if detector.update(part)) / sensor.rate_hz
