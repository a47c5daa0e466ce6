"""One plain test for each check of the gate.

None takes a fixture or a parameter, because test_mutations.py runs them against a gate from which
one check at a time has been removed.
"""

import math

import numpy as np
import pytest

from edge_agent.safety.gate import Gate
from edge_agent.safety.types import Feedback
from edge_agent.session.servo import FeedforwardPD
from rehab_protocol.devices import ActuatorInfo, JointLimits

DT_S = 0.005


def limits(low=30, high=90, speed=90, acceleration=600):
    return JointLimits(
        joint="knee",
        min_deg=low,
        max_deg=high,
        max_speed_deg_s=speed,
        max_acceleration_deg_s2=acceleration,
    )


class Rogue:
    """A servo gone wrong."""

    def __init__(self, velocity_deg_s):
        self.velocity_deg_s = lambda *_: velocity_deg_s


class Limb:
    """A gate on an ideal joint, which moves at `give` times the commanded velocity."""

    def __init__(self, angle_deg=90.0, servo=None, **info):
        hard = (limits(0, 110, 180, 2000),)
        actuator = ActuatorInfo(name="test", kind="device", limits=hard, **info)
        self.gate = Gate(actuator, [servo or FeedforwardPD(0)])
        self.gate.set_limits(0, limits())
        self.angle_deg, self.give = angle_deg, 1.0
        self.report = lambda: Feedback((self.angle_deg,))
        self.targets, self.velocities, self.angles = [], [], []
        self.run(None, DT_S)

    def run(self, goal_deg, seconds, dt_s=DT_S, **options):
        for _ in range(round(seconds / dt_s)):
            command = self.gate.step([goal_deg], self.report(), dt_s, **options)
            self.angle_deg += command.velocity_deg_s[0] * min(dt_s, 0.05) * self.give
            self.targets.append(command.target_deg[0])
            self.velocities.append(command.velocity_deg_s[0])
            self.angles.append(self.angle_deg)
        return self

    def peak_speed(self, start=0):
        return max(
            np.abs(self.velocities[start:]).max(),
            np.abs(np.diff(self.targets[start:])).max() / DT_S,
        )

    def peak_acceleration(self, start=0):
        target = np.abs(np.diff(self.targets[start:], 2)).max() / DT_S**2
        return max(np.abs(np.diff(self.velocities[start:])).max() / DT_S, target)

    def stops_for(self, reason):
        assert self.gate.stop_reason == reason
        self.run(30, 0.16)
        assert self.gate.still
        assert self.velocities[-1] == 0


def test_a_wild_goal_is_followed_only_within_range_speed_and_acceleration():
    limb = Limb().run(-500, 1.2).run(500, 1.2)
    assert min(limb.targets) == pytest.approx(30, abs=1e-6)
    assert (limb.targets[-1], max(limb.targets)) == pytest.approx((90, 90))
    assert limb.peak_speed() == pytest.approx(90)
    assert limb.peak_acceleration() <= 600 + 1e-6
    assert limb.gate.stop_reason is None


def test_a_servo_gone_wrong_is_held_to_the_same_limits():
    for wanted_deg_s, edge_deg in ((-1e6, 30), (1e6, 90)):
        limb = Limb(60, Rogue(wanted_deg_s), max_error_deg=500).run(60, 1)
        assert max(np.abs(np.array(limb.angles) - 60)) <= 30 + 1e-6
        assert limb.angle_deg == pytest.approx(edge_deg, abs=0.01)
        assert limb.peak_speed() <= 90 + 1e-6
        assert limb.peak_acceleration() <= 600 + 1e-6


def test_a_limb_outside_the_range_is_only_ever_driven_back_in():
    limb = Limb(100, Rogue(50), max_error_deg=500).run(110, 0.3)
    assert max(limb.velocities) == 0
    assert Limb(100).run(110, 0.7).angle_deg == pytest.approx(90, abs=0.01)


def test_no_limits_beyond_the_hard_ones_are_taken():
    with pytest.raises(ValueError, match="above 180"):
        Limb().gate.set_limits(0, limits(speed=200))


