"""Whole sessions on the simulated robot."""

import copy

import numpy as np
import pytest

from edge_agent.devices.simulated.exoskeleton import screen_limb
from edge_agent.games import reach_arm as arm
from edge_agent.session.recorder import recorded_ticks
from edge_agent.session.session import Session
from rehab_protocol.prescription import Exercise
from rehab_protocol.record import Signals
from rehab_protocol.therapies.reach_trigger import JOINTS
from tests.bench import TICK_S, Bench

QUICK = {"blocks": 1, "dwell_s": 1, "move_s": 1.5, "wait_s": 1}


def reaching(**settings):
    return Exercise(therapy="reach-trigger", settings=QUICK | settings)


@pytest.fixture(scope="module")
def calibrated():
    return Bench(reaching()).calibrate()


@pytest.fixture
def begin(calibrated):
    """Gives a session at its first target."""

    def begin_with(**settings):
        bench = copy.deepcopy(calibrated, {id(calibrated.outputs): list(calibrated.outputs)})
        assert bench.prescribe(reaching(**settings)).status == "applied"
        bench.press("continue")
        return until_phase(bench, "wait")

    return begin_with


def until_phase(bench, phase):
    bench.until(lambda: bench.frame.task.phase == phase, 10)
    return bench


def hand_m(bench):
    return arm.hand_m(bench.session.engine.angle_deg, "right")


def wear(bench, force_of):
    """Replaces the patient's arm by a force that depends on where the hand is."""

    def wearer(angle_deg, now_s):
        angles = [angle_deg[joint] for joint in JOINTS]
        torques = arm.torques_nm(force_of(arm.hand_m(angles, "right")), angles, "right")
        return dict(zip(JOINTS, torques, strict=True))

    bench.actuator.device.wearer = wearer


def trace(bench, key, seconds):
    bench.run(seconds)
    return np.array([output.traces[key] for output in bench.outputs[-round(seconds / TICK_S) :]])


def reaches(bench):
    return bench.session.block_so_far().details["reaches"]


def test_the_rendered_stiffness_is_150_n_m_at_first_and_then_as_tuned(begin):
    bench = until_phase(begin(dwell_s=1), "move")
    bench.prescribe(reaching(dwell_s=10, assistance="fixed"))
    until_phase(bench, "hold")
    wear(bench, lambda _: 2.4 - 1.8j)
    bench.run(2)
    assert 3 / abs(hand_m(bench) - 0.14j) == pytest.approx(150, rel=0.03)

    bench.press("stop")
    bench.prescribe(reaching(dwell_s=10, stiffness_n_m=300))
    bench.press("resume")
    bench.press("continue")
    bench.run(3.5)
    assert 3 / abs(hand_m(bench)) == pytest.approx(300, rel=0.03)


def test_a_patient_who_is_ahead_of_the_path_is_never_pulled_back(begin):
    heights = []
    for assistance in ("fixed", "off"):
        bench = begin(assistance=assistance, trigger="speed", move_s=4.5)
        wear(bench, lambda _: 4j)
        heights.append(trace(bench, "hand_y_cm", 1.3))
        assert bench.frame.task.trigger == "speed"
    assert heights[0][-1] > 10
    assert (heights[0] >= heights[1] - 0.01).all()


@pytest.mark.parametrize(("arm_n_m", "mass_kg"), [(100, 2), (600, 0), (400, 2)])
def test_the_loop_settles_against_a_stiff_or_heavy_arm_with_no_damping(begin, arm_n_m, mass_kg):
    bench = begin(stiffness_n_m=400, max_stiffness_n_m=400)
    bench.prescribe(reaching(stiffness_n_m=400, max_stiffness_n_m=400, dwell_s=10))
    past = [hand_m(bench)] * 9

    def force_of(at_m):
        past.append(at_m)
        acceleration = (past[-1] - 2 * past[-5] + past[-9]) / (4 * TICK_S) ** 2
        return arm_n_m * (0.03 - at_m) - mass_kg * acceleration

    wear(bench, force_of)
    bench.run(5)
    assert np.ptp(trace(bench, "hand_x_cm", 0.5)) < 0.05
    assert hand_m(bench).imag == pytest.approx(0.14 * 400 / (400 + arm_n_m), abs=0.002)
    assert bench.frame.stop is None


