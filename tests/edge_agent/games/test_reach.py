import numpy as np
import pytest
from pydantic import ValidationError

from edge_agent.games import reach_arm as arm
from edge_agent.games.reach_assist import Path
from edge_agent.games.reach_attempt import Attempt, Hand, spectral_arc_length, speed_threshold_m_s
from rehab_protocol.therapies.reach_trigger import ReachTriggerSettings, joint_angles_deg


@pytest.mark.parametrize("side", ["left", "right"])
def test_torques_do_the_same_work_as_the_force_at_the_hand(side):
    at_m, step_m, force_n = 0.1 - 0.05j, 1e-6 + 2e-6j, 3 + 4j
    before, after = (joint_angles_deg(point, side) for point in (at_m, at_m + step_m))
    torques = arm.torques_nm(force_n, before, side)
    assert arm.hand_m(before, side) == pytest.approx(at_m)
    assert np.radians(np.subtract(after, before)) @ torques == pytest.approx(11e-6, rel=1e-3)
    assert arm.force_n(torques, before, side) == pytest.approx(force_n)


def test_the_speed_threshold_is_a_tenth_of_the_paths_top_speed_as_in_equation_7():
    assert speed_threshold_m_s(0.14, 4.5) == pytest.approx(5.83e-3, rel=1e-3)
    path, points = Path(0j, 0.14j, 1.5), []
    for path.elapsed_s in np.arange(0, 1.5, 0.001):
        points.append(path.point_m)
    top_m_s = np.abs(np.diff(points)).max() * 1000
    assert speed_threshold_m_s(0.14, 1.5) == pytest.approx(top_m_s / 10, rel=1e-3)


def test_a_halting_movement_scores_as_less_smooth():
    bell = np.sin(np.linspace(0, np.pi, 50)) ** 2 / 10
    assert spectral_arc_length(np.tile(bell, 2).tolist()) < spectral_arc_length(bell.tolist()) - 0.3
    assert spectral_arc_length([0.0] * 50) is None


@pytest.mark.parametrize(
    ("settings", "velocity_m_s", "active", "trigger"),
    [
        ({}, 0j, [2], "muscle"),
        ({}, 0.1j, [], "timeout"),
        ({"auto_start": False}, 0.1j, [], None),
        ({"trigger": "speed"}, 0j, [2], "timeout"),
        ({"trigger": "speed"}, 0.02j, [], "speed"),
        ({"trigger": "speed"}, 0.01j, [], "timeout"),
        ({"trigger": "speed"}, -0.1j, [], "timeout"),
        ({"trigger": "speed", "speed_measure": "total"}, -0.1j, [], "speed"),
        ({"trigger": "first"}, 0.1j, [], "speed"),
        ({"trigger": "first"}, 0j, [2], "muscle"),
    ],
)
def test_only_the_prescribed_trigger_starts_a_reach(settings, velocity_m_s, active, trigger):
    attempt, hand = Attempt(0, 0.14, ()), Hand(0j, velocity_m_s, 0j)
    for _ in range(5):
        attempt.step(0.5, hand, active, ReachTriggerSettings(**settings))
    assert attempt.trigger == trigger


def test_a_muscle_that_never_relaxed_is_no_attempt():
    attempt, triggers = Attempt(0, 0.14, [1]), []
    for active in ([1], [], [1]):
        attempt.step(0.1, Hand(), active, ReachTriggerSettings())
        triggers.append(attempt.trigger)
    assert triggers == [None, None, "muscle"]


@pytest.mark.parametrize("text", ["N", "N: 0", "up: 1", "N: 1: 2", ": 1"])
def test_unreadable_muscles_are_refused_with_an_example(text):
    with pytest.raises(ValidationError, match="such as N,NE: 2"):
        ReachTriggerSettings(target_muscles=text)
