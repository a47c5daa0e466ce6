"""Fits a decoder to a recording, and scores it on parts that it has not seen."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from edge_agent.errors import CalibrationError
from edge_agent.signals.conditioning import Conditioner
from edge_agent.therapies.arm_decoder.decoder import Decoder, Inputs, compress
from edge_agent.therapies.arm_decoder.envelopes import ROW_HZ, Array, Envelopes, Method, row_ends
from edge_agent.therapies.arm_decoder.kernel import fit_kernel
from edge_agent.therapies.arm_decoder.model import ArmCalibration, ArmModel, Output, Scaling
from edge_agent.therapies.arm_decoder.narx import fit_narx
from edge_agent.therapies.calibration import Progress, Take
from rehab_protocol.devices import SensorInfo

Flags = NDArray[np.bool_]

FOLDS = 5
GUARD_ROWS = 10  # on each side of a scored part: its neighbours are too like it to train on
LEAD_IN_ROWS = 60  # of EMG before a scored part, for the decoder to settle
SHORTEST_S = 5
EFFORT_OVER_MOVEMENT = 1.5  # free movement is not a full effort, which the spasm guard scales by
POSES = 40
TINY = 1e-30


@dataclass(frozen=True, eq=False)
class Movement:
    """A recording, as a row for every 50 ms."""

    method: Method
    sensor: SensorInfo
    channels: tuple[int, ...]
    names: tuple[str, ...]
    envelopes: Array
    angles: Array
    """NaN in a row that is no use, because either the angles or the EMG are missing."""

    @classmethod
    def of(
        cls, takes: Sequence[Take], method: Method, sensor: SensorInfo, channels: tuple[int, ...]
    ) -> "Movement":
        names = tuple(takes[0].angles)
        if not names or any(set(take.angles) != set(names) for take in takes):
            raise CalibrationError(
                "The decoder learns from measured angles, and needs the same ones in every "
                "recording. Name their columns with --angle."
            )
        envelopes, angles = [], []
        for number, take in enumerate(takes):
            conditioned = Conditioner(sensor).process(take.samples)
            rows = Envelopes(method, sensor, channels).process(conditioned)
            last = row_ends(np.arange(len(rows)), sensor.rate_hz) - 1
            measured = np.column_stack([take.angles[name][last] for name in names])
            gaps = np.cumsum(~np.isfinite(take.samples[:, channels]).all(axis=1))[last]
            lost = np.diff(gaps, prepend=0) > sensor.rate_hz / ROW_HZ / 2
            measured[lost | ~(np.abs(measured) < 1 / TINY).all(axis=1)] = np.nan
            if number:  # the decoder still remembers the recording before
                measured[:GUARD_ROWS] = np.nan
            envelopes.append(rows)
            angles.append(measured)
        return cls(method, sensor, channels, names, np.vstack(envelopes), np.vstack(angles))

    @property
    def sound(self) -> Flags:
        return np.asarray(np.isfinite(self.angles).all(axis=1))

    def later(self, rows: int) -> Array:
        """For each row, the angles that many rows on."""
        later = np.full(self.angles.shape, np.nan)
        later[:-rows] = self.angles[rows:]
        later[~self.sound] = np.nan
        return later

    def folds(self) -> Iterator[tuple[slice, Flags]]:
        """Each contiguous part to score, and the rows that its model may learn from."""
        for part in np.array_split(np.flatnonzero(self.sound), FOLDS):
            allowed = self.sound
            allowed[max(part[0] - GUARD_ROWS, 0) : part[-1] + 1 + GUARD_ROWS] = False
            yield slice(part[0], part[-1] + 1), allowed


def vaf(measured: Array, decoded: Array) -> Array:
    """The variance accounted for in each column, over the rows that both have."""
    both = np.isfinite(measured + decoded).all(axis=1)
    errors, measured = (measured - decoded)[both], measured[both]
    return np.asarray(1 - errors.var(axis=0) / (measured.var(axis=0) + TINY))


def fit_model(movement: Movement, ahead_rows: int, allowed: Flags, free: bool = True) -> ArmModel:
    """Every scale, weight and choice comes from the allowed rows alone."""
    later = movement.later(ahead_rows)
    counted = allowed & np.roll(allowed, -ahead_rows) & np.isfinite(later).all(axis=1)
    if counted.sum() < ROW_HZ:
        raise CalibrationError("The recording has too many gaps to learn from. Record it again.")
    scaling = _scaling(movement, movement.envelopes[counted])
    angles = later[counted]
    mean, low, high = angles.mean(axis=0), angles.min(axis=0), angles.max(axis=0)
    spread = np.maximum(angles.std(axis=0), 1e-9 * np.abs(mean) + TINY)
    inputs, targets = Inputs(scaling, movement.method)(movement.envelopes), (later - mean) / spread
    return ArmModel(
        version=1,
        ahead_rows=ahead_rows,
        scaling=scaling,
        outputs=tuple(
            Output(name=name, mean=m, spread=s, low=lo, high=max(hi, lo + s))
            for name, m, s, lo, hi in zip(movement.names, mean, spread, low, high, strict=True)
        ),
        network=fit_narx(inputs, targets, counted, ahead_rows, free)
        if movement.method == "narx"
        else fit_kernel(inputs, targets, counted),
    )


def calibrate(
    movement: Movement, ahead_rows: int, on_device: bool, progress: Progress
) -> ArmCalibration:
    angles = movement.angles[movement.sound]
    if len(angles) < SHORTEST_S * ROW_HZ:
        raise CalibrationError(
            f"The recording is too short: it needs {SHORTEST_S} seconds of EMG and angles "
            "together, and does better with a minute or more."
        )
    for name, column in zip(movement.names, angles.T, strict=True):
        if not np.ptp(column):
            raise CalibrationError(f"The angle {name!r} never changes. Choose others with --angle.")
    rest, top = _amplitudes(movement)
    whole, *without = _held_out(movement, ahead_rows, progress)
    return ArmCalibration(
        channels=movement.channels,
        channel_rest=rest.tolist(),
        channel_max=top.tolist(),
        model=fit_model(movement, ahead_rows, movement.sound),
        on_device=on_device,
        vaf=whole.tolist(),
        vaf_without=tuple(float(scores.min()) for scores in without),
        poses=angles[np.linspace(0, len(angles) - 1, POSES).astype(int)].tolist(),
    )


def _held_out(movement: Movement, ahead_rows: int, progress: Progress) -> list[Array]:
    """The scores with every channel, and then without each in turn."""
    every = np.ones(len(movement.channels), bool)
    cases = [every, *~np.diag(every)]
    decoded = np.full((len(cases), *movement.angles.shape), np.nan)
    for number, (part, allowed) in enumerate(movement.folds(), 1):
        model = fit_model(movement, ahead_rows, allowed)
        start = max(part.start - LEAD_IN_ROWS, 0)
        for points, working in zip(decoded, cases, strict=True):
            decoder = Decoder(model)
            decoder.inputs.use(working.tolist())
            run = decoder.process(movement.envelopes[start : part.stop])
            points[part] = run[part.start - start :]
        progress(number / (FOLDS + 1))
    return [vaf(movement.later(decoder.lead_rows), points) for points in decoded]


def _scaling(movement: Movement, rows: Array) -> Scaling:
    floor = np.zeros(rows.shape[1])
    if movement.sensor.signal == "envelope":  # its resting level may be mostly an offset
        amplitudes = slice(len(movement.channels))
        floor[amplitudes] = rows[:, amplitudes].min(axis=0)
    usual = np.maximum((rows - floor).mean(axis=0), TINY)
    levels = compress((rows - floor) / usual, movement.method)
    mean, spread = levels.mean(axis=0), np.maximum(levels.std(axis=0), 0.01)
    inputs = (levels - mean) / spread
    return Scaling(
        floor=floor.tolist(),
        usual=usual.tolist(),
        mean=mean.tolist(),
        spread=spread.tolist(),
        correlation=(inputs.T @ inputs / len(inputs)).round(4).tolist(),
    )


def _amplitudes(movement: Movement) -> tuple[Array, Array]:
    """Each channel's level at rest, and a guess at its level in a full effort."""
    levels = np.abs(movement.envelopes[movement.sound, : len(movement.channels)])
    rest, busy = np.percentile(levels, [5, 99], axis=0)
    if not (busy > rest).any():
        raise CalibrationError("The muscle signals never change. Check the electrodes.")
    return rest, rest + EFFORT_OVER_MOVEMENT * (busy - rest)
