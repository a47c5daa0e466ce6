"""Learns the three gestures, from cues or from recordings, and refuses what would not work."""

from collections.abc import Sequence
from functools import partial
from typing import Self

import numpy as np
from numpy.typing import NDArray
from pydantic import model_validator

from edge_agent.errors import CalibrationError
from edge_agent.signals.conditioning import Conditioner
from edge_agent.therapies.base import Reading
from edge_agent.therapies.calibration import Calibration, Cue, Fit, Progress, Take
from edge_agent.therapies.hand_mirror import labels as labelling
from edge_agent.therapies.hand_mirror.amplitude import CLOSE, OPEN, REST, STEP_S, Floats, MovingMean
from edge_agent.therapies.hand_mirror.patterns import (
    LEAST_SEPARATION,
    WINDOWS_S,
    Discriminant,
    Patterns,
)
from edge_agent.therapies.hand_mirror.thresholds import SETTLE_S, Muscle, Rectifier
from rehab_protocol.devices import SensorInfo
from rehab_protocol.therapies.hand_mirror import GESTURES, HandMirrorSettings

ROUND = (Cue("open", 4.0), Cue("relax", 3.0), Cue("close", 4.0), Cue("relax", 3.0))
PAPER_CUES = (Cue("relax", 3.0), Cue("close", 2.5), Cue("open", 2.5))
LEAST_CUED_S = 6.0
LEAST_S = 0.5  # of each gesture, once the reaction is left out
LEAST_RAW_SAMPLES = 12  # in a window
QUIET_SHARE = 0.15  # of the resting time, in which the muscles have fully let go
AMPLE_SEPARATION, NEAR_BEST = 4.0, 0.85
LEAST_RECALL = 0.65
LEAST_ANGLE_DEG = 12.0  # between the two patterns; less is one gesture at two strengths
VERBS = {OPEN: "opening", CLOSE: "closing"}


class HandCalibration(Calibration):
    patterns: Patterns
    extensor: Muscle
    flexor: Muscle
    """Both decoders' parts are kept, so that a recording can be replayed with either."""
    open_ratio: float
    close_ratio: float
    separation: float

    @model_validator(mode="after")
    def _for_these_channels(self) -> Self:
        muscles = {self.extensor.channel, self.flexor.channel}
        if len(self.patterns.zero) != len(self.channels) or not muscles.issubset(self.channels):
            raise ValueError("patterns, extensor and flexor must be of the calibrated channels")
        return self

    def figures(self) -> dict[str, float]:
        return self.model_dump(include={"open_ratio", "close_ratio", "separation"})


class GuidedCalibrator:
    def __init__(
        self, settings: HandMirrorSettings, sensor: SensorInfo, channels: tuple[int, ...]
    ) -> None:
        check_channels(settings, sensor, channels)
        rounds = (Cue("relax", 3.0), *ROUND * settings.calibration_rounds)
        self.cues = PAPER_CUES if settings.decoder == "thresholds" else rounds
        self._context = (settings, sensor, channels)
        self._samples: list[NDArray[np.float32]] = []
        self._words: list[str] = []

    def add(self, cue: str, reading: Reading) -> None:
        self._samples.append(reading.raw)
        self._words.append("rest" if cue == "relax" else cue)

    def finish(self) -> Fit:
        labels = np.repeat(self._words, list(map(len, self._samples)))
        return partial(
            _fit_cued, Take(np.concatenate(self._samples), labels=labels), *self._context
        )


def _fit_cued(
    take: Take,
    settings: HandMirrorSettings,
    sensor: SensorInfo,
    channels: tuple[int, ...],
    progress: Progress,
) -> HandCalibration:
    if len(take.samples) < LEAST_CUED_S * sensor.rate_hz:
        raise CalibrationError("The sensor sent too little. Check that it is on and charged.")
    return calibrate([take], settings, sensor, channels)


def check_channels(
    settings: HandMirrorSettings, sensor: SensorInfo, channels: tuple[int, ...]
) -> None:
    if len(channels) < 2:
        raise CalibrationError(
            "Telling opening from closing takes two working channels, one on each side of the "
            "forearm. Check the electrodes, or use an armband."
        )
    named = labelling.named_muscles(sensor, settings)
    if settings.extensor_channel and not set(named or ()).issubset(channels):
        raise CalibrationError(
            f"The extensor and flexor channels are set to {settings.extensor_channel} and "
            f"{settings.flexor_channel}, but only {', '.join(str(c + 1) for c in channels)} "
            "are working. Check the electrodes, or have the therapist change the numbers."
        )


