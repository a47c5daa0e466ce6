from types import SimpleNamespace

import numpy as np
import pytest

from edge_agent.recordings import RecordingError
from edge_agent.recordings.exercise import parse_exercise
from edge_agent.recordings.selection import Choice, as_emg, choose_emg
from edge_agent.recordings.sensor import RecordingSensor, open_recording_sensor
from edge_agent.signals.conditioning import Conditioner
from rehab_protocol.frames import Countdown
from tests.edge_agent.recordings.files import muscle, save


def guided_calibration(sensor):
    info = sensor.open()
    therapy, conditioner = parse_exercise("knee-game", []).therapy(info), Conditioner(info)
    calibrator = therapy.calibrator(tuple(range(len(info.channels))))
    now_s = 0.0
    for cue in calibrator.cues:
        countdown = Countdown(cue=cue.name, remaining_s=1, total_s=cue.duration_s)
        for _ in range(round(cue.duration_s * 2)):
            sensor.observe(SimpleNamespace(countdown=countdown))
            now_s += 0.5
            calibrator.add(cue.name, SimpleNamespace(emg=conditioner.process(sensor.read(now_s))))
    return calibrator.finish()


def test_it_plays_in_real_time_and_loops(tmp_path):
    rows = muscle(5)
    sensor = open_recording_sensor(save(tmp_path / "a.csv", rows), emg="VM")
    info = sensor.open()
    assert (info.source, info.channels, info.rate_hz) == ("replayed", ("VM",), 500)
    played = np.concatenate([sensor.read(tick / 200) for tick in range(2001)])
    np.testing.assert_allclose(played, np.tile(rows[:, 2:], (2, 1)), atol=1e-6)


def test_it_rests_and_works_on_cue_then_plays_from_the_start(tmp_path):
    rows = muscle()
    rows[2200:2700, 1:] = 0  # a dropout is not rest
    sensor = open_recording_sensor(save(tmp_path / "a.csv", rows))
    assert 12 < guided_calibration(sensor).effort_ratio < 25
    sensor.observe(SimpleNamespace(countdown=None))
    np.testing.assert_allclose(sensor.read(12.1), rows[:50, 1:], atol=1e-6)


def test_it_answers_a_cue_that_its_labels_name_and_plays_on_through_others(tmp_path):
    rows = muscle()
    labels = np.where((rows[:, 0] >= 2) & (rows[:, 0] < 4), "Close", "rest")
    path = save(tmp_path / "a.csv", rows, labels=labels)
    sensor = open_recording_sensor(path)
    sensor.open()
    sensor.read(0)
    played = {}
    for second, cue in enumerate(["move", "close", "relax", "follow"], 1):
        sensor.observe(SimpleNamespace(countdown=SimpleNamespace(cue=cue)))
        played[cue] = sensor.read(second)
    np.testing.assert_allclose(played["close"], rows[1500:2000, 1:], atol=1e-6)
    np.testing.assert_allclose(np.r_[played["move"], played["follow"]], rows[:1000, 1:], atol=1e-6)


def test_every_real_recording_passes_the_guided_calibration(data, seated):
    choice = Choice(emg="1,3")
    sensors = [
        RecordingSensor(as_emg(each, choose_emg(each, choice, []), choice, []))
        for each in seated.values()
    ]
    sensors += [
        open_recording_sensor(path, rate_hz=200) for path in data("forearm-myo").glob("*/7.txt")
    ]
    assert len(sensors) == 22
    for sensor in sensors:
        assert guided_calibration(sensor).effort_ratio >= 2


def test_a_recording_too_short_to_calibrate_is_refused_at_once(tmp_path):
    with pytest.raises(RecordingError, match="too short"):
        open_recording_sensor(save(tmp_path / "a.csv", muscle(0.05)))