def test_a_patient_who_does_the_work_is_helped_less_and_a_resisting_one_more(begin):
    able, stiff = begin(), begin()
    able.patient.autopilot = True
    wear(stiff, lambda at_m: -60 * at_m)
    for bench in (able, stiff):
        bench.until(lambda bench=bench: bench.frame.task.reaches == 2, 15)
    first, second = reaches(able)
    assert [(r["target"], r["trigger"], r["reached"]) for r in (first, second)] == [
        (0, "muscle", True),
        (1, "muscle", True),
    ]
    assert able.header.sensor.channels[first["muscle"]] == "Anterior deltoid"
    assert 0.28 < first["muscle_s"] < 0.5
    assert 0 < first["lead_s"] < 0.3
    assert second["stiffness_n_m"] < first["stiffness_n_m"] == 150
    missed, after = reaches(stiff)
    assert (missed["trigger"], missed["reached"], missed["lead_s"]) == ("timeout", False, None)
    assert missed["assist_n"] > first["assist_n"]
    assert after["stiffness_n_m"] > 150


def test_only_the_muscle_chosen_for_a_target_triggers_it(begin):
    bench = begin(target_muscles="n, ne: 2", auto_start=False)
    bench.patient.effort, bench.patient.aim = 0.4, (1.0, 0.0)
    assert trace(bench, "muscle_on", 1.2)[-1]
    assert bench.frame.task.trigger is None
    bench.patient.aim = (0.0, 1.0)
    bench.run(0.3)
    assert bench.frame.task.trigger == "muscle"


def test_after_a_stop_nothing_moves_until_asked_and_the_record_replays(begin):
    bench = until_phase(begin(), "move")
    bench.run(0.9)
    bench.press("stop")
    bench.patient.effort = 0.5
    bench.run(0.4)
    assert trace(bench, "muscle_on", 0.2).all()
    bench.press("resume")
    held_cm = trace(bench, "hand_y_cm", 0.5)
    assert held_cm.min() > 4
    assert np.ptp(held_cm) < 0.1
    bench.patient.effort = 0.0
    bench.run(0.3)
    bench.press("continue")
    assert np.abs(np.diff(trace(bench, "hand_y_cm", 2))).max() / TICK_S < 15  # cm/s
    assert until_phase(bench, "wait").frame.task.target == 0
    assert reaches(bench) == []

    again = Session(bench.header)
    chunks = [Signals.decode(cut.encode(bench.header).signals) for cut in bench.cuts]
    commands = [again.step(t).command for c in chunks for t in recorded_ticks(bench.header, c)]
    assert commands == [output.command for output in bench.outputs[: len(commands)]]


def test_a_longer_reach_waits_for_consent(begin):
    bench = begin()
    assert bench.prescribe(reaching(distance_m=0.16)).status == "awaiting_patient"
    until_phase(bench, "rest")
    assert bench.frame.task.distance_m == pytest.approx(0.14)


def test_the_on_screen_arm_says_that_it_cannot_feel_speed_and_uses_the_muscle():
    exercise = reaching(trigger="speed", side="left", detector="paper", reaches=1)
    bench = Bench(exercise, actuator=screen_limb(JOINTS)).calibrate()
    bench.patient.autopilot = True
    bench.press("continue")
    assert "cannot feel your push" in bench.frame.task.notice
    bench.until(lambda: bench.session.results, 15)
    (reach,) = bench.session.results[0].details["reaches"]
    assert (reach["trigger"], reach["reached"], reach["own_share"]) == ("muscle", True, None)


@pytest.mark.parametrize(
    ("settings", "efforts", "advice"),
    [
        ({}, {"effort": 0.0}, "hardly tell effort from rest"),
        ({}, {"relax": lambda time_s: 0.5 * (time_s % 3 > 1.5)}, "still working"),
        ({"target_muscles": "S: 5"}, {}, "target S are not among the working channels"),
    ],
)
def test_a_poor_calibration_is_refused_with_the_reason(settings, efforts, advice):
    bench = Bench(reaching(**settings)).calibrate(**efforts)
    assert bench.frame.phase == "setup"
    assert advice in bench.frame.advice
