import numpy as np
import pytest

from edge_agent.devices.catalog import Equipment
from edge_agent.devices.simulated.exoskeleton import screen_limb
from edge_agent.devices.stand_ins import ScreenLimbConfig
from rehab_protocol.prescription import Exercise
from tests.bench import Bench, knee, prescription


def passive(**settings):
    return Exercise(therapy="passive", settings={"max_speed_deg_s": 40, "hold_s": 0.5, **settings})


def moving(*more, actuator=None, **settings):
    bench = Bench(passive(**settings), *more, actuator=actuator)
    bench.sensor.spoil = lambda samples: samples[:0]
    bench.press("continue")
    assert not bench.velocities().any()
    bench.press("continue")
    return bench


@pytest.mark.parametrize(
    ("settings", "ends"),
    [
        ({}, (45, 90)),
        (
            {"limb": "hand", "finger_open_deg": 25, "finger_closed_deg": 45, "max_speed_deg_s": 15},
            (25, 45),
        ),
    ],
)
def test_it_cycles_through_the_range_with_no_signal_and_ends_at_rest(settings, ends):
    bench = moving(block_limit_s=12, **settings)
    angles = bench.run(12)
    assert (angles.min(), angles.max()) == pytest.approx(ends, abs=0.6)
    bench.until(lambda: bench.session.engine.mode == "hold")
    assert bench.run(0.1)[-1] == pytest.approx(angles[0], abs=0.6)
    assert not bench.events_of("stopped")
    assert bench.frame.totals["passive"]["cycles"] == 2
    assert bench.frame.totals["passive"]["range_deg"] == pytest.approx(ends[1] - ends[0], abs=1)


def test_it_runs_on_the_screen_alone_and_then_asks_for_no_sensor():
    assert moving(actuator=screen_limb(["knee"])).run(3).min() == pytest.approx(45, abs=0.1)
    sensor = Equipment(None, ScreenLimbConfig()).make_sensor(prescription(passive()))
    assert sensor.open().source == "simulated"


@pytest.mark.parametrize("limb", ["knee", "hand"])
def test_resistance_stops_it_until_the_limb_lets_go_and_the_patient_goes_on(limb):
    bench = moving(limb=limb, max_speed_deg_s=15)
    bench.run(1.5)
    bench.patient.effort = 0.6
    assert bench.until(lambda: bench.events_of("stopped")) < 0.25
    bench.run(0.5)
    assert (bench.frame.stop.reason, "resume" in bench.frame.actions) == ("resistance", False)
    bench.patient.effort = 0.0
    bench.run(1)
    bench.press("resume")
    assert np.ptp(bench.run(1)) < 1
    bench.press("continue")
    assert np.ptp(bench.run(5)) > 10


def test_helping_the_movement_is_no_resistance():
    bench = moving(max_speed_deg_s=15)
    bench.actuator.plants[0].outside_torque_nm = -15
    bench.run(3)
    assert not bench.events_of("stopped")


def test_without_a_force_sensor_the_motors_torque_shows_a_catch():
    bench = moving(max_speed_deg_s=15)
    bench.actuator.spoil = lambda feedback: feedback._replace(patient_nm=None)
    bench.run(13)
    assert not bench.events_of("stopped")
    bench.actuator.plants[0].outside_torque_nm = 14
    assert bench.until(lambda: bench.events_of("stopped")) < 0.3
    assert bench.events_of("stopped")[0].reason == "resistance"


def test_with_positions_alone_a_joint_that_lags_shows_it():
    bench = moving(limb="hand", max_speed_deg_s=15, resistance_deg=2)
    bench.actuator.spoil = lambda f: f._replace(
        angle_deg=(*f.angle_deg[:4], min(f.angle_deg[4], 30)), patient_nm=None, torque_nm=None
    )
    bench.until(lambda: bench.events_of("stopped"))
    assert bench.events_of("stopped")[0].reason == "resistance"
    assert 30 < bench.session.engine.angle_deg[0] < 37


def test_a_narrower_range_applies_mid_stroke():
    bench = moving()
    bench.run(0.6)
    assert bench.prescribe(passive(min_flexion_deg=70)).status == "applied"
    assert bench.run(5).min() == pytest.approx(70, abs=0.5)


def test_a_warm_up_leads_to_a_game_on_another_limb():
    warm_up = {"limb": "hand", "max_speed_deg_s": 15, "block_limit_s": 5, "rest_s": 0}
    bench = moving(knee(), **warm_up)
    bench.sensor.spoil = lambda samples: samples
    bench.until(lambda: bench.frame.therapy == "knee-game")
    assert bench.play(effort=0.7).run(0.5).min() < 40
    assert [result.therapy for result in bench.session.results] == ["passive"]
    assert max(bench.outputs[-1].command.target_deg[:5]) < 0.1  # the hand stays open meanwhile
