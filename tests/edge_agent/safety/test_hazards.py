"""Each hazard of docs/safety.md that the step guards, in a whole simulated session."""

import copy
import re
from functools import cache
from itertools import count
from pathlib import Path

import numpy as np
import pytest

from edge_agent.devices.simulated.limbs.knee import SimulatedKnee
from edge_agent.recordings import read_recording
from edge_agent.runtime.lookout import Lookout
from edge_agent.session.muscles import Muscles
from edge_agent.therapies.calibration import Take
from edge_agent.therapies.knee_game.therapy import KneeGame
from rehab_protocol.commands import Halt, Surroundings
from rehab_protocol.devices import SensorInfo
from rehab_protocol.stops import STOP_REASONS
from rehab_protocol.therapies.knee_game import KneeGameSettings
from tests.bench import Bench


@pytest.fixture
def bench():
    """In play, with the knee held about half-way."""
    return copy.deepcopy(_in_play())


@cache
def _in_play():
    return Bench().play(effort=0.3)


def time_to_stop(bench, reason):
    waited_s = bench.until(lambda: bench.events_of("stopped"), limit_s=9)
    assert bench.events_of("stopped")[0].reason == reason
    bench.run(0.16)
    assert not bench.velocities()[-1]
    assert bench.frame.stop.message == STOP_REASONS[reason].message
    return waited_s


def hum(amplitude):
    ticks = count()
    return lambda x: x + np.float32(amplitude * np.sin(np.pi / 2 * next(ticks) + 0.6))


def only(channels, spoil):
    def spoiled(samples):
        samples[:, channels] = spoil(samples[:, channels])
        return samples

    return spoiled


BAD_SIGNALS = {
    "silent": (lambda: lambda x: x[:0], "signal_missing"),
    "nan": (lambda: lambda x: x * np.nan, "signal_missing"),
    "infinite": (lambda: lambda x: x + np.inf, "signal_missing"),
    "zero": (lambda: np.zeros_like, "signal_flat"),
    "frozen": (lambda: lambda x: np.full_like(x, 9), "signal_flat"),
    "at a rail": (lambda: lambda x: np.full_like(x, 127), "signal_clipping"),
    "rail to rail": (lambda: lambda x: np.where(x > 0, 127, -128).astype("f4"), "signal_clipping"),
    "hum": (lambda: hum(70), "signal_hum"),
}


@pytest.mark.parametrize(("spoil", "reason"), BAD_SIGNALS.values(), ids=BAD_SIGNALS)
def test_a_bad_signal_stops_within_300_ms_and_only_the_patient_resumes(bench, spoil, reason):
    before_deg, bench.sensor.spoil = bench.run(0.1)[-1], spoil()
    assert time_to_stop(bench, reason) <= 0.3
    if reason in ("signal_missing", "signal_flat"):  # a dead signal must not drop the leg first
        assert bench.run(0.1)[-1] == pytest.approx(before_deg, abs=4)
    bench.run(0.5)
    bench.press("resume")
    assert not bench.events_of("resumed")
    bench.sensor.spoil = lambda x: x
    assert np.ptp(bench.run(2.5)) < 0.5
    bench.press("resume")
    assert bench.frame.stop is None


def test_a_lifted_electrode_stops_the_limb_without_throwing_it(bench):
    bench.header.sensor.__dict__["rails"] = None  # an amplifier with room to swing
    before_deg, rng = bench.run(0.1)[-1], np.random.default_rng(0)
    bench.sensor.spoil = lambda x: rng.normal(0, 900, x.shape).astype("f4")
    assert time_to_stop(bench, "signal_noisy") <= 0.3
    assert before_deg - bench.run(0.1)[-1] < 3


@pytest.mark.parametrize("name", ["nan", "zero", "at a rail"])
def test_one_bad_channel_is_dropped_with_a_warning_and_the_knee_keeps_its_scale(bench, name):
    before_deg = bench.run(2).mean()
    bench.sensor.spoil = only([3], BAD_SIGNALS[name][0]())
    angles = bench.run(4)
    assert not bench.events_of("stopped")
    assert angles.min() > before_deg - 10
    assert angles[400:].mean() == pytest.approx(before_deg, abs=3)
    assert "lost touch" in bench.frame.warning
    assert [channel.used for channel in bench.frame.channels] == [c != 3 for c in range(8)]
    assert "EMG 4 was left out" in bench.events_of("notice")[0].message


def test_losing_most_channels_or_those_that_carry_the_effort_stops(bench):
    other = copy.deepcopy(bench)
    bench.sensor.spoil = only([0, 1, 2, 3, 4], np.zeros_like)
    assert time_to_stop(bench, "signal_flat") <= 0.3
    engine = other.session.engine
    lopsided = {"channel_max": (60.0,) + (3.0,) * 7}
    engine.calibrate(engine.muscles.calibration.model_copy(update=lopsided))
    other.sensor.spoil = only([0], np.zeros_like)
    assert time_to_stop(other, "signal_weak") <= 0.3


