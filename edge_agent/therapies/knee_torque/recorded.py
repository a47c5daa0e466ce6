"""Calibrating from recordings, whose signs and units may not be ours."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from edge_agent.errors import CalibrationError
from edge_agent.signals.conditioning import Conditioner
from edge_agent.therapies.calibration import Progress, Take
from edge_agent.therapies.knee_torque.calibration import (
    STEADY_NM,
    Conventions,
    Levels,
    Sample,
    TorqueCalibration,
    assemble,
    fit_and_score,
)
from edge_agent.therapies.knee_torque.fitting import from_body_weight, torque_terms_nm
from edge_agent.therapies.knee_torque.hill import Floats
from edge_agent.therapies.knee_torque.inputs import Envelope, Groups
from edge_agent.therapies.knee_torque.models import ROW_HZ
from rehab_protocol.devices import SensorInfo
from rehab_protocol.therapies.knee_torque import KneeTorqueSettings

SHORTEST_S = 4.0
FOLDS, STRETCHES = 4, 12  # a fold is every fourth stretch, so none holds all of one movement
NOISE_SPREADS = 5.0
CLEARLY = 1.25  # how much better the unexpected sign must fit
KNEE_DEG = (-30.0, 170.0)


def find_calibration(
    takes: Sequence[Take],
    groups: Groups,
    sensor: SensorInfo,
    settings: KneeTorqueSettings,
    progress: Progress,
) -> TorqueCalibration:
    parts = [_rows(take, sensor) for take in takes]
    rows = np.concatenate(parts)
    whole = rows[np.isfinite(rows[:, [*sum(groups, ()), -2]]).all(axis=1)]
    _check_length(len(whole), "EMG and knee angle")
    conventions = angle_conventions(whole[:, -2])
    # For noise alone, the 5th and 25th percentiles lie one standard deviation apart.
    low, rest, quartile, top = np.percentile(whole[:, :-2], [5, 10, 25, 99.5], axis=0)
    levels = Levels(rest, top, NOISE_SPREADS * (quartile - low))
    measured = any(take.torque is not None for take in takes)
    groups = levels.keeping(groups, (top - rest > 1.5 * levels.noise) | measured)
    if not all(groups[:2]):
        raise CalibrationError(
            "The recording must hold both rest and effort of the quadriceps and the hamstrings. "
            "Use another, or choose other channels with --emg."
        )
    if not measured:
        made = assemble(levels, groups, from_body_weight(settings), None)
        return made.model_copy(update={"conventions": conventions})
    for part in parts:
        part[:, -2] = conventions.flexion_deg(part[:, -2])
    windows, torque_nm = sample = Sample.of(parts, levels, groups)
    _check_length(len(windows), "EMG, knee angle and torque")
    if np.ptp(torque_nm) < STEADY_NM:
        raise CalibrationError("The torque never changes. Name another column with --torque.")
    sign = _torque_sign(sample, conventions)
    sample = Sample(windows, sign * torque_nm)
    folds = np.arange(len(windows)) * STRETCHES // len(windows) % FOLDS
    made = assemble(levels, groups, *fit_and_score(sample, folds, settings, progress))
    conventions = conventions.model_copy(update={"torque_sign": sign})
    return made.model_copy(update={"conventions": conventions})


def angle_conventions(angle: Floats) -> Conventions:
    """A knee bends far one way and hardly at all the other, which gives the sign away."""
    ends = np.percentile(angle, [1, 99])
    radians = bool(0.2 < np.abs(ends).max() < 3.3)
    low, high = np.degrees(ends) if radians else ends
    inner = high > 155 and low > 30
    found = Conventions(
        angle_radians=radians,
        angle_zero_deg=180 if inner else 0,
        angle_sign=-1 if inner or -low > high else 1,
    )
    flexion_deg = found.flexion_deg(ends)
    if flexion_deg.min() < KNEE_DEG[0] or flexion_deg.max() > KNEE_DEG[1]:
        raise CalibrationError(
            f"The angle runs from {ends[0]:.3g} to {ends[1]:.3g}, which no knee does. "
            "Name the knee's flexion with --angle."
        )
    return found


def _torque_sign(sample: Sample, conventions: Conventions) -> Literal[1, -1]:
    """The sign with which muscles that pull their own way explain the torque better.

    In running the calf works in step with the quadriceps and so fits either sign; hence the thigh
    is also tried alone. In doubt, the torque is taken to have the angle's sign.
    """
    from scipy.optimize import nnls

    stride = len(sample.windows) // 5000 + 1
    terms, torque_nm = torque_terms_nm(sample.windows[::stride]), sample.torque_nm[::stride]
    ours = theirs = 1.0
    for muscles in (3, 2):
        pulls = terms[:, :muscles].reshape(len(terms), -1)
        ours *= nnls(pulls, torque_nm, maxiter=10_000)[1]
        theirs *= nnls(pulls, -torque_nm, maxiter=10_000)[1]
    if ours > CLEARLY * theirs:
        return -1
    return 1 if theirs > CLEARLY * ours else conventions.angle_sign


def _rows(take: Take, sensor: SensorInfo) -> Floats:
    """The envelopes, the angle and the torque, as the live step would have seen them."""
    envelopes = Envelope(sensor).process(Conditioner(sensor).process(take.samples))
    envelopes[~np.isfinite(take.samples)] = np.nan
    unknown = np.full(len(envelopes), np.nan)
    torque = unknown if take.torque is None else take.torque
    columns = np.column_stack([envelopes, next(iter(take.angles.values()), unknown), torque])
    latest = np.arange(0, len(columns) - 0.999, sensor.rate_hz / ROW_HZ) + 1e-6
    return columns.take(latest.astype(int), axis=0)


def _check_length(rows: int, what: str) -> None:
    if rows < SHORTEST_S * ROW_HZ:
        raise CalibrationError(
            f"The recording is too short: it needs {SHORTEST_S:g} s of {what} without gaps."
        )
