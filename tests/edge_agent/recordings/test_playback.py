import numpy as np
import pytest

from edge_agent.recordings import read_recording
from edge_agent.recordings.calibration import make_calibration
from edge_agent.recordings.exercise import parse_exercise
from edge_agent.recordings.playback import play
from edge_agent.recordings.selection import Choice, as_emg, choose_emg
from tests.edge_agent.recordings.files import muscle, save

EXERCISE = parse_exercise("knee-game", [])


def load(path, rate_hz=None, **options):
    recording, choice = read_recording(path, rate_hz=rate_hz), Choice(**options)
    return as_emg(recording, choose_emg(recording, choice, []), choice, [])


def assert_plays_through(emg):
    trace = play(emg, EXERCISE, make_calibration([emg], EXERCISE, []))
    assert trace.stops == ()
    assert np.ptp(trace.columns["angle_deg"]) > 45


# test_hazards.py puts every recording through the signal checks; these go through the whole step.
@pytest.mark.parametrize("person", ["1N", "9A"])
def test_a_seated_knee_recording_plays_without_a_stop(data, person):
    assert_plays_through(load(data("knee-seated") / f"{person}sen.txt", emg="1,3"))


def test_an_armband_recording_plays_without_a_stop(data):
    assert_plays_through(load(data("forearm-myo") / "45612-1" / "7.txt", 200, label="9"))


def test_one_failed_channel_is_reported_and_the_other_goes_on(tmp_path):
    rows = muscle()
    calibration = make_calibration([load(save(tmp_path / "a.csv", rows))], EXERCISE, [])
    rows[2500:, 2] = 0
    trace = play(load(save(tmp_path / "b.csv", rows)), EXERCISE, calibration)
    assert trace.stops == ()
    assert trace.dropped_s == {"VM": pytest.approx(4.8, abs=0.1)}


@pytest.mark.parametrize(
    ("header", "options", "chosen"),
    [
        ("time_s,a (mV),b", {}, ("a",)),
        ("time_s,a,quadriceps", {}, ("quadriceps",)),
        ("time_s,a,b", {}, ("a", "b")),
        ("time_s,a,b", {"torque": "a"}, ("b",)),
        ("time_s,a,knee_deg", {}, ("a",)),
        ("time_s,a,torque", {}, ("a",)),
        ("time_s,a,cue", {}, ("a",)),
        ("time_s,a,wrist", {"emg": "wrist"}, ("wrist",)),
    ],
)
def test_emg_is_chosen_by_unit_or_name_else_by_what_is_left(tmp_path, header, options, chosen):
    assert load(save(tmp_path / "a.csv", muscle(1), header), **options).info.channels == chosen


def test_channels_in_different_volts_are_brought_to_one_unit(tmp_path):
    rows = muscle(1)
    emg = load(save(tmp_path / "a.csv", rows * [1, 1, 1000], "time_s,a (mV),b (uV)"))
    np.testing.assert_allclose(emg.samples, rows[:, 1:], atol=1e-6)
