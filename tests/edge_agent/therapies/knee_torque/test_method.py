import math

import numpy as np
import pytest
from scipy.signal import butter, lfilter, lsim

from edge_agent.errors import CalibrationError
from edge_agent.therapies.knee_torque import fitting, hill
from edge_agent.therapies.knee_torque.control import Admittance, Trigger
from edge_agent.therapies.knee_torque.inputs import Envelope, find_muscles
from edge_agent.therapies.knee_torque.models import PaperModel, windows_of
from edge_agent.therapies.knee_torque.recorded import angle_conventions
from rehab_protocol.devices import JointLimits, SensorInfo
from rehab_protocol.therapies.knee_torque import KneeTorqueSettings

SUBJECT_1 = PaperModel(
    arms_m=(0.026, 0.024, 0.006), gains=(0.896, 0.737, 0.909), weight_kg=75, shank_m=0.42
)


def sensor(*names, rate_hz=2048):
    return SensorInfo(name="test", source="simulated", channels=names, rate_hz=rate_hz)


def test_the_envelope_is_the_papers_band_pass_rectifier_and_3_hz_butterworth():
    wanted = raw = np.random.default_rng(0).standard_normal(3000)
    for hz, kind in ((20, "high"), (200, "low")):
        wanted = lfilter(*butter(2, hz, kind, fs=2048), wanted)
    wanted = lfilter(*butter(2, 3, fs=2048), np.abs(wanted))
    assert Envelope(sensor("a")).process(raw[:, None])[:, 0] == pytest.approx(wanted)


def test_force_and_torque_follow_equations_1_to_5():
    rows = np.array([[0.3, 0.5, 0.2, 40 + 0.6 * n] for n in range(11)])  # 46°, bending at 60°/s
    torque_nm = 0.02 * 75 * 9.8 * 0.42 * math.cos(math.radians(46))
    estimate = SUBJECT_1.estimate(windows_of(rows))
    muscles = zip((-1, 1, 1), (6000, 3000, 1500), (0.08, 0.1, 0.05), (55, 0, 15), strict=True)
    for m, (pull, max_n, fibre_m, optimal_deg) in enumerate(muscles):
        per_deg = -pull * math.radians(0.7 * SUBJECT_1.arms_m[m] / fibre_m)
        f_fl = math.exp(-((per_deg * (46 - optimal_deg) / hill.SHAPE) ** 2))
        f_fv = 0.54 * math.atan(5.69 * per_deg * 60 / 12 + 0.51) + 0.745
        force_n = rows[-1, m] * max_n * f_fl * f_fv
        assert estimate.forces_n[-1, m] == pytest.approx(force_n)
        torque_nm += pull * SUBJECT_1.gains[m] * force_n * SUBJECT_1.arms_m[m]
    assert estimate.torque_nm[-1] == pytest.approx(torque_nm)


def test_fitting_recovers_the_six_parameters():
    angle_deg = 55 + 45 * np.sin(np.arange(600) / 40)
    windows = windows_of(np.column_stack([np.random.default_rng(0).random((600, 3)), angle_deg]))
    torque_nm = SUBJECT_1.estimate(windows).torque_nm
    found = fitting.fit(windows, torque_nm, KneeTorqueSettings(method="paper"))
    assert found.arms_m + found.gains == pytest.approx(SUBJECT_1.arms_m + SUBJECT_1.gains, rel=0.05)


