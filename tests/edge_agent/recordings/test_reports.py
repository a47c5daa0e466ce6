"""What `calibrate` and `replay` promise to any therapy, shown with a made-up one."""

import csv
import json
from dataclasses import replace

import numpy as np
import pytest

from edge_agent.errors import AgentError
from edge_agent.recordings import exercise, inputs, jobs
from edge_agent.recordings.reports import Report, Score
from edge_agent.therapies.knee_game.therapy import KneeGame
from rehab_protocol.therapies import THERAPIES
from rehab_protocol.therapies.base import Quantity
from tests.edge_agent.recordings.cli import run
from tests.edge_agent.recordings.files import muscle, save

pytestmark = pytest.mark.usefixtures("undrawn")
HEADER = "time_s,b,a,knee_deg,torque"
ODD_NAME = '=1+1,"x";@y'


class Probe(KneeGame):
    takes = ()

    def find_calibration(self, takes, channels, progress):
        Probe.takes = takes
        return super().find_calibration(takes, channels, progress)

    def sense(self, reading):
        super().sense(reading)
        self.limb_deg = reading.limb_deg[0]

    def traces(self, target_deg, angle_deg):
        on = self.activation > 0.3
        return {"limb": self.limb_deg, "on": float(on), "word": 2.0 * on, ODD_NAME: 1.2345678e-9}


class ProbeReport(Report):
    emg_names = ("a", "b")
    needs_limb = True

    def scores(self):
        return [Score("fit", "Fit", 0.5, "%"), Score("unknown", "Unknown", np.nan)]


@pytest.fixture(autouse=True)
def probe(monkeypatch):
    traces = (
        Quantity(key="on", label="On", states=("off", "on")),
        Quantity(key="word", label="Word", states=("rest", "open", "close")),
    )
    spec = replace(THERAPIES["knee-game"], name="probe", traces=traces)
    monkeypatch.setitem(THERAPIES, "probe", spec)
    real, real_report = exercise.implementation, jobs.report_for
    monkeypatch.setattr(exercise, "implementation", lambda n: Probe if n == "probe" else real(n))
    for module in (inputs, jobs):
        monkeypatch.setattr(
            module, "report_for", lambda s: ProbeReport if s is spec else real_report(s)
        )


def rows(seed=0):
    """At 500 Hz. The angle counts the samples."""
    emg = muscle(4.5, seed=seed)
    return np.c_[emg, np.arange(len(emg)), -emg[:, 0]]


def calibrate(path, *options):
    out = path.with_suffix(".json")
    run("calibrate", path, "--therapy", "probe", "--out", out, *options)
    return out


def replay(path, *options, therapy="probe"):
    out = path.parent / "out"
    run("replay", path, "--therapy", therapy, "--out", out, *options)
    with (out / "trace.csv").open(encoding="utf-8", newline="") as file:
        trace = list(csv.DictReader(file))
    return trace, json.loads((out / "summary.json").read_bytes())


def test_a_take_has_the_angles_torque_and_labels_with_their_gaps(tmp_path):
    table = rows()
    table[10:20, 3] = np.nan
    labels = ["Rest"] * 5 + [""] + ["OPEN"] * (len(table) - 6)
    saved = json.loads(calibrate(save(tmp_path / "a.csv", table, HEADER, labels)).read_bytes())
    (take,) = Probe.takes
    np.testing.assert_array_equal(take.angles["knee_deg"], table[:, 3])
    np.testing.assert_allclose(take.torque, table[:, 4], atol=1e-6)
    assert take.labels[4:7].tolist() == ["rest", "", "open"]
    assert [saved[key] for key in ("channels", "angles", "torque")] == [
        ["a", "b"], ["knee_deg"], "torque",
    ]  # fmt: skip


def test_a_numeric_cue_gives_its_numbers_as_text(tmp_path):
    table = rows()
    table[:, 4] = 7 * (table[:, 0] >= 2)
    calibrate(save(tmp_path / "a.csv", table, "time_s,b,a,knee_deg,x"), "--label", "4")
    assert Probe.takes[0].labels[999:1001].tolist() == ["0", "7"]


