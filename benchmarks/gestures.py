"""Gesture recognition on the forearm-myo recordings: the paper's thresholds beside ours.

Wrist extension stands in for open. Each sitting calibrates on the first 20 s of its two gesture
files. The live step then runs over whole files, and what follows those 20 s is scored.
"""

from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import fmean, median
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from rich.console import Console
from rich.table import Table

from benchmarks.data import data_folder
from edge_agent.devices.simulated.exoskeleton import screen_limb
from edge_agent.games.gesture_score import LASTING_S, GestureScore, Hand
from edge_agent.session.engine import TICK_HZ, Engine
from edge_agent.therapies.calibration import Calibration, Take
from edge_agent.therapies.hand_mirror.labels import read_labels
from edge_agent.therapies.hand_mirror.therapy import HandMirror
from rehab_protocol.devices import SensorInfo
from rehab_protocol.therapies.base import FINGERS
from rehab_protocol.therapies.hand_mirror import GESTURES, HandMirrorSettings

NAMES = {"thresholds": "Thresholds (Cisnal 2021)", "default": "Default"}
MYO = SensorInfo(name="Myo", source="replayed", channels=tuple("12345678"), rate_hz=TICK_HZ)
CALIBRATION_SAMPLES = round(20 * TICK_HZ)
GESTURE_FILES, REST_FILE = ("2.txt", "7.txt"), "0.txt"


class Run(NamedTuple):
    cues: NDArray[np.int64]
    decisions: NDArray[np.int64]
    stops: int


def load(path: Path, rows: int | None = None) -> Take:
    table = np.loadtxt(path, delimiter=",", dtype=int, max_rows=rows)
    return Take(table[:, :8].astype(np.float32), labels=table[:, 8].astype(str))


def therapy_for(decoder: str) -> HandMirror:
    settings = HandMirrorSettings.model_validate({"decoder": decoder})
    return HandMirror(settings, settings.limits(), MYO, screen_limb(FINGERS).info, seed=0)


def calibrate(sitting: Path) -> Calibration:
    takes = [load(sitting / name, CALIBRATION_SAMPLES) for name in GESTURE_FILES]
    return therapy_for("default").calibrate_from(takes)


def run(decoder: str, calibration: Calibration, path: Path) -> Run:
    take, therapy, hand = load(path), therapy_for(decoder), screen_limb(FINGERS)
    engine = Engine(MYO, hand.info, therapy)
    engine.calibrate(calibration)
    engine.mode = "follow"
    decisions, stops = [], 0
    for tick in range(len(take.samples)):
        if engine.gate.stop_reason and not engine.fault:
            engine.gate.resume()
        stopped = engine.gate.stop_reason
        if command := engine.step(1 / TICK_HZ, take.samples[tick : tick + 1], hand.read(0)):
            hand.write(command)
        stops += bool(engine.gate.stop_reason and not stopped)
        decisions.append(GESTURES.index(therapy.gesture))
    assert take.labels is not None
    return Run(read_labels(take.labels), np.array(decisions), stops)


def score(runs: list[Run]) -> dict[str, Any]:
    """A cue that is never selected counts with its whole length."""
    confusion_s, selections_s, switches = np.zeros((3, 3)), [], 0
    for cues, decisions, _ in runs:
        scorer = GestureScore()
        for tick, (cue, decision) in enumerate(zip(cues, decisions, strict=True)):
            if tick == 0 or cue != cues[tick - 1]:
                scorer.cue(GESTURES[cue])
            if tick == CALIBRATION_SAMPLES:
                before_s, earlier = np.array(scorer.confusion_s), scorer.switches
                first = len(scorer.attempts) - (cue != cues[tick - 1])
            scorer.step(1 / TICK_HZ, Hand(GESTURES[decision], 0.0))
        confusion_s += scorer.confusion_s - before_s
        switches += scorer.switches - earlier
        selections_s += [
            each.elapsed_s if each.selection_s is None else each.selection_s
            for each in scorer.attempts[first:]
            if each.elapsed_s >= LASTING_S
        ]
    return {
        "accuracy": confusion_s.trace() / confusion_s.sum(),
        "switches_per_cue": switches / len(selections_s),
        "selections_s": selections_s,
        "confusion_s": confusion_s,
    }


