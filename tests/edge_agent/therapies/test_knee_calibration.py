import numpy as np
import pytest

from edge_agent.devices.simulated.limbs.knee import SimulatedKnee
from edge_agent.devices.simulated.patient import SimulatedPatient
from edge_agent.devices.simulated.players import PatientProfile
from edge_agent.errors import CalibrationError
from edge_agent.therapies.calibration import Take
from edge_agent.therapies.knee_game.therapy import KneeGame
from rehab_protocol.devices import SensorInfo
from rehab_protocol.therapies.knee_game import KneeGameSettings
from tests.bench import Bench


def max_level(bench):
    return bench.events_of("calibrated")[-1].figures["max_level"]


def test_the_maximum_is_the_highest_level_held_a_second_not_the_peak():
    steady = Bench().calibrate(effort=0.4)
    jerky = Bench().calibrate(effort=lambda time_s: 1.0 if 9 < time_s < 9.4 else 0.4)
    assert max_level(jerky) == pytest.approx(max_level(steady), rel=0.15)
    assert max_level(Bench().calibrate(effort=1.0)) > 2 * max_level(steady)


@pytest.mark.parametrize(
    ("how", "advice"),
    [
        ({"effort": 0.0}, "hardly tell effort from rest"),
        ({"effort": lambda time_s: float(time_s % 1 < 0.15) / 4}, "keep it tight"),
        ({"relax": lambda time_s: 0.7 * (time_s > 3)}, "still working during the rest"),
    ],
)
def test_a_poor_calibration_is_refused_with_advice_and_can_be_redone(how, advice):
    bench = Bench().calibrate(**how)
    assert bench.frame.phase == "setup"
    assert advice in bench.frame.advice
    assert bench.calibrate().frame.phase == "ready"
    assert bench.frame.advice is None


def test_a_very_weak_patient_still_reaches_the_whole_range():
    bench = Bench(patient=SimulatedPatient(PatientProfile(strength=0.15))).play(effort=0.9)
    assert bench.run(1).min() < 38


def test_a_sensor_that_slips_during_calibration_is_named():
    bench = Bench()
    bench.press("continue")
    bench.sensor.spoil = np.zeros_like
    bench.run(0.5)
    assert "lost touch" in bench.frame.advice
    assert "continue" not in bench.frame.actions


def recording(amplitudes, signal="raw", rate_hz=500):
    info = SensorInfo(
        name="file", source="replayed", channels=("a", "b"), rate_hz=rate_hz, signal=signal
    )
    level = np.repeat(amplitudes, rate_hz)[:, None]
    noise = np.random.default_rng(0).standard_normal((len(level), 2))
    return (level * noise if signal == "raw" else level + noise).astype(np.float32), info


def calibrate_from(samples, info):
    settings = KneeGameSettings()
    return KneeGame(settings, settings.limits(), info, SimulatedKnee().info, 0).calibrate_from(
        [Take(samples)]
    )


def test_rest_and_effort_are_found_in_a_recording_and_a_dropout_is_not_rest():
    samples, info = recording([1, 1, 10, 10, 10, 1, 0, 0, np.nan, 1, 1])
    calibration = calibrate_from(samples, info)
    assert calibration.rest_level == pytest.approx(0.75, rel=0.2)
    assert calibration.max_level == pytest.approx(7.2, rel=0.2)


def test_an_envelope_with_a_large_offset_calibrates():
    samples, info = recording([300, 300, 300, 420, 420, 300], signal="envelope", rate_hz=100)
    calibration = calibrate_from(samples, info)
    assert (calibration.rest_level, calibration.max_level) == pytest.approx((300, 420), abs=6)


@pytest.mark.parametrize(
    ("amplitudes", "reason"), [([1] * 6, "no effort"), ([0] * 6, "flat"), ([1], "too short")]
)
def test_a_recording_without_usable_signal_is_refused(amplitudes, reason):
    samples, info = recording(amplitudes)
    with pytest.raises(CalibrationError, match=reason):
        calibrate_from(samples, info)