def test_bursty_arrival_brief_clipping_and_a_feedback_spike_are_normal(bench):
    waiting, ticks, reports = [], count(), count()

    def in_bursts(samples):
        tick = next(ticks)
        waiting.append(
            np.full_like(samples, 127) if 200 <= tick < 216 else (3 * samples).clip(-128, 127)
        )
        if tick % 36:  # 180 ms
            return samples[:0]
        return np.concatenate([waiting.pop(0) for _ in range(len(waiting))])

    bench.sensor.spoil = in_bursts
    bench.actuator.spoil = lambda f: f if next(reports) % 100 else f._replace(angle_deg=(-300.0,))
    assert bench.run(4).min() == pytest.approx(36, abs=0.5)
    assert not bench.events_of("stopped")


@pytest.mark.parametrize(
    ("spoil", "reason", "within_s"),
    [
        (lambda f: None, "feedback_stale", 0.26),
        (lambda f: f._replace(fault=0x2310), "drive_fault", 0.01),
        (lambda f: f._replace(limit_switch=True), "limit_switch", 0.01),
    ],
)
def test_a_failing_drive_stops_and_cannot_be_resumed_or_lowered(bench, spoil, reason, within_s):
    bench.actuator.spoil = spoil
    assert time_to_stop(bench, reason) <= within_s
    assert set(bench.frame.actions) == {"stop", "finish"}


def test_a_leg_that_pushes_back_hard_stops_the_motor(bench):
    bench.actuator.plants[0].outside_torque_nm = 60
    assert time_to_stop(bench, "excess_torque") < 0.3


def test_a_frozen_encoder_does_not_let_the_motor_run_on(bench):
    frozen = bench.actuator.device.read(bench.session.time_s)
    bench.actuator.spoil, bench.patient.effort = lambda _: frozen, 1.0
    assert time_to_stop(bench, "tracking_error") < 0.7


@pytest.mark.parametrize("controller", ["default", "pd"])
def test_full_swings_at_the_hard_limits_are_no_strain(controller):
    limits = {"max_speed_deg_s": 180, "max_acceleration_deg_s2": 800, "min_flexion_deg": 0}
    bench = Bench(controller=controller, actuator=SimulatedKnee(), **limits).play()
    for bench.patient.effort, seconds in zip([1, 0] * 4, [1.5, 1.5, 0.4, 0.3] * 2, strict=True):
        bench.run(seconds)
    assert not bench.events_of("stopped")
    assert np.abs(bench.velocities()).max() > 150


@pytest.mark.parametrize(("late_s", "reason"), [(0.3, "overrun"), (60, "computer_slept")])
def test_a_loop_that_was_away_stops(bench, late_s, reason):
    bench.tick(dt_s=late_s)
    assert time_to_stop(bench, reason) == 0


@pytest.mark.parametrize(
    ("absent", "reason"),
    [({"page_seen": False}, "page_hidden"), ({"host_alive": False}, "host_gone")],
)
def test_nothing_moves_while_the_stop_button_is_out_of_reach(bench, absent, reason):
    bench.tick(Surroundings(**absent))
    assert time_to_stop(bench, reason) == 0
    assert set(bench.frame.actions) == {"stop", "finish"}
    bench.send(Surroundings())
    assert {"resume", "return_to_rest"} < set(bench.frame.actions)


def test_the_lookout_notices_a_silent_host_and_a_leap_of_the_wall_clock():
    lookout = Lookout(1000.0)
    lookout.heard(Surroundings(), 0.0)
    assert lookout.commands(0.1, 1000.1) == [Surroundings()]
    lookout.heard(Surroundings(), 0.2)
    assert lookout.commands(1.1, 1001.1) == []
    assert lookout.commands(1.3, 1001.3) == [Surroundings(host_alive=False)]
    assert lookout.commands(1.305, 1600.0) == [Halt(reason="computer_slept")]
    assert lookout.commands(1.31, 1600.005) == []


def test_a_supervised_plan_moves_only_while_watched_but_can_always_be_lowered():
    bench = Bench(plan={"supervised": True}).calibrate()
    assert "continue" not in bench.frame.actions
    assert "therapist watching" in bench.frame.warning
    bench.send(Surroundings(watched=True))
    bench.press("continue")
    bench.patient.effort = 0.5
    bench.run(2)
    bench.tick(Surroundings(watched=False))
    assert time_to_stop(bench, "unsupervised") == 0
    assert set(bench.frame.actions) == {"stop", "return_to_rest", "finish"}
    bench.press("return_to_rest")
    assert bench.run(4)[-1] == pytest.approx(90, abs=0.5)


