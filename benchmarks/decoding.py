"""How much of a joint's movement each decoder explains (VAF, in percent), on unseen data."""

import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from rich.console import Console
from rich.table import Column, Table

from benchmarks import decoding_data as data
from edge_agent.recordings.calibration import make_calibration
from edge_agent.recordings.exercise import parse_exercise
from edge_agent.recordings.measured import as_take
from edge_agent.recordings.playback import play
from edge_agent.recordings.selection import Emg
from edge_agent.therapies.arm_decoder.decoder import Decoder
from edge_agent.therapies.arm_decoder.envelopes import ROW_HZ, Array, Method
from edge_agent.therapies.arm_decoder.fitting import Flags, Movement, fit_model, vaf
from edge_agent.therapies.arm_decoder.kernel import Memory
from edge_agent.therapies.arm_decoder.narx import NarxNetwork

AHEAD_ROWS = 2
METHODS: tuple[Method, ...] = ("default", "narx")
CALIBRATED_SHARE = 0.6

Estimator = Callable[[Movement, Flags], Array]
"""Learns from the allowed rows, and gives an estimate of every row's own angles."""


def _delayed(values: Array, rows: int) -> Array:
    return np.concatenate([values[:1].repeat(rows, axis=0), values[:-rows]])


def free_running(
    movement: Movement, allowed: Flags, ahead_rows: int = AHEAD_ROWS, free: bool = True
) -> Array:
    decoder = Decoder(fit_model(movement, ahead_rows, allowed, free))
    return _delayed(decoder.process(movement.envelopes), decoder.lead_rows)


def fed_measured(movement: Movement, allowed: Flags) -> Array:
    decoder = Decoder(fit_model(movement, AHEAD_ROWS, allowed, free=False))
    assert isinstance(decoder.network, NarxNetwork)
    measured = np.nan_to_num((movement.later(AHEAD_ROWS) - decoder.mean) / decoder.spread)
    outputs = decoder.network.process(decoder.inputs(movement.envelopes), measured)
    return _delayed(decoder.mean + decoder.spread * outputs, AHEAD_ROWS)


def linear(movement: Movement, allowed: Flags, fed: bool) -> Array:
    """Ridge regression on log envelopes at several time scales, and if `fed` on past angles."""
    levels = np.abs(movement.envelopes[:, : len(movement.channels)])
    logs = np.log(levels / levels[allowed].mean(axis=0) + 0.05)
    x = Memory(logs.shape[1]).process(logs)
    if fed:
        x = np.hstack([x, *(_delayed(movement.angles, AHEAD_ROWS + lag) for lag in range(3))])
    allowed = allowed & np.isfinite(x).all(axis=1)
    x, mean = x - x[allowed].mean(axis=0), movement.angles[allowed].mean(axis=0)
    gram = x[allowed].T @ x[allowed] + np.eye(x.shape[1])
    weights = np.linalg.solve(gram, x[allowed].T @ (movement.angles[allowed] - mean))
    return np.asarray(mean + x @ weights)


ESTIMATORS: dict[str, tuple[Method, Estimator]] = {
    "default": ("default", free_running),
    "narx": ("narx", free_running),
    "narx, trained on measured angles": ("narx", partial(free_running, free=False)),
    "ridge on log envelopes": ("default", partial(linear, fed=False)),
    "the mean angle": ("default", lambda m, allowed: 0 * m.angles + m.angles[allowed].mean(axis=0)),
    "* narx fed measured angles": ("narx", fed_measured),
    "* ridge fed measured angles": ("default", partial(linear, fed=True)),
    "* the angle 100 ms ago": ("default", lambda m, _: _delayed(m.angles, AHEAD_ROWS)),
}


def cross_validated(emg: Emg, method: Method, estimator: Estimator) -> Array:
    """Each joint's VAF over five contiguous folds, joined."""
    movement = Movement.of([as_take(emg)], method, emg.info, tuple(range(emg.samples.shape[1])))
    decoded = np.full(movement.angles.shape, np.nan)
    for part, allowed in movement.folds():
        decoded[part] = estimator(movement, allowed)[part]
    return 100 * vaf(movement.angles, decoded)


def replayed(emg: Emg, method: Method) -> tuple[Array, int]:
    """`calibrate` on the start and `replay` on the rest: each joint's VAF, and the stops."""
    exercise = parse_exercise("arm-decoder", [f"decoder={method}"])
    start, rest = data.split(emg, CALIBRATED_SHARE)
    trace = play(rest, exercise, make_calibration([start], exercise, []))
    measured = np.column_stack([angle.at(trace.time_s) for angle in emg.angles])
    decoded = np.column_stack([trace.columns[f"decoded_{angle.name}"] for angle in emg.angles])
    return 100 * vaf(measured, decoded), len(trace.stops)


def _medians(sets: dict[str, list[Emg]], scores: Sequence[Sequence[Array]]) -> dict[str, float]:
    return {
        f"{name} {angle.name}": float(median)
        for (name, emgs), own in zip(sets.items(), scores, strict=True)
        for angle, median in zip(emgs[0].angles, np.median(own, axis=0), strict=True)
    }


def _fitting_s(method: Method) -> float:
    emg, exercise = data.synthetic_arm(180), parse_exercise("arm-decoder", [f"decoder={method}"])
    start_s = time.perf_counter()
    make_calibration([emg], exercise, [])
    return time.perf_counter() - start_s


def measure() -> dict[str, Any]:
    seated = data.knee_seated()
    sets = {"seated": seated} | {trial: [data.gait(trial)] for trial in ("walk36", "run81")}
    sets["noraxon"] = [data.elbow()]
    result: dict[str, Any] = {"folds": {}, "replay": {}, "interval": {}, "seated_people": {}}
    for name, how in ESTIMATORS.items():
        scores = [[cross_validated(emg, *how) for emg in emgs] for emgs in sets.values()]
        result["folds"][name] = _medians(sets, scores)
        result["seated_people"][name] = [float(each[0]) for each in scores[0]]
    for method in METHODS:
        runs = [[replayed(emg, method) for emg in emgs] for emgs in sets.values()]
        result["replay"][method] = _medians(sets, [[score for score, _ in own] for own in runs])
        result["replay"][method]["safety stops"] = sum(stops for own in runs for _, stops in own)
        result["interval"][method] = {}
        for rows in range(1, 7):
            estimator = partial(free_running, ahead_rows=rows)
            median = np.median([cross_validated(emg, method, estimator) for emg in seated])
            result["interval"][method][f"{1000 * rows // ROW_HZ} ms"] = float(median)
    result["fitting"] = {method: {"seconds": _fitting_s(method)} for method in METHODS}
    return result


def show(result: dict[str, Any]) -> None:
    titles = {
        "folds": "VAF over five folds (seated: median of 12). * needs the angle, so cannot drive",
        "replay": f"VAF, calibrated on the first {CALIBRATED_SHARE:.0%} and replayed on the rest",
        "interval": "Median VAF on knee-seated by prediction interval",
        "fitting": "Fitting and scoring three minutes of 6 channels and 3 joints",
    }
    console = Console(width=max(Console().width, 120))
    for section, title in titles.items():
        table = Table(Column(no_wrap=True), *result[section]["default"])
        for name, figures in result[section].items():
            table.add_row(name, *(f"{round(value, 1) + 0:g}" for value in figures.values()))
        console.print(title, table)