def measure_sitting(decoder: str, sitting: Path) -> dict[str, Any]:
    own = calibrate(sitting)
    other = calibrate(sitting.with_name(sitting.name[:-1] + "21"[sitting.name.endswith("2")]))
    within = [run(decoder, own, sitting / name) for name in GESTURE_FILES]
    across = [run(decoder, other, sitting / name) for name in GESTURE_FILES]
    rest = run(decoder, own, sitting / REST_FILE)
    began = (np.diff(rest.decisions, prepend=0) != 0) & (rest.decisions != 0)
    return score(within) | {
        "cross_sitting_accuracy": score(across)["accuracy"],
        "false_activations_per_min": began.mean() * TICK_HZ * 60,
        "rest_active_share": (rest.decisions != 0).mean(),
        "safety_stops": sum(each.stops for each in (*within, *across, rest)),
    }


def summarise(sittings: list[dict[str, Any]]) -> dict[str, Any]:
    def column(key: str) -> list[Any]:
        return [sitting[key] for sitting in sittings]

    means = ("accuracy", "switches_per_cue", "cross_sitting_accuracy", "rest_active_share")
    confusion_s = sum(column("confusion_s"), np.zeros((3, 3)))
    return {key: fmean(column(key)) for key in (*means, "false_activations_per_min")} | {
        "worst_accuracy": min(column("accuracy")),
        "selection_s": median(map(median, column("selections_s"))),
        "pooled_selection_s": median(np.concatenate(column("selections_s")).tolist()),
        "precision": fmean(confusion_s.diagonal() / confusion_s.sum(axis=0)),
        "recall": fmean(confusion_s.diagonal() / confusion_s.sum(axis=1)),
        "median_false_activations_per_min": median(column("false_activations_per_min")),
        "safety_stops": sum(column("safety_stops")),
        "confusion_s": confusion_s.round(2).tolist(),
    }


def measure() -> dict[str, Any]:
    sittings = sorted(path for path in data_folder("forearm-myo").iterdir() if path.is_dir())
    with ProcessPoolExecutor(2) as pool:
        return {
            name: summarise(list(pool.map(measure_sitting, [name] * len(sittings), sittings)))
            for name in NAMES
        }


ROWS = (
    ("accuracy", "Accuracy, mean of sittings", ".3f", "0.97 or more"),
    ("worst_accuracy", "Accuracy, worst sitting", ".3f", ""),
    ("precision", "Precision", ".3f", ""),
    ("recall", "Recall", ".3f", ""),
    ("selection_s", "Selection, median of sittings, s", ".3f", "0.5 or less"),
    ("pooled_selection_s", "Selection, median of all cues, s", ".3f", "0.5 or less"),
    ("switches_per_cue", "Switches per cue", ".2f", "1.5 or less"),
    ("cross_sitting_accuracy", "Accuracy, calibrated in the other sitting", ".3f", ""),
    ("false_activations_per_min", "Rest files: activations a minute, mean", ".1f", ""),
    ("median_false_activations_per_min", "Rest files: the same, median", ".1f", ""),
    ("rest_active_share", "Rest files: time not at rest", ".1%", ""),
    ("safety_stops", "Safety stops", "d", "0"),
)


def show(result: dict[str, Any]) -> None:
    table = Table("", *NAMES.values(), "Target", title="Rest, open and close on forearm-myo")
    for key, label, style, target in ROWS:
        table.add_row(label, *(format(result[name][key], style) for name in NAMES), target)
    confusion = Table("Cue", *NAMES.values(), title="Seconds read as rest, open and close")
    for row, cue in enumerate(GESTURES):
        cells = (result[name]["confusion_s"][row] for name in NAMES)
        confusion.add_row(cue, *("".join(f"{s:7.1f}" for s in cell) for cell in cells))
    Console().print(table, confusion)
