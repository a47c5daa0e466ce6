import json

import numpy as np
import pytest

from tests.edge_agent.recordings.files import EFFORTS_S, muscle, save
from tests.edge_agent.recordings.test_commands import run

THERAPY = ("--therapy", "reach-trigger")


def replay(path, out, *options):
    run("replay", path, *THERAPY, "--out", out, *options)
    trace = np.genfromtxt(out / "trace.csv", delimiter=",", names=True, dtype=None)
    return trace, json.loads((out / "summary.json").read_text("utf-8"))


@pytest.mark.usefixtures("undrawn")
@pytest.mark.parametrize(("detector", "delay_s"), [("default", 0.06), ("paper", 0.14)])
def test_rest_alone_calibrates_for_efforts_a_hundred_times_as_strong(tmp_path, detector, delay_s):
    rest, out = save(tmp_path / "rest.csv", muscle(5, seed=1, gain=0)), tmp_path / "rest.json"
    run("calibrate", rest, *THERAPY, "--out", out)
    trial = save(tmp_path / "trial.csv", muscle(9, gain=100))
    trace, summary = replay(trial, tmp_path, "--calibration", out, "--set", f"detector={detector}")
    assert set(trace["state"]) == {"active"}
    start_s, end_s = EFFORTS_S[0]
    assert 0 < summary["onsets"][0]["start_s"] - start_s < delay_s
    assert 0 < summary["onsets"][0]["end_s"] - end_s < 0.5


def test_the_detector_goes_on_through_a_stop_and_the_report_lists_the_reaches(tmp_path):
    rows = muscle()
    rows[2600:2850, 1:] = 0  # both channels die for half a second, just before the second effort
    trace, summary = replay(save(tmp_path / "trial.csv", rows), tmp_path)
    early = trace[(trace["time_s"] > 6.1) & (trace["time_s"] < 6.5)]
    assert set(early["state"]) == {"stopped"}
    assert early["muscle_on"].all()
    assert not trace["muscle_on"][trace["time_s"] > 8.5].any()
    assert summary["reaches"][0]["reached"]
    assert "Reaches from above" in (tmp_path / "report.html").read_text("utf-8")