def calibrate(
    takes: Sequence[Take],
    settings: HandMirrorSettings,
    sensor: SensorInfo,
    channels: tuple[int, ...],
) -> HandCalibration:
    check_channels(settings, sensor, channels)
    takes = [take for take in takes if len(take.samples) > 2 * SETTLE_S * sensor.rate_hz]
    if not takes:
        raise CalibrationError("That is too short. Record a few seconds of each gesture.")
    named = labelling.named_muscles(sensor, settings)
    named = named if named and set(named).issubset(channels) else None
    signals = [Conditioner(sensor).process(take.samples) for take in takes]
    signals = [np.abs(signal) for signal in signals] if sensor.signal == "raw" else signals

    def amplitudes(window_s: float) -> Floats:
        means = [MovingMean(window_s, sensor.rate_hz).process(signal) for signal in signals]
        return np.concatenate(means)

    smooth = amplitudes(WINDOWS_S[-1])
    labels, sound = _steps(takes, sensor, channels)
    if all(take.labels is None for take in takes):
        labels = labelling.settled(labelling.labels_from_muscles(smooth, named))

    def by_gesture(rows: Floats) -> list[Floats]:
        return [rows[sound & (labels == gesture)][:, channels] for gesture in (REST, OPEN, CLOSE)]

    held = by_gesture(smooth)
    _check_all_shown(held)
    levels = np.array([np.median(rows, axis=0) for rows in held])
    quiet = np.quantile(held[REST], QUIET_SHARE, axis=0)
    zero = _zero(held[REST], levels, quiet, sensor)
    ratios = (levels - zero) / (levels[REST] - zero)
    _check_distinct(levels - zero, settings)
    _check_repeatable(held, zero, quiet)
    patterns, separation = _quickest(
        [
            Patterns.fit(by_gesture(amplitudes(window_s)), zero, quiet, window_s)
            for window_s in WINDOWS_S
            if sensor.signal == "envelope" or round(window_s * sensor.rate_hz) >= LEAST_RAW_SAMPLES
        ]
    )
    if separation < LEAST_SEPARATION:
        raise CalibrationError(_UNSTEADY)
    extensor, flexor = _muscles(levels - zero, channels, named, settings)
    rectified = np.concatenate([Rectifier(sensor).process(take.samples) for take in takes])[sound]
    strong = [np.quantile(rows, 0.9, axis=0) for rows in held]
    return HandCalibration(
        channels=channels,
        channel_rest=tuple(levels[REST].tolist()),
        channel_max=tuple(np.max(strong, axis=0).tolist()),
        patterns=patterns,
        extensor=Muscle.measure(extensor, rectified),
        flexor=Muscle.measure(flexor, rectified),
        open_ratio=ratios[OPEN].max(),
        close_ratio=ratios[CLOSE].max(),
        separation=separation,
    )


def _quickest(candidates: list[Patterns]) -> tuple[Patterns, float]:
    """The shortest window that a longer one would hardly improve on, and its separation."""
    separations = [Discriminant(patterns).separation for patterns in candidates]
    enough = min(AMPLE_SEPARATION, max(NEAR_BEST * max(separations), LEAST_SEPARATION))
    pairs = list(zip(candidates, separations, strict=True))
    return next((pair for pair in pairs if pair[1] >= enough), pairs[-1])


def _steps(
    takes: Sequence[Take], sensor: SensorInfo, channels: tuple[int, ...]
) -> tuple[labelling.Labels, NDArray[np.bool_]]:
    """Each step's settled label, and whether the filters have had an unbroken signal for it."""
    labels, sound = [], []
    for take in takes:
        samples = take.samples[:, channels]
        broken = np.asarray(~np.isfinite(samples).all(axis=1))
        if sensor.signal == "raw":  # a dropout repeats one row, and would pass for perfect rest
            broken[1:] |= (samples[1:] == samples[:-1]).all(axis=1)
        gaps = (
            np.array(MovingMean(0.2, sensor.rate_hz).process(broken[:, None].astype(float)))[:, 0]
            > 0.9
        )
        gaps[0] = True
        settling = np.convolve(gaps, np.ones(round(SETTLE_S / STEP_S) + 1))[: len(gaps)]
        sound.append(settling == 0)
        words = np.full(len(samples), "") if take.labels is None else take.labels
        ends = np.linspace(0, len(samples) - 1, len(gaps) + 1)[1:].astype(int)
        labels.append(labelling.settled(labelling.read_labels(words[ends])))
    return np.concatenate(labels), np.concatenate(sound)