def test_softer_limits_keep_the_old_brakes_just_long_enough():
    for start_deg, goal_deg in ((90, 30), (30, 90)):
        limb = Limb(start_deg).run(goal_deg, 0.6)
        for _ in range(2):
            limb.gate.set_limits(0, limits(speed=25, acceleration=50))
        limb.run(goal_deg, 0.2)
        braked = len(limb.targets)
        limb.run(goal_deg, 0.3).run(start_deg, 1.2)
        assert 30 - 1e-6 <= min(limb.targets) <= max(limb.targets) <= 90 + 1e-6
        assert limb.peak_acceleration(braked) <= 50 + 1e-6


def test_the_old_brakes_serve_the_target_and_the_command_alike_and_end_at_zero():
    softer = limits(speed=25, acceleration=50)
    target_only = Limb(90, Rogue(0), max_error_deg=500).run(30, 0.3)
    command_only = Limb(90, Rogue(-80), max_error_deg=500).run(90, 0.3)
    for limb in (target_only, command_only):
        limb.gate.set_limits(0, softer)
        assert not limb.gate.still
    assert target_only.run(None, 0.16).gate.still
    command_only.gate.servos = [Rogue(80)]
    forwards = np.array(command_only.run(90, 0.2).velocities).clip(0)
    assert 0 < np.diff(forwards).max() <= 50 * DT_S + 1e-9


def test_harder_limits_apply_at_once():
    limb = Limb().run(30, 0.4)
    limb.gate.set_limits(0, limits(acceleration=1800))
    assert limb.run(None, 0.06).gate.still


def test_a_stop_brakes_within_the_limit_and_latches_its_first_reason():
    limb = Limb().run(30, 0.3)
    limb.gate.stop("patient")
    limb.stops_for("patient")
    limb.run(30, 0.2, slow=True, hazard="signal_flat")
    assert np.ptp(limb.angles[-40:]) == np.ptp(limb.targets[-40:]) == 0
    assert limb.peak_acceleration() <= 600 + 1e-6
    assert limb.gate.stop_reason == "patient"


def test_a_held_limb_is_not_pulled_back_when_it_is_moved_by_hand():
    limb = Limb(70)
    limb.angle_deg = 50
    assert limb.run(None, 0.1).velocities[-1] == 0
    assert limb.targets[-1] == 70
    assert max(limb.run(50, 0.3).angles[-60:]) < 50.5


def test_a_start_keeps_the_target_smooth_unless_the_limb_was_moved():
    limb = Limb(70)
    limb.angle_deg = 69
    assert limb.run(70, DT_S).targets[-1] == 70
    limb = Limb().run(30, 0.3)
    limb.give = 0.5
    limb.run(30, 0.1).run(None, DT_S).run(30, 0.05)
    assert limb.peak_acceleration() <= 600 + 1e-6


def test_resuming_starts_gently():
    limb = Limb()
    limb.gate.stop("patient")
    limb.gate.resume()
    assert 20 < limb.run(30, 0.4).peak_speed() < 40
    assert limb.run(30, 1.2).run(90, 0.5).peak_speed() == pytest.approx(90)


def test_a_return_to_rest_is_slow_and_a_stop_ends_it():
    limb = Limb(40)
    limb.gate.stop("therapist")
    limb.gate.allow_return()
    assert limb.run(90, 0.2).angle_deg == 40
    assert limb.run(90, 0.5, slow=True).peak_speed() == pytest.approx(20)
    limb.gate.stop("patient")
    assert limb.run(90, 0.1, slow=True).gate.still


def test_a_hazard_stops_the_limb():
    Limb().run(30, 0.3).run(30, DT_S, hazard="page_hidden").stops_for("page_hidden")


def test_values_that_are_not_finite_never_reach_the_motor():
    for bad in (math.nan, math.inf):
        Limb().run(30, 0.3).run(bad, DT_S).stops_for("invalid_target")
        limb = Limb(60, Rogue(bad)).run(30, DT_S)
        limb.stops_for("invalid_target")
        assert limb.angle_deg == 60