def test_the_time_limit_ends_the_session_for_good():
    bench = Bench(plan={"time_limit_min": 1}).play(effort=0.3)
    while not bench.events_of("stopped"):
        bench.tick(dt_s=0.04)
    assert time_to_stop(bench, "time_limit") == 0
    assert bench.events_of("stopped")[0].time_s == pytest.approx(60, abs=0.05)
    assert "resume" not in bench.frame.actions


def test_a_therapys_own_hazard_stops_the_limb(bench, monkeypatch):
    monkeypatch.setattr(KneeGame, "hazard", "resistance")
    assert time_to_stop(bench, "resistance") < 0.01
    assert "resume" not in bench.frame.actions


def test_a_spasm_stops_the_limb_until_the_muscle_has_relaxed(bench):
    bench.patient.effort = 1.0
    assert 6 < time_to_stop(bench, "spasm") < 7
    assert "resume" not in bench.frame.actions
    bench.patient.effort = 0.0
    assert np.ptp(bench.run(2)) < 0.2
    assert "resume" in bench.frame.actions


def test_clonus_stops_the_limb(bench):
    ticks = count()
    bench.sensor.spoil = lambda x: x * np.float32(3 if next(ticks) % 33 < 13 else 0.2)
    assert time_to_stop(bench, "clonus") < 1.5


def test_an_antagonist_never_drives_the_limb_and_cocontraction_stops_it():
    bench = Bench(antagonist_channels="7, 8")
    bench.sensor.spoil = only([6, 7], lambda x: x / 8)
    bench.play(effort=0.7)
    assert bench.session.engine.muscles.used == (0, 1, 2, 3, 4, 5)
    bench.sensor.spoil = only([6, 7], lambda x: 3 * x)
    assert time_to_stop(bench, "cocontraction") < 1.3
    assert "do not fit this sensor" in Bench(antagonist_channels="9").calibrate().frame.advice


def troubles(samples, rate_hz, calibrate_on):
    names = tuple(map(str, range(samples.shape[1])))
    info = SensorInfo(name="file", source="replayed", channels=names, rate_hz=rate_hz)
    settings, muscles, found = KneeGameSettings(), Muscles(info), set()
    therapy = KneeGame(settings, settings.limits(), info, SimulatedKnee().info, 0)
    muscles.calibrate(therapy.calibrate_from([Take(calibrate_on)]), settings)
    for rows in np.array_split(samples, len(samples) // round(0.1 * rate_hz)):
        muscles.update(rows, len(rows) / rate_hz)
        found |= {muscles.fault, len(muscles.used) < len(names) and "dropped"}
    return found - {None, False}


def test_no_sound_recording_causes_a_stop_or_loses_a_channel(data):
    found = {}
    for path in sorted(data("knee-seated").glob("*.txt")):
        emg = np.column_stack([c.values for c in read_recording(path).channels[:4]]).astype("f4")
        found[path.name] = troubles(emg[:, [0, 2]], 1000, emg[:, [0, 2]]) | troubles(emg, 1000, emg)
    myo = {
        p: np.loadtxt(p, "f4", delimiter=",")[:, :8] for p in data("forearm-myo").glob("*/*.txt")
    }
    for path, emg in myo.items():
        found[path] = troubles(emg, 200, myo[path.with_name("7.txt")] if path.stem == "0" else emg)
    exports = data("device-exports")
    for path, rate_hz, options in (
        (exports / "plux/1_1.txt", 1000, {"usecols": (2, 3)}),
        (
            next(exports.glob("openbci/*.txt")),
            250,
            {"usecols": range(1, 9), "skiprows": 6, "delimiter": ","},
        ),
    ):
        emg = np.loadtxt(path, "f4", **options)
        found[path] = troubles(emg, rate_hz, emg)
    for path in data("elbow").glob("emg/*.csv"):
        channel = read_recording(path).channels[0]
        emg = channel.values[:, None].astype("f4")
        found[path] = troubles(emg, channel.rate_hz, emg)
    assert len(found) == 12 + 30 + 2 + 3
    assert {name: trouble for name, trouble in found.items() if trouble} == {}


def test_the_safety_page_lists_every_reason_and_names_tests_that_exist():
    root = Path(__file__).parents[3]
    page = (root / "docs/safety.md").read_text(encoding="utf-8")
    tests = "".join(path.read_text(encoding="utf-8") for path in root.glob("tests/**/test_*.py"))
    assert [reason for reason in STOP_REASONS if f"`{reason}`" not in page] == []
    named = re.findall(r"`(test_\w+)`", page)
    assert len(named) > 20
    assert [name for name in named if f"def {name}" not in tests] == []