def _zero(rest: Floats, levels: Floats, quiet: Floats, sensor: SensorInfo) -> Floats:
    top, low = levels.max(axis=0), np.minimum(levels.min(axis=0), quiet)
    tiny = 1e-3 * np.ptp(levels, axis=0).max() + 1e-30
    if sensor.signal == "raw":
        zero: Floats = -0.03 * top - tiny
        return zero
    # An envelope's resting level may be mostly an electronic offset, so its wobble sets the scale.
    apart = round(WINDOWS_S[-1] / STEP_S)
    wobble = np.median(np.abs(rest[apart:] - rest[:-apart]), axis=0)
    zero = low - np.maximum(0.1 * (top - low), 6 * wobble) - tiny
    return np.asarray(np.where(low > 0, np.maximum(zero, -0.03 * top), zero))


def _check_all_shown(held: list[Floats]) -> None:
    missing = [
        name for name, rows in zip(GESTURES, held, strict=True) if len(rows) * STEP_S < LEAST_S
    ]
    if missing:
        raise CalibrationError(
            f"There is too little usable signal of {' and '.join(missing)}. A calibration needs "
            "two seconds or more labelled as each of rest, open and close, in one file or several."
        )


def _check_distinct(levels: Floats, settings: HandMirrorSettings) -> None:
    weak = [
        verb
        for gesture, verb in VERBS.items()
        if (levels[gesture] / levels[REST]).max() < settings.min_effort_ratio
    ]
    if weak:
        raise CalibrationError(
            f"The sensor could hardly tell {' or '.join(weak)} the hand from rest. Check that it "
            "sits snugly below the elbow. Then hold each gesture firmly, and relax fully between."
        )
    opening, closing = (levels[[OPEN, CLOSE]] - levels[REST]) / levels.max(axis=0)
    cosine = opening @ closing / (np.linalg.norm(opening) * np.linalg.norm(closing))
    if cosine > np.cos(np.radians(LEAST_ANGLE_DEG)):
        raise CalibrationError(
            "Opening and closing look alike to the sensor. It needs to touch both the top and "
            "the underside of the forearm. To open, spread the fingers and lift the wrist."
        )


_UNSTEADY = (
    "The gestures were too unsteady to tell apart. Hold each one evenly for as long as it is "
    "shown, and relax fully in between."
)


def _check_repeatable(held: list[Floats], zero: Floats, quiet: Floats) -> None:
    """What is learnt from every other eighth of each gesture's time must recognise the rest."""
    halves = [[np.concatenate(np.array_split(rows, 8)[n::2]) for rows in held] for n in (0, 1)]
    recalls = np.zeros(len(held))
    for learnt, tested in (halves, halves[::-1]):
        judge = Discriminant(Patterns.fit(learnt, zero, quiet, WINDOWS_S[-1])).judge
        recalls += [np.mean(judge(rows)[0].argmax(axis=1) == n) for n, rows in enumerate(tested)]
    if recalls.min() / 2 < LEAST_RECALL:
        raise CalibrationError(_UNSTEADY)


def _muscles(
    levels: Floats,
    channels: tuple[int, ...],
    named: tuple[int, int] | None,
    settings: HandMirrorSettings,
) -> tuple[int, int]:
    """The channels that rise most for one gesture and least for the other."""
    leaning = (levels[OPEN] - levels[CLOSE]) / levels.max(axis=0)
    if not (named and settings.extensor_channel):
        return channels[int(leaning.argmax())], channels[int(leaning.argmin())]
    if leaning[channels.index(named[0])] <= leaning[channels.index(named[1])]:
        raise CalibrationError(
            "The extensor's channel works more in closing than the flexor's does. "
            "Swap the two electrodes, or have the therapist swap their numbers."
        )
    return named
