import json

import numpy as np
import pytest

from benchmarks import torque
from edge_agent.errors import AgentError
from tests.edge_agent.recordings.cli import run

OPTIONS = ("--therapy", "knee-torque", "--signal", "envelope")


def made_up(seconds=12):
    """Bursts of two muscles, and a torque that follows them 60 ms later."""
    time_s = np.arange(seconds * 100) / 100
    bursts = np.maximum(np.sin(time_s[:, None] * [3.1, 4.3] + [0, 2]), 0) ** 2
    torque_nm = np.roll(bursts @ [-40, 25], 6)
    envelopes = 0.02 + bursts + np.random.default_rng(0).normal(0, 0.003, bursts.shape)
    return np.column_stack([envelopes, 0 * time_s, 40 + 30 * np.sin(1.7 * time_s), torque_nm])


def calibrate(folder, rows, *options):
    path = folder / "model.json"
    run("calibrate", torque.write_csv(folder / "a.csv", rows), *OPTIONS, "--out", path, *options)
    return json.loads(path.read_text("utf-8"))


def replay(folder, rows):
    recording = torque.write_csv(folder / "b.csv", rows)
    run("replay", recording, *OPTIONS, "--calibration", folder / "model.json", "--out", folder)
    trace = np.genfromtxt(folder / "trace.csv", delimiter=",", names=True, dtype=None)
    return trace[::2], json.loads((folder / "summary.json").read_text("utf-8"))


def test_opensims_signs_are_found_and_the_torque_comes_out_flexion_positive(tmp_path):
    rows = made_up()
    theirs = rows * [1, 1, 1, -1, -1]
    conventions = calibrate(tmp_path, theirs[:900])["calibration"]["conventions"]
    assert (conventions["angle_sign"], conventions["torque_sign"]) == (-1, -1)
    trace, summary = replay(tmp_path, theirs[900:])
    assert np.std(trace["torque_nm"] - rows[900:, 4]) < 0.15 * rows[:, 4].std()
    assert not summary["stops"]
    assert "positive in extension" in (tmp_path / "report.html").read_text("utf-8")

    shorter, _ = replay(tmp_path, theirs[900:1050, :4])  # neither the future nor the torque counts
    assert list(shorter["torque_nm"]) == list(trace["torque_nm"][:150])


def test_a_poor_model_is_written_and_estimates_but_never_drives(tmp_path):
    rows = made_up()
    rows[:, 4] = np.random.default_rng(1).normal(0, 20, len(rows))
    assert calibrate(tmp_path, rows)["calibration"]["score"]["held_out_r2"] < 0.1
    trace, summary = replay(tmp_path, rows[:200])
    assert [stop["reason"] for stop in summary["stops"]] == ["poor_model"]
    assert np.ptp(trace["angle_deg"]) < 0.1 < np.ptp(trace["torque_nm"])
    assert "may not drive" in (tmp_path / "report.html").read_text("utf-8")


def test_without_a_torque_column_the_report_says_uncalibrated(tmp_path):
    rows = made_up()[:, :4]
    assert calibrate(tmp_path, rows)["calibration"]["score"] is None
    trace, _ = replay(tmp_path, rows[:200])
    assert trace["torque_nm"].min() < -50
    assert "Torque is uncalibrated" in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.parametrize(
    "damage", [{"format": 2}, {"muscle_weights": [1.0]}, {"muscle_weights": [-1.0] * 72}]
)
def test_a_damaged_or_later_model_is_refused(tmp_path, damage):
    stored = calibrate(tmp_path, made_up(5))
    stored["calibration"]["model"] |= damage
    (tmp_path / "model.json").write_text(json.dumps(stored), "utf-8")
    with pytest.raises(AgentError, match="damaged"):
        replay(tmp_path, made_up(1))


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        (made_up(2), "too short"),
        (made_up() * [1, 1, 1, 1, 0], "never changes"),
        (made_up() * [1, 1, 1, 1, 1000], "in N m"),
        (made_up() * [1, 1, 1, 10, 1], "no knee does"),
        (made_up() * [1, 0, 1, 1, 1], "hamstrings"),
    ],
)
def test_a_useless_recording_is_refused_with_the_reason(tmp_path, rows, reason):
    with pytest.raises(AgentError, match=reason):
        calibrate(tmp_path, rows)


@pytest.mark.parametrize("trial", torque.TARGETS_NM)
def test_gait_meets_its_target_with_no_safety_stop(data, tmp_path, trial):
    data("knee-torque")
    rows = torque.load(trial)
    result = torque.score_method(rows, "default", tmp_path)
    assert result["rmse_nm"] <= torque.TARGETS_NM[trial]
    assert not result["stops"]
    for signs in ([1, -1], [-1, 1]):
        found = calibrate(tmp_path, rows[:1000] * [1, 1, 1, *signs])["calibration"]["conventions"]
        assert [found["angle_sign"], found["torque_sign"]] == signs
