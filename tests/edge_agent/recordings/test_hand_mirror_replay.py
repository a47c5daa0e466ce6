import json

import numpy as np

from benchmarks import gestures
from tests.edge_agent.recordings.test_commands import run
from tests.edge_agent.therapies.hand_mirror.forearm import LESSON, PAIR, Forearm, assert_follows

THERAPY = ("--therapy", "hand-mirror")
CUES = (0, 2, 1, 0)


def save(path, take, labelled=True):
    lines = ["time_s,extensor,flexor" + ",label" * labelled]
    for n, ((first, second), label) in enumerate(zip(take.samples, take.labels, strict=True)):
        lines.append(f"{n / 200},{first},{second}" + f",{label}" * labelled)
    path.write_text("\n".join(lines))
    return path


def replay(path, out, *options):
    run("replay", path, *THERAPY, "--out", out, *options)
    trace = np.genfromtxt(out / "trace.csv", delimiter=",", names=True, dtype=None)
    assert set(trace["state"]) == {"active"}
    assert_follows(np.array([gestures.GESTURES.index(g) for g in trace["gesture"][::8]]), CUES)
    return json.loads((out / "summary.json").read_text("utf-8"))


def test_a_labelled_recording_calibrates_and_another_is_scored(tmp_path):
    lesson = save(tmp_path / "lesson.csv", Forearm(PAIR).record(LESSON, seed=1))
    run("calibrate", lesson, *THERAPY, "--label", "label", "--out", tmp_path / "hand.json")
    trial = save(tmp_path / "trial.csv", Forearm(PAIR).record(CUES))
    summary = replay(trial, tmp_path, "--calibration", tmp_path / "hand.json")
    assert summary["scores"]["accuracy"] > 0.98
    assert 0.3 <= summary["scores"]["selection_s"] < 0.6
    assert not summary["in_sample"]
    assert "Confusion matrix" in (tmp_path / "report.html").read_text("utf-8")


def test_columns_named_for_their_muscles_replay_without_labels_or_calibration(tmp_path):
    trial = save(tmp_path / "trial.csv", Forearm(PAIR).record(CUES), labelled=False)
    summary = replay(trial, tmp_path)
    assert summary["gestures"] == {"open": 1, "close": 1}
    assert summary["scores"] == {}


def test_a_real_sitting_meets_the_targets_with_no_safety_stop(data):
    sitting = data("forearm-myo") / "10000-1"
    calibration = gestures.calibrate(sitting)
    runs = [gestures.run("default", calibration, sitting / n) for n in gestures.GESTURE_FILES]
    scores = gestures.score(runs)
    assert scores["accuracy"] >= 0.97
    assert np.median(scores["selections_s"]) <= 0.5
    assert scores["switches_per_cue"] <= 1.5
    assert not any(each.stops for each in runs)
