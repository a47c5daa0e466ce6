import json

import numpy as np
import pytest

from benchmarks.decoding_data import synthetic_arm
from edge_agent.errors import AgentError
from tests.edge_agent.recordings.cli import run
from tests.edge_agent.recordings.files import save

pytestmark = pytest.mark.usefixtures("undrawn")

MUSCLES = "time_s,a,b,c,d"
ANGLES = ",hip (rad),knee (deg)"
CUT = 15 * 250


@pytest.fixture(scope="module")
def rows():
    """Four channels with an offset; one angle in radians, and one whose flexion is negative."""
    emg = synthetic_arm(21, rate_hz=250)
    hip, knee, _ = (angle.at(emg.times_s) for angle in emg.angles)
    return np.column_stack([emg.times_s, 500 + 1e3 * emg.samples[:, :4], np.radians(hip), -knee])


def calibrate(folder, rows, *options, header=MUSCLES + ANGLES):
    source, out = save(folder / "first.csv", rows, header), folder / "model.json"
    run("calibrate", source, "--therapy", "arm-decoder", "--out", out, *options)
    return out


def replay(folder, rows, model, header=MUSCLES):
    path = save(folder / "later.csv", rows[:, : header.count(",") + 1], header)
    run("replay", path, "--therapy", "arm-decoder", "--calibration", model, "--out", folder)
    trace = np.genfromtxt(folder / "trace.csv", delimiter=",", names=True, dtype=None)
    return trace, json.loads((folder / "summary.json").read_text("utf-8"))


@pytest.fixture(scope="module")
def model(tmp_path_factory, rows):
    return calibrate(tmp_path_factory.mktemp("arm"), rows[:CUT], "--angle", "hip,knee")


def test_emg_alone_gives_each_angle_in_its_own_unit_and_sign_smoothly(tmp_path, rows, model):
    trace, summary = replay(tmp_path, rows[CUT:], model)
    for name, column in ("decoded_hip", rows[:, 5]), ("decoded_knee", rows[:, 6]):
        error = trace[name] - np.interp(trace["time_s"], rows[:, 0], column)
        assert np.sqrt(np.mean(error**2)) < 0.12 * np.ptp(column)
        assert abs(np.diff(trace[name])).max() < 0.03 * np.ptp(column)
    assert summary["stops"] == []
    assert np.corrcoef(trace["elbow_deg"], trace["decoded_knee"])[0, 1] > 0.7


def test_neither_the_future_nor_the_measured_angle_changes_an_estimate(tmp_path, rows, model):
    whole, summary = replay(tmp_path, rows[CUT : CUT + 750], model, MUSCLES + ANGLES)
    start, _ = replay(tmp_path, rows[CUT : CUT + 333], model)
    assert np.array_equal(start["decoded_knee"], whole["decoded_knee"][: len(start)])
    assert all(0 < each["rmse"] < 12 for each in summary["decoded"])


@pytest.mark.parametrize("decoder", ["default", "narx"])
def test_envelopes_with_an_offset_and_gaps_will_do(tmp_path, rows, decoder):
    envelopes = rows[::5, [0, 3, 6]]
    envelopes[:, 1] = 300 + envelopes[:, 2] ** 2 / 100
    envelopes[100:120, 1] = envelopes[300:320, 2] = np.nan
    options = "--signal", "envelope", "--angle", "knee", "--set", f"decoder={decoder}"
    model = calibrate(tmp_path, envelopes[:750], *options, header="time_s,a,knee")
    trace, _ = replay(tmp_path, envelopes[750:], model, "time_s,a")
    error = trace["decoded_knee"] - np.interp(trace["time_s"], rows[:, 0], rows[:, 6])
    assert abs(error[100:]).mean() < 5


def test_a_poor_model_is_written_with_a_warning_and_estimates_but_never_drives(tmp_path, rows):
    noise = rows[:2500].copy()
    noise[:, 1:5] = np.random.default_rng(0).normal(size=(2500, 4))
    model, source = tmp_path / "model.json", save(tmp_path / "noise.csv", noise, MUSCLES + ANGLES)
    assert "Warning" in run("calibrate", source, "--therapy", "arm-decoder", "--out", model)
    trace, summary = replay(tmp_path, noise[:500], model)
    assert set(trace["state"]) == {"stopped"}
    assert summary["stops"][0]["reason"] == "poor_model"
    assert np.ptp(trace["decoded_knee"]) > 0 == np.ptp(trace["elbow_deg"])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda rows: rows[:750], "too short"),
        (lambda rows: rows[:2000] * [1, 1, 1, 1, 1, 1, 0], "'knee' never changes"),
        (lambda rows: rows[:2000, :5], "--angle"),
    ],
)
def test_a_recording_that_cannot_teach_is_refused(tmp_path, rows, change, message):
    rows = change(rows)
    with pytest.raises(AgentError, match=message):
        calibrate(tmp_path, rows, header=MUSCLES + ANGLES * (rows.shape[1] > 5))


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda m: m["network"]["centres"][3].pop(), "centres must hold"),
        (lambda m: m["network"]["weights"][0].append(float("nan")), "finite"),
        (lambda m: m["outputs"].pop(), "relevance must hold 1 by"),
        (lambda m: m["scaling"].update(spread=[0] * 8), "spread"),
        (lambda m: m.update(version=2), "version"),
    ],
)
def test_a_damaged_model_is_explained(tmp_path, rows, model, damage, message):
    content, damaged = json.loads(model.read_text("utf-8")), tmp_path / "damaged.json"
    damage(content["calibration"]["model"])
    damaged.write_text(json.dumps(content), "utf-8")
    with pytest.raises(AgentError, match=f"damaged.*{message}"):
        replay(tmp_path, rows[:100], damaged)
