"""The onset detector of `reach-trigger` beside the paper's: delay, misses and false triggers."""

from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from rich.console import Console
from rich.table import Table

from benchmarks import onset_data as data
from benchmarks.data import MissingDataError, data_folder
from benchmarks.envelope_data import Array, Emg
from edge_agent.session.engine import TICK_HZ
from edge_agent.therapies.reach_trigger.calibration import find_calibration

METHODS = ("paper", "default")
PAPER_ALPHA = 3.0
PAPER_SLOT_S = 10.0  # out, dwell, back and dwell at the paper's times, after which it renews
TAIL_S = 0.5  # activity this soon after a burst still belongs to it

Figures = dict[str, float]


class Activity(NamedTuple):
    time_s: Array
    on: NDArray[np.bool_]
    """A row for each tick, and a column for each channel."""

    def triggers_s(self) -> Array:
        """When some channel became active after none was."""
        return self.time_s[np.diff(self.on.any(axis=1).astype(int), prepend=0) > 0]

    def onsets_s(self) -> Array:
        return self.time_s[(np.diff(self.on.astype(int), axis=0, prepend=0) > 0).any(axis=1)]


def detect(emg: Emg, method: str, renewals_s: Iterable[float] | None = None) -> Activity:
    """Calibrates on the first ten seconds, and runs tick by tick through the rest."""
    first = round(data.CALIBRATION_S * emg.rate_hz)
    samples = emg.samples.astype(np.float32)
    calibration = find_calibration([samples[:first]], tuple(range(samples.shape[1])), emg.info)
    paper = calibration.paper_detector(emg.info, PAPER_ALPHA)
    detector = paper if method == "paper" else calibration.detector(emg.info)
    stream = emg.samples if method == "paper" else emg.conditioned()
    if renewals_s is None:
        renewals_s = np.arange(2 * PAPER_SLOT_S, len(samples) / emg.rate_hz, PAPER_SLOT_S)
    size = max(round(emg.rate_hz / TICK_HZ), 1)
    renewals = {round(time_s * emg.rate_hz / size) * size for time_s in renewals_s}
    detector.update(stream[first // 2 : first])  # both are running before anything counts
    starts = np.arange(first, len(stream), size)
    on = np.zeros((len(starts), samples.shape[1]), bool)
    for row, start in zip(on, starts.tolist(), strict=True):
        if start in renewals:
            paper.renew()
        row[detector.update(stream[start : start + size])] = True
    return Activity((starts + size) / emg.rate_hz, on)


def burst_figures(method: str, rate_hz: int, count: int, envelope: bool = False) -> Figures:
    samples, starts_s = data.bursts(count, rate_hz, np.random.default_rng(2005))
    emg = data.as_envelope(samples, rate_hz) if envelope else Emg(samples, rate_hz)
    since_s = detect(emg, method, starts_s - 0.5).triggers_s()[:, None] - starts_s
    delays_s = np.where((since_s > 0) & (since_s <= data.BURST_S), since_s, np.inf).min(axis=0)
    explained = ((since_s > 0) & (since_s <= data.BURST_S + TAIL_S)).any(axis=1)
    return {
        "median_delay_ms": 1000 * float(np.median(delays_s[np.isfinite(delays_s)])),
        "misses": int(np.isinf(delays_s).sum()),
        "false_triggers": int((~explained).sum()),
    }


def heartbeat_figures(method: str, rate_hz: int, seconds: float, envelope: bool = False) -> Figures:
    rng = np.random.default_rng(1628)
    counts = {"false_triggers": 0.0, "false_triggers_if_calibrated_without": 0.0}
    for key, shape, size in product(counts, data.BEATS, (5, 15, 50)):
        beats = data.heartbeats(data.CALIBRATION_S + seconds, rate_hz, shape, size, rng)
        if key != "false_triggers":
            beats[: round(data.CALIBRATION_S * rate_hz)] = 0
        samples = beats + data.rest(data.CALIBRATION_S + seconds, rate_hz, rng)
        emg = data.as_envelope(samples, rate_hz) if envelope else Emg(samples, rate_hz)
        counts[key] += len(detect(emg, method).triggers_s())
    return counts


def myo_figures(method: str) -> Figures:
    """The fist files show that few false triggers do not come from being deaf."""
    rates, shares = [], []
    caught: list[bool] = []
    for folder in sorted(path.parent for path in data_folder("forearm-myo").glob("*/0.txt")):
        rest, fist = (np.loadtxt(folder / name, delimiter=",") for name in ("0.txt", "7.txt"))
        minutes = (len(rest) / 200 - data.CALIBRATION_S) / 60
        resting = detect(Emg(rest[:, :8], 200), method)
        rates.append(len(resting.triggers_s()) / minutes)
        shares.append(resting.on.any(axis=1).mean())
        joined = np.concatenate([rest[: round(data.CALIBRATION_S * 200)], fist])
        cues_s = np.flatnonzero(np.diff(joined[:, 8]) > 0) / 200
        since_s = detect(Emg(joined[:, :8], 200), method, cues_s - 0.5).onsets_s()[:, None] - cues_s
        caught += [bool(cue.any()) for cue in ((since_s > -0.5) & (since_s < 2)).T]
    return {
        "false_triggers_per_min": float(np.mean(rates)),
        "rest_taken_as_active_percent": 100 * float(np.mean(shares)),
        "fists_detected_percent": 100 * float(np.mean(caught)),
    }


def measure() -> dict[str, dict[str, Figures]]:
    """Figures by section, then method, then name."""
    result = {}
    kinds = {"1000 Hz": (1000, False), "200 Hz": (200, False), "envelope": (1000, True)}
    for name, (rate_hz, envelope) in kinds.items():
        result[f"bursts, {name}"] = {m: burst_figures(m, rate_hz, 100, envelope) for m in METHODS}
        result[f"heartbeats, {name}"] = {
            m: heartbeat_figures(m, rate_hz, 10, envelope) for m in METHODS
        }
    try:
        result["forearm-myo"] = {method: myo_figures(method) for method in METHODS}
    except MissingDataError as error:
        Console(stderr=True).print(f"Real rest is left out. {error}", markup=False)
    return result


def show(result: dict[str, dict[str, Figures]]) -> None:
    table = Table("Signal", "Figure", *METHODS)
    for section, by_method in result.items():
        for row, name in enumerate(by_method["default"]):
            cells = (f"{round(by_method[method][name], 1):g}" for method in METHODS)
            table.add_row("" if row else section, name.replace("_", " "), *cells)
    Console().print(table)
