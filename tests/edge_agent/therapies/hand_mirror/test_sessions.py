import copy

import numpy as np
import pytest

from edge_agent.devices.simulated.patient import SimulatedPatient
from edge_agent.session.recorder import recorded_ticks
from edge_agent.session.session import Session
from rehab_protocol.prescription import Exercise
from rehab_protocol.record import Signals
from rehab_protocol.therapies.base import FINGERS
from tests.bench import TICK_S, Bench

QUICK = {"blocks": 1, "calibration_rounds": 1, "cue_s": 2.5, "block_limit_s": 12} | {
    f"{finger}_speed_deg_s": 70 for finger in FINGERS
}


def hand(**settings):
    return Exercise(therapy="hand-mirror", settings=QUICK | settings)


def calibrated(exercise, autopilot=True, channels=None):
    patient = SimulatedPatient(
        seed=3, autopilot=autopilot, channels=channels, therapy="hand-mirror"
    )
    bench = Bench(exercise, patient=patient)
    bench.press("continue")
    bench.until(lambda: bench.session.phase != "calibrating")
    return bench


@pytest.fixture(scope="module")
def ready():
    bench = calibrated(hand())
    bench.outputs = []  # they make a copy slow
    return bench


@pytest.fixture
def bench(ready):
    return copy.deepcopy(ready)


def squeeze(bench, upward=0, effort=0.8):
    bench.patient.autopilot, bench.patient.effort, bench.patient.aim = False, effort, (0, upward)


def test_cued_gestures_are_scored_and_the_record_replays_exactly():
    bench = calibrated(hand(decoder="thresholds"), channels=2)
    assert bench.session.time_s == pytest.approx(8.3, abs=0.1)
    bench.press("continue")
    bench.until(lambda: bench.session.results)
    metrics = bench.session.results[0].metrics
    assert metrics["score"] >= 4
    assert metrics["accuracy"] > 0.9
    assert 0.3 < metrics["selection_s"] < metrics["onset_s"] < metrics["completion_s"] < 2.5
    again = Session(bench.header)
    chunks = [Signals.decode(cut.encode(bench.header).signals) for cut in bench.cuts]
    outputs = [again.step(tick) for c in chunks for tick in recorded_ticks(bench.header, c)]
    assert len(outputs) > 3800
    assert [o.command for o in outputs] == [o.command for o in bench.outputs[: len(outputs)]]


def test_fruit_reaches_the_basket(bench):
    bench.prescribe(hand(task="grasp"))
    bench.press("continue")
    bench.until(lambda: bench.frame.task.score == 1, limit_s=11)
    assert bench.patient.buzzes == 1


def test_each_finger_keeps_its_own_range_and_speed_when_tuned_in_motion(bench):
    bench.press("continue")
    squeeze(bench)
    bench.run(2.5)
    assert bench.session.engine.angle_deg == pytest.approx([55, 65, 65, 65, 65], abs=0.5)
    assert bench.prescribe(hand(ring_closed_deg=40, index_speed_deg_s=10)).status == "applied"
    bench.run(1)
    assert bench.session.engine.angle_deg == pytest.approx([55, 65, 65, 40, 65], abs=0.5)
    squeeze(bench, upward=1)
    bench.run(2)
    assert bench.session.engine.angle_deg[1] > 45
    assert bench.session.engine.angle_deg[2] < 1
    targets = np.array([output.command.target_deg for output in bench.outputs])
    assert np.abs(np.diff(targets, 2, axis=0)).max() / TICK_S**2 <= 201


def test_a_stopped_hand_ignores_gestures_and_resumes_gently(bench):
    bench.press("continue")
    bench.press("stop")
    squeeze(bench)
    assert np.ptp(bench.run(1.5)) < 0.5
    assert bench.frame.task.gesture == "close"
    bench.press("resume")
    assert 0 < np.ptp(bench.run(0.3)) < 8


def test_a_band_that_loses_a_channel_goes_on(bench):
    bench.press("continue")
    bench.sensor.spoil = lambda samples: samples * (np.arange(8) != 2).astype(np.float32)
    bench.run(0.5)
    squeeze(bench, upward=1)
    assert bench.run(2)[-1] < 1
    assert len(bench.session.engine.muscles.used) == 7
    assert not bench.events_of("stopped")


def test_a_long_hold_is_no_spasm_but_a_longer_and_harder_one_is(bench):
    bench.prescribe(hand(block_limit_s=60))
    bench.press("continue")
    squeeze(bench, effort=3)
    assert bench.until(lambda: bench.frame.stop, limit_s=17) > 14
    assert bench.frame.stop.reason == "spasm"


def test_a_patient_who_does_not_move_gets_advice_and_no_motion():
    bench = calibrated(hand(decoder="thresholds"), autopilot=False)
    assert bench.session.phase == "setup"
    assert "from rest" in bench.session.advice
    assert not bench.session.engine.has_moved
