import numpy as np
import pytest

from edge_agent.devices.simulated.limbs.knee import KneePlant, SimulatedKnee
from edge_agent.devices.simulated.patient import SimulatedPatient
from edge_agent.devices.simulated.players import PatientProfile
from edge_agent.safety.types import MotorCommand
from tests.bench import Bench


def drive(knee, velocity_deg_s, seconds):
    reports = []
    for tick in range(round(seconds * 200)):
        reports.append(knee.read(tick / 200))
        knee.write(MotorCommand((0.0,), (velocity_deg_s,)))
    return np.array([(r.angle_deg[0], r.torque_nm[0]) for r in reports]).T


def test_the_knee_answers_late_and_no_faster_than_its_torque_allows():
    angle, torque = drive(SimulatedKnee(), -170, 0.3)
    assert angle[:4] == pytest.approx(90, abs=0.02)
    assert torque.min() == -56
    assert 90 - angle[23] == pytest.approx(np.degrees(0.5 * 56 / 3 * 0.1**2), rel=0.1)


def test_holding_a_straight_leg_takes_its_weight_and_a_weak_motor_drops_it():
    assert drive(SimulatedKnee(start_deg=0), 0, 1)[1][-1] == pytest.approx(-12, abs=0.1)
    weak = SimulatedKnee(start_deg=0, plant=KneePlant(torque_limit_nm=5))
    assert drive(weak, 0, 1)[0][-1] > 30


def amplitude(patient, start_s, seconds):
    patient.read(start_s)
    ticks = start_s + np.arange(1, seconds * 20 + 1) / 20
    return np.concatenate([patient.read(now_s) for now_s in ticks]).std(axis=0).mean()


def test_the_simulated_muscle_tires_and_recovers():
    patient = SimulatedPatient(PatientProfile(endurance_s=30))
    patient.effort = 1.0
    fresh, _, tired = (amplitude(patient, *span) for span in ((0, 2), (2, 38), (40, 2)))
    patient.effort = 0.0
    amplitude(patient, 42, 200)
    patient.effort = 1.0
    assert tired < 0.55 * fresh < 0.65 * amplitude(patient, 242, 2)


@pytest.mark.parametrize("reaction_s", [0.2, 0.6])
def test_the_autopilot_answers_a_cue_after_its_reaction_time(reaction_s):
    bench = Bench(patient=SimulatedPatient(PatientProfile(reaction_s=reaction_s), autopilot=True))
    bench.press("continue")
    bench.until(lambda: bench.frame.countdown.cue == "effort")
    waited_s = bench.until(lambda: max(c.level for c in bench.frame.channels) > 5)
    assert reaction_s < waited_s < reaction_s + 0.15