def test_a_late_tick_stops_a_driven_limb_and_earns_no_larger_step():
    for late_s, reason in ((0.11, "overrun"), (60, "computer_slept")):
        limb = Limb().run(30, 0.3).run(30, late_s, late_s)
        assert limb.velocities[-1] == pytest.approx(-60)
        limb.stops_for(reason)
        assert Limb().run(None, late_s, late_s).gate.stop_reason is None


def test_there_is_no_command_before_the_first_feedback():
    gate = Gate(ActuatorInfo(name="test", kind="device", limits=(limits(),)), [Rogue(1)])
    assert [gate.step([50], None, 0.05) for _ in range(8)] == [None] * 8
    assert gate.stop_reason is None
    assert [gate.step([50], None, 0.05) for _ in range(8)] == [None] * 8
    assert gate.stop_reason == "feedback_stale"


def test_missing_or_broken_feedback_stops_the_limb():
    for report in (None, Feedback((math.nan,)), Feedback((math.inf,))):
        limb = Limb().run(30, 0.3)
        limb.report = lambda report=report: report
        assert limb.run(30, 0.09).gate.stop_reason is None
        limb.run(30, 0.02).stops_for("feedback_stale")


def test_one_spike_in_the_feedback_changes_nothing():
    limb, calm = Limb().run(50, 0.3), Limb().run(50, 0.3)
    limb.gate.step([50], Feedback((0.0,), (900.0,)), DT_S)
    calm.gate.step([50], None, DT_S)
    assert limb.run(50, 0.5).velocities == calm.run(50, 0.5).velocities
    assert limb.gate.stop_reason is None


def test_a_drive_fault_or_a_limit_switch_stops_at_once():
    for flags, reason in (({"fault": 9}, "drive_fault"), ({"limit_switch": True}, "limit_switch")):
        limb = Limb().run(30, 0.3)
        limb.report = lambda limb=limb, flags=flags: Feedback((limb.angle_deg,), **flags)
        limb.run(30, DT_S).stops_for(reason)


def test_sustained_torque_stops_a_driven_limb_but_not_a_held_one():
    limb = Limb(max_torque_nm=(30,))
    for goal_deg, torque_nm, seconds in (
        (50, -40, 0.08),
        (50, 29, 0.2),
        (50, 40, 0.08),
        (None, 0, DT_S),
        (None, 40, 1),
    ):
        limb.report = lambda torque_nm=torque_nm: Feedback((limb.angle_deg,), (torque_nm,))
        assert limb.run(goal_deg, seconds).gate.stop_reason is None
    limb.report = lambda: Feedback((limb.angle_deg,), (-40,))
    limb.run(30, 0.12).stops_for("excess_torque")


def test_one_torque_reading_in_a_late_tick_is_not_sustained():
    limb = Limb(max_torque_nm=(30,), watchdog_s=0.25).run(50, 0.1)
    limb.gate.step([50], Feedback((limb.angle_deg,), (99.0,)), 0.2)
    assert limb.gate.stop_reason is None


def test_a_limb_that_falls_behind_stops_and_the_target_lets_go_of_it_once():
    limb = Limb()
    limb.give = 0.1
    limb.run(30, 0.5).stops_for("tracking_error")
    assert limb.targets[-1] == limb.angle_deg
    limb.angle_deg += 2.5  # or a biased sensor would walk a position servo away
    assert np.ptp(limb.run(30, 0.1).targets[-21:]) == 0


def test_a_small_move_that_is_blocked_is_a_stall():
    limb = Limb()
    limb.give = 0.0
    assert limb.run(88, 0.6).gate.stop_reason is None
    limb.run(84, 0.55).stops_for("stall")


def test_a_limb_that_trails_but_keeps_coming_is_not_stalled():
    limb = Limb()
    limb.give = 0.1
    assert limb.run(82, 1.5).gate.stop_reason is None
