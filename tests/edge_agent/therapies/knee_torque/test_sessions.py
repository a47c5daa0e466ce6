import copy

import numpy as np
import pytest

from edge_agent.devices.simulated.exoskeleton import screen_limb
from edge_agent.devices.simulated.patient import SimulatedPatient
from edge_agent.safety.motion import RESEAT_DEG
from edge_agent.session.recorder import recorded_ticks
from edge_agent.session.session import Session
from rehab_protocol.prescription import Exercise
from rehab_protocol.record import Signals
from tests.bench import Bench

SHORT = {
    "calibration_effort_s": 1.5, "calibration_angles": 2, "min_flexion_deg": 50, "blocks": 1,
    "targets": 2, "hold_s": 0.3, "intensity": "light",
}  # fmt: skip


def exercise(**settings):
    return Exercise(therapy="knee-torque", settings=SHORT | settings)


def calibrated(spoil=None, actuator=None, channels=None):
    patient = SimulatedPatient(seed=3, autopilot=True, channels=channels, therapy="knee-torque")
    bench = Bench(exercise(), patient=patient, actuator=actuator)
    if spoil:
        spoil(bench)
    bench.press("continue")
    bench.until(lambda: bench.session.phase != "calibrating")
    return bench


@pytest.fixture(scope="module")
def ready():
    bench = calibrated()
    bench.until(lambda: bench.session.engine.mode == "hold")
    bench.press("continue")
    bench.patient.autopilot = False
    return bench


@pytest.fixture
def bench(ready):
    shared = {id(each): list(each) for each in (ready.outputs, ready.events, ready.cuts)}
    return copy.deepcopy(ready, shared)


def work(bench, aim, seconds):
    """Positive straightens."""
    bench.patient.aim = (0, aim)
    return bench.run(seconds)


def test_a_triggered_session_reaches_both_targets_and_its_record_replays_exactly(bench):
    bench.prescribe(exercise(mode="triggered"))
    bench.patient.autopilot = True
    bench.press("continue")
    bench.until(lambda: bench.session.results)
    (result,) = bench.session.results
    attempts = result.details["attempts"]
    assert [(a["direction"], a["reached"], a["triggered_by"]) for a in attempts] == [
        ("extend", True, ["quadriceps"]),
        ("flex", True, ["hamstrings"]),
    ]
    assert result.metrics["trigger_s"] == pytest.approx(np.mean([a["trigger_s"] for a in attempts]))
    assert bench.events_of("calibrated")[0].figures["held_out_r2"] > 0.85
    assert not bench.events_of("stopped")

    again, header = Session(bench.header), bench.header
    chunks = [Signals.decode(cut.encode(header).signals) for cut in bench.cuts]
    commands = [again.step(tick).command for c in chunks for tick in recorded_ticks(header, c)]
    assert commands == [output.command for output in bench.outputs]


@pytest.mark.parametrize("mode", ["driven", "triggered"])
def test_a_relaxed_knee_stays_still_at_any_angle_whatever_the_angle_terms(bench, mode):
    bench.prescribe(exercise(mode=mode, intensity="very_light"))
    engine = bench.session.engine
    made = engine.muscles.calibration
    wild = made.model.model_copy(update={"angle_weights_nm": (80.0,) * 54})
    engine.calibrate(made.model_copy(update={"model": wild}))
    stops_deg = []
    for aim in (0, 0.6, 0.6, -0.8):
        work(bench, aim, 0.5)
        stops_deg.append(work(bench, 0, 1)[-1])
        assert np.ptp(bench.run(0.6)) < 0.15
        assert engine.traces()["torque_nm"] > 70
    assert np.abs(np.diff(stops_deg)).min() > 5


def test_the_knee_stays_locked_until_the_force_passes_its_trigger(bench):
    bench.prescribe(exercise(mode="triggered", quadriceps_trigger_n=900))
    work(bench, 0.4, 1)
    assert bench.session.engine.target_deg[0] == pytest.approx(90, abs=0.1)
    assert 0.2 < bench.frame.task.charge < 1
    assert work(bench, 1, 1)[-1] < 80


def test_a_lighter_intensity_speeds_the_knee_up_without_a_jump(bench):
    bench.prescribe(exercise(intensity="hard"))
    slow_deg = np.ptp(work(bench, 0.4, 1.5)[-140:])
    bench.prescribe(exercise(intensity="light"))
    assert np.ptp(bench.run(1.2)[-140:]) == pytest.approx(4 * slow_deg, rel=0.3)
    assert np.abs(np.diff(bench.velocities())).max() <= 300 * 0.005 + 1e-9


def test_effort_during_a_stop_is_not_saved_up_for_the_resume(bench):
    work(bench, 0.6, 0.8)
    bench.press("stop")
    work(bench, 0.8, 1)
    work(bench, 0, 1)
    bench.press("resume")
    assert bench.frame.stop is None
    assert np.ptp(bench.run(1)) < RESEAT_DEG


def test_raising_the_bar_above_the_models_score_stops_the_knee(bench):
    bench.prescribe(exercise(min_fit=1))
    assert bench.frame.stop.reason == "poor_model"
    assert "resume" not in bench.frame.actions


def test_one_muscle_that_stays_tight_is_a_spasm(bench):
    bench.prescribe(exercise(spasm_s=1, spasm_level=0.6))
    work(bench, 1, 2)
    assert bench.frame.stop.reason == "spasm"


@pytest.mark.parametrize(("gains", "reason"), [([1, 0, 1], "signal_weak"), ([1, 1, 0], None)])
def test_the_knee_goes_on_without_the_calf_but_not_without_the_hamstrings(bench, gains, reason):
    bench.sensor.spoil = lambda samples: samples * np.float32(gains)
    bench.run(1)
    assert (bench.frame.stop and bench.frame.stop.reason) == reason


def test_without_a_torque_sensor_or_a_calf_it_plays_and_says_that_torque_is_uncalibrated():
    bench = calibrated(actuator=screen_limb(["knee"]), channels=2)
    bench.press("continue")
    bench.press("continue")
    assert bench.frame.traces["torque_calibrated"] == 0
    bench.until(lambda: bench.session.results)
    (result,) = bench.session.results
    assert (result.metrics["score"], result.details["torque_calibrated"]) == (2, False)
    assert "gastrocnemius_n" not in result.metrics
    assert bench.events_of("calibrated")[0].figures == {"torque_calibrated": 0}


def test_a_model_that_does_not_explain_the_torque_is_refused():
    def loosen_straps(bench):
        bench.actuator.device.wearer = lambda _, time_s: {"knee": 8 * np.sin(7 * time_s)}

    bench = calibrated(loosen_straps)
    assert bench.session.phase == "setup"
    assert "did not match" in bench.session.advice


@pytest.mark.parametrize(
    ("part", "name", "value", "advice"),
    [
        ("sensor", "spoil", lambda samples: samples[:, [1, 0, 2]], "swapped"),
        ("patient", "autopilot", False, "hardly felt the front"),
    ],
)
def test_swapped_or_idle_muscles_are_refused_with_advice(part, name, value, advice):
    bench = calibrated(lambda b: setattr(getattr(b, part), name, value), screen_limb(["knee"]))
    assert advice in bench.session.advice
