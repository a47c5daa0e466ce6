import numpy as np
import pytest

from rehab_protocol.commands import Consent
from rehab_protocol.prescription import Exercise
from tests.bench import Bench, knee


def test_a_narrower_range_applies_at_once_and_without_a_jump():
    bench = Bench().play(effort=1.0)
    assert bench.prescribe(min_flexion_deg=65).status == "applied"
    angles = bench.run(2)
    assert angles[0] < 38
    assert angles[200:].min() > 64.7
    assert np.abs(np.diff(bench.velocities())).max() <= 600 * 0.005 + 1e-9


def test_more_range_waits_for_the_patient_while_the_rest_applies():
    bench = Bench(min_flexion_deg=60).play(effort=1.0)
    answer = bench.prescribe(min_flexion_deg=30, max_speed_deg_s=40, lives=2)
    assert answer.status == "awaiting_patient"
    assert bench.run(2).min() > 59.7
    assert bench.frame.pending.changes == ("Your right knee will straighten 30° further.",)
    assert (bench.frame.limits[0].max_speed_deg_s, bench.frame.task.lives) == (40, 2)

    bench.send(Consent(version=2, accept=True))
    assert bench.events[-1].answer.status == "applied"
    assert bench.run(3).min() == pytest.approx(30, abs=0.5)


def test_a_declined_change_is_refused_and_never_moves_the_knee_further():
    bench = Bench(min_flexion_deg=60).play(effort=1.0)
    bench.prescribe(min_flexion_deg=30)
    bench.send(Consent(version=2, accept=False))
    assert "declined" in bench.events[-1].answer.reason
    assert bench.prescribe(min_flexion_deg=30, lives=3).status == "awaiting_patient"
    assert bench.run(2).min() > 59.7


def test_consent_to_one_version_is_not_consent_to_the_next():
    bench = Bench(min_flexion_deg=60)
    bench.prescribe(min_flexion_deg=55)
    bench.prescribe(min_flexion_deg=0)
    bench.send(Consent(version=2, accept=True))
    assert (bench.frame.limits[0].min_deg, bench.frame.pending.version) == (60, 3)


def test_going_back_to_an_earlier_wider_range_asks_again():
    bench = Bench()
    bench.prescribe(min_flexion_deg=60)
    assert bench.prescribe(min_flexion_deg=36).status == "awaiting_patient"


def test_a_range_widened_between_sessions_waits_for_the_patient_too():
    agreed = Bench(min_flexion_deg=60).session.plan.agreed
    bench = Bench(min_flexion_deg=20, agreed=agreed)
    assert bench.events[0].answer.status == "awaiting_patient"
    assert bench.frame.limits[0].min_deg == 60


@pytest.mark.parametrize(
    ("exercise", "reason"),
    [
        (knee(max_speed_deg_s=240), "speed 240°/s is above 180°/s"),
        (knee(from_the_future=1), "from_the_future"),
        (Exercise(therapy="juggling"), "no therapy 'juggling'"),
        (knee(side="left"), "next session"),
        (knee(estimator="kalman"), "Effort estimator cannot change"),
    ],
)
def test_what_cannot_be_honoured_is_refused_with_the_reason(exercise, reason):
    bench = Bench().calibrate()
    answer = bench.prescribe(exercise)
    assert answer.status == "refused"
    assert reason in answer.reason
    assert bench.frame.prescription_version == 1


def test_the_side_can_change_before_the_exercise_has_begun():
    bench = Bench()
    assert bench.prescribe(side="left").status == "applied"
    assert bench.frame.side == "left"


@pytest.mark.parametrize("state", ["resting", "stopped"])
def test_a_prescription_never_starts_a_still_limb(state):
    bench = Bench(block_limit_s=5, lives=1).play()
    bench.press("continue" if state == "resting" else "stop")
    bench.run(9)
    assert bench.prescribe(max_flexion_deg=70, activation_threshold=0).status == "applied"
    assert np.ptp(bench.run(2)) < 0.05
