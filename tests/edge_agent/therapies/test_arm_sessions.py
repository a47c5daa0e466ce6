import copy

import numpy as np
import pytest

from edge_agent.devices.simulated.exoskeleton import screen_limb
from edge_agent.devices.simulated.patient import SimulatedPatient
from edge_agent.therapies.arm_decoder.guided import EASE_DEG_S_PER_NM
from rehab_protocol.prescription import Exercise
from rehab_protocol.therapies.arm_decoder import ArmDecoderSettings
from tests.bench import TICK_S, Bench


def arm(**settings):
    short = {"recording_s": 15, "blocks": 1, "poses": 3}
    return Exercise(therapy="arm-decoder", settings=short | settings)


def start(actuator=None, channels=None, **settings):
    patient = SimulatedPatient(seed=3, autopilot=True, channels=channels, therapy="arm-decoder")
    return Bench(arm(**settings), patient=patient, actuator=actuator)


def targets(bench, seconds):
    bench.run(seconds)
    return np.array([each.command.target_deg for each in bench.outputs[-round(seconds / TICK_S) :]])


def begin(bench):
    bench.press("continue")
    bench.press("continue")
    return bench


@pytest.fixture(scope="module")
def calibrated():
    bench = start().calibrate()
    bench.outputs.clear()
    bench.cuts.clear()
    return bench


@pytest.fixture
def bench(calibrated):
    return begin(copy.deepcopy(calibrated))


def test_the_patient_matches_poses_by_their_muscles_alone(bench):
    bench.until(lambda: bench.session.results)
    (result,), (calibration,) = bench.session.results, bench.events_of("calibrated")
    assert calibration.figures.keys() == {"vaf", "shoulder_vaf", "elbow_vaf", "wrist_vaf"}
    assert calibration.figures["vaf"] > 0.8
    assert (result.metrics["score"], result.metrics["success_rate"]) == (3, 1)
    assert [pose["matched"] for pose in result.details["poses"]] == [True] * 3
    assert not bench.events_of("stopped")


def test_a_pose_that_is_not_reached_is_passed_over(bench):
    bench.patient.autopilot = False
    bench.prescribe(arm(poses=1, pose_limit_s=6, tolerance_deg=3))
    bench.until(lambda: bench.session.results)
    metrics = bench.session.results[0].metrics
    assert (metrics["score"], metrics["success_rate"], "pose_time_s" in metrics) == (0, 0, False)


def test_the_pointer_steers_the_wrist(bench):
    bench.patient.autopilot, bench.patient.aim = False, (0.49, 0.31)  # shoulder 50°, elbow 26°
    assert targets(bench, 3)[-100:, :2].mean(axis=0) == pytest.approx([50, 26], abs=12)


def test_a_narrower_range_moves_arm_and_pose_inside_it_without_a_jump(bench):
    bench.run(1)
    assert bench.prescribe(arm(elbow_min_deg=85, steadying_s=0)).status == "applied"
    assert 85 < bench.frame.task.pose_deg["elbow"] < 105
    path = targets(bench, 2.5)
    assert abs(np.diff(path, axis=0)).max() <= 70 * TICK_S + 1e-9
    assert path[-50:, 1].min() > 84.9
    assert bench.prescribe(arm(decoder="narx")).status == "refused"


def test_raising_the_bar_above_the_model_stops_the_arm_until_it_is_lowered(bench):
    bench.run(1)
    bench.prescribe(arm(min_vaf=0.99))
    assert np.ptp(targets(bench, 1)[100:], axis=0).max() == 0
    assert bench.frame.stop.reason == "poor_model"
    assert "resume" not in bench.frame.actions
    bench.prescribe(arm())
    bench.press("resume")
    assert bench.frame.stop is None
    assert abs(np.diff(targets(bench, 0.2), axis=0)).max() < 30 * TICK_S


def test_a_failed_channel_stops_the_arm_only_if_the_model_is_too_poor_without_it(bench):
    bench.sensor.spoil = lambda samples: samples * np.float32([0, 1, 1, 1, 1, 1])
    bench.until(lambda: bench.frame.task.score)
    assert (bench.frame.channels[0].used, bench.frame.stop) == (False, None)
    calibration = bench.session.engine.muscles.calibration
    bench.prescribe(arm(min_vaf=(calibration.vaf_without[0] + min(calibration.vaf)) / 2))
    assert bench.frame.stop.reason == "signal_weak"


def test_in_the_recording_the_device_gives_way_to_a_push_and_rests_without_one():
    bench, torque_nm = start(), {}
    bench.actuator.device.wearer = lambda *_: torque_nm
    bench.press("continue")
    bench.run(3.5)
    torque_nm.update(elbow=20 / EASE_DEG_S_PER_NM["elbow"], shoulder=0.05)
    pushed = targets(bench, 1)
    assert pushed[-1] - pushed[0] == pytest.approx([0, 15, 0], abs=1.5)
    torque_nm.clear()
    assert np.ptp(targets(bench, 1.5)[200:], axis=0).max() < 0.01
    bench.until(lambda: bench.session.advice)
    assert "shoulder hardly moved" in bench.session.advice


def test_signals_that_say_nothing_of_the_movement_are_refused():
    bench, rng = start(train_shoulder=False, train_wrist=False), np.random.default_rng(0)
    bench.sensor.spoil = lambda samples: rng.normal(0, 9, samples.shape).astype(np.float32)
    bench.calibrate()
    assert bench.session.phase == "setup"
    assert "could not yet read your elbow" in bench.session.advice


def test_without_a_device_the_limb_leads_and_the_patient_copies_it():
    settings = {"recording_s": 25, "side": "left", "train_wrist": False, "poses": 1}
    bench = begin(start(screen_limb(["elbow"]), channels=4, **settings).calibrate())
    bench.until(lambda: bench.session.results)
    assert bench.session.results[0].metrics["score"] == 1


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({f"train_{joint}": False for joint in ("shoulder", "elbow", "wrist")}, "at least one"),
        ({"wrist_min_deg": 30}, "wrist needs a range"),
        ({"prediction_ms": 120}, "multiple of 50"),
        ({"max_acceleration_deg_s2": 50}, "able to stop"),
    ],
)
def test_impossible_settings_are_explained(settings, message):
    with pytest.raises(ValueError, match=message):
        ArmDecoderSettings(**settings)