def test_every_trace_is_written_and_the_limb_never_comes_from_the_future(tmp_path):
    table = rows()
    table[100:200, 3] = np.nan
    trace, _ = replay(save(tmp_path / "a.csv", table, HEADER))
    latest = [int(2.5 * tick) for tick in range(len(trace))]
    assert [int(row["limb"]) for row in trace] == [99 if 100 <= n < 200 else n for n in latest]
    assert {(row["on"], row["word"]) for row in trace} == {("0", "rest"), ("1", "close")}
    assert float(trace[0]["'=1+1,\"x\";'@y"]) == 1.2345678e-9


def test_a_therapy_that_needs_the_angle_says_so(tmp_path):
    with pytest.raises(AgentError, match=r"needs the knee angle.*--angle"):
        replay(save(tmp_path / "a.csv", muscle(), "time_s,a,b"))


def test_an_angle_in_another_unit_than_the_calibrations_is_refused(tmp_path):
    calibration = calibrate(save(tmp_path / "a.csv", rows(), HEADER))
    other = save(tmp_path / "b.csv", rows(), HEADER.replace("deg", "rad"))
    with pytest.raises(AgentError, match=r"is in deg.*is in rad"):
        replay(other, "--calibration", calibration)


def test_a_standing_hazard_stops_the_limb_but_not_the_estimates(tmp_path, monkeypatch):
    monkeypatch.setattr(Probe, "hazard", "spasm")
    trace, summary = replay(save(tmp_path / "a.csv", rows(), HEADER))
    assert {row["state"] for row in trace} == {"stopped"}
    assert {row["on"] for row in trace} == {"0", "1"}
    assert [stop["reason"] for stop in summary["stops"]] == ["spasm"]


def test_the_task_goes_on_after_a_stop(tmp_path, monkeypatch):
    monkeypatch.setattr(Probe, "replay_task", Probe.new_task)
    table = rows()
    table[100:300, 1:3] = np.nan
    _, summary = replay(save(tmp_path / "a.csv", table, HEADER))
    assert summary["stops"][0]["end_s"] < 2
    assert summary["metrics"]["range_deg"] > 30  # of the effort from 2 to 4 s


def test_a_replay_keeps_to_the_settings_that_the_calibration_was_made_for(tmp_path):
    path = save(tmp_path / "a.csv", rows(), HEADER)
    calibration = calibrate(path, "--set", "estimator=kalman")
    assert replay(path, "--calibration", calibration)[1]["settings"]["estimator"] == "kalman"
    with pytest.raises(AgentError, match="made for estimator='kalman'"):
        replay(path, "--calibration", calibration, "--set", "estimator=default")


@pytest.mark.parametrize(("seed", "name", "in_sample"), [(0, "b.csv", True), (1, "a.csv", False)])
def test_a_score_on_the_calibrations_own_data_is_labelled(tmp_path, seed, name, in_sample):
    calibration = calibrate(save(tmp_path / "a.csv", rows(), HEADER))
    _, summary = replay(
        save(tmp_path / name, rows(seed)[:500], HEADER), "--calibration", calibration
    )
    assert (summary["scores"], summary["in_sample"]) == ({"fit": 0.5}, in_sample)
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert ("recording that the calibration came from" in page) == in_sample


def test_passive_needs_no_calibration_and_no_emg(tmp_path):
    path = save(tmp_path / "a.csv", np.c_[np.arange(51) / 10 + 3, np.zeros(51)], "time_s,knee_deg")
    out = tmp_path / "c.json"
    assert "needs no calibration" in run("calibrate", path, "--therapy", "passive", "--out", out)
    trace, summary = replay(path, "--calibration", out, therapy="passive")
    assert (float(trace[0]["time_s"]), float(trace[-1]["time_s"])) == (3, 8)
    assert np.ptp([float(row["angle_deg"]) for row in trace]) > 20
    assert summary["stops"] == []