def test_the_held_out_score_gives_no_credit_for_learning_noise_by_heart():
    rng = np.random.default_rng(0)
    windows, noise_nm = windows_of(rng.random((400, 4)) * [1, 1, 1, 110]), rng.normal(0, 9, 400)
    settings = KneeTorqueSettings()
    held_nm = fitting.held_out_nm(windows, noise_nm, np.arange(400) // 100, settings, float)
    seen_nm = fitting.fit(windows, noise_nm, settings).estimate(windows).torque_nm
    assert fitting.errors(held_nm, noise_nm)[1] < 0 < fitting.errors(seen_nm, noise_nm)[1]


def admit(torques_nm, top_deg_s=500):
    knee = JointLimits(
        joint="knee", min_deg=-999, max_deg=999, max_speed_deg_s=top_deg_s,
        max_acceleration_deg_s2=600,
    )  # fmt: skip
    admittance, angles_deg = Admittance(), []
    admittance.hold(0.0)
    for torque_nm in torques_nm:
        admittance.step(torque_nm, 1.0, knee, admittance.goal_deg, 0.005)
        angles_deg.append(admittance.goal_deg)
    return np.array(angles_deg)


def test_motion_is_equation_6_about_a_reference_that_follows_the_joint():
    torque_nm, time_s = np.repeat([20.0, -10.0, 0.0], 200), np.arange(600) * 0.005
    _, stretch_rad, _ = lsim(([1], [5, 62, 80]), torque_nm, time_s, interp=False)
    reference_rad = np.cumsum(stretch_rad) * 0.005 * -np.roots([5, 62, 80]).max()
    angle_deg = admit(torque_nm)
    assert angle_deg == pytest.approx(np.degrees(reference_rad + stretch_rad), abs=0.15)
    assert np.ptp(angle_deg[-80:]) == 0


def test_the_limiter_flattens_the_speed():
    assert np.diff(admit([500.0] * 100, top_deg_s=30)).max() == pytest.approx(30 * 0.005)


@pytest.mark.parametrize(
    ("logic", "direction", "forces_n", "fired_by"),
    [
        ("or", "flex", (999, 101, 0), ("hamstrings",)),
        ("and", "flex", (999, 101, 49), ()),
        ("and", "flex", (0, 101, 51), ("hamstrings", "gastrocnemius")),
        ("and", "flex", (0, 101, math.nan), ("hamstrings",)),
        ("or", "extend", (799, 999, 999), ()),
        ("and", "extend", (801, 0, 0), ("quadriceps",)),
    ],
)
def test_the_trigger_joins_the_muscles_that_pull_toward_the_target(
    logic, direction, forces_n, fired_by
):
    settings = KneeTorqueSettings(
        mode="triggered", trigger_logic=logic, quadriceps_trigger_n=800, hamstrings_trigger_n=100,
        gastrocnemius_trigger_n=50,
    )  # fmt: skip
    trigger = Trigger()
    trigger.arm(direction)
    trigger.update(forces_n, settings, False, 0.005)
    assert trigger.fired_by == fired_by
    assert (trigger.charge is None) == bool(fired_by)


@pytest.mark.parametrize(
    ("names", "settings", "groups"),
    [
        (["med_gas_r", "bifemlh_r", "vas_lat_r", "Rectus Femoris"], {}, ((2, 3), (1,), (0,))),
        (["RF", "BF", "tibialis", "ST"], {}, ((0,), (1, 3), ())),
        (["A", "B"], {}, ((0,), (1,), ())),
        (["A", "B", "C"], {"quadriceps_channels": "3,1"}, ((0, 2), (1,), ())),
    ],
)
def test_muscles_are_found_by_name_or_else_by_setting(names, settings, groups):
    assert find_muscles(sensor(*names), KneeTorqueSettings(**settings), range(len(names))) == groups


def test_a_second_quadriceps_channel_never_stands_in_for_the_hamstrings():
    with pytest.raises(CalibrationError, match="hamstrings"):
        find_muscles(sensor("RF", "VM"), KneeTorqueSettings(), (0, 1))


@pytest.mark.parametrize("written", [np.array, np.negative, np.radians, lambda deg: 180 - deg])
def test_an_angle_in_another_convention_becomes_flexion_in_degrees(written):
    flexion_deg = np.linspace(-3, 70, 100)
    angle = written(flexion_deg)
    assert angle_conventions(angle).flexion_deg(angle) == pytest.approx(flexion_deg)
