import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.envelope import real_figures, step_figures
from benchmarks.envelope_data import scored_sets
from edge_agent.signals.envelope import make_estimator
from tests.edge_agent.signals.streams import RATES_HZ, in_chunks, noise, sensor

both = pytest.mark.parametrize("name", ["default", "kalman"])


def follow_envelope(name, rate_hz, levels, hold_s=3):
    """The level through each hold of a noise-free envelope."""
    samples = np.repeat(levels, round(hold_s * rate_hz))[:, None]
    estimator = make_estimator(name, sensor(rate_hz, 1, signal="envelope"))
    return estimator.process(samples).reshape(len(levels), -1)


def test_kalman_follows_equations_1_to_7_on_each_channel():
    q, r = 0.0001, 0.59948
    emg = noise(600, 8)
    x, p, expected = np.zeros(8), 1.0, []
    for y in [*np.zeros((3000, 8)), *np.abs(emg)]:  # silence first, so that P settles
        x_p, p_p = x, p + q
        kg = p_p / (p_p + r)
        x, p = x_p + kg * (y - x_p), (1 - kg) * p_p
        expected.append(x.mean())
    levels = make_estimator("kalman", sensor(200, 8)).process(emg)
    np.testing.assert_allclose(levels, expected[3000:], rtol=1e-9)


@pytest.mark.parametrize("rate_hz", RATES_HZ)
def test_kalman_keeps_its_time_constant(rate_hz):
    (rise,) = follow_envelope("kalman", rate_hz, [1.0])
    times_s = np.arange(1, len(rise) + 1) / rate_hz
    np.testing.assert_allclose(rise, 1 - np.exp(-times_s / 0.387), atol=0.001)


@both
@pytest.mark.parametrize("rate_hz", RATES_HZ)
def test_neither_chunking_nor_the_unit_changes_the_level(name, rate_hz):
    emg = noise(1500) * np.repeat([1, 10, 2], 500)[:, None]
    whole = make_estimator(name, sensor(rate_hz)).process(emg)
    for unit in 1e-7, 1, 1e5:
        chunked = in_chunks(make_estimator(name, sensor(rate_hz)).process, emg * unit)
        np.testing.assert_allclose(chunked / unit, whole, rtol=1e-6)
    estimator = make_estimator(name, sensor(rate_hz))
    assert estimator.update(emg) == estimator.update(emg[:0]) == whole[-1]


@both
def test_dropping_channels_keeps_the_level_and_dropping_all_lets_it_fall(name):
    estimator = make_estimator(name, sensor(200, 8))
    for channels in 8, 3:
        level = estimator.update(5 * np.sign(noise(800, channels)))
        assert level == pytest.approx(5, rel=0.03)
    assert estimator.update(np.empty((600, 0))) < 0.01


@both
@given(st.lists(st.floats(width=32), min_size=1, max_size=200), st.sampled_from(RATES_HZ))
def test_the_level_lies_between_zero_and_the_largest_input_so_far(name, values, rate_hz):
    levels = make_estimator(name, sensor(rate_hz, 1)).process(np.c_[values])
    largest = np.maximum.accumulate(np.nan_to_num(np.abs(values), posinf=0))
    assert np.all((levels >= 0) & (levels <= largest * (1 + 1e-9)))


@both
def test_an_envelope_below_zero_is_no_effort(name):
    assert not follow_envelope(name, 200, [-1.0]).any()


@pytest.mark.parametrize("rate_hz", RATES_HZ)
@pytest.mark.parametrize("rest", [0, 0.1, 0.5])
def test_default_follows_a_clean_step_promptly_without_overshoot(rate_hz, rest):
    _, rise, fall = (follow_envelope("default", rate_hz, [rest, 1, rest]) - rest) / (1 - rest)
    assert rise.max() <= 1 + 1e-9
    assert rise[round(0.3 * rate_hz) :].min() > 0.85
    assert np.abs(fall[round(0.3 * rate_hz) :]).max() < 0.15
    assert np.abs(fall[round(rate_hz) :]).max() < 0.05


def test_default_behaves_alike_at_every_rate():
    slow, fast = (follow_envelope("default", rate_hz, [0.1, 1, 0.3]) for rate_hz in (50, 4000))
    np.testing.assert_allclose(slow, fast[:, 79::80], atol=0.15)


def test_default_forgets_a_huge_artefact():
    levels = follow_envelope("default", 200, [1, 100, 1, 1], hold_s=1)
    assert levels[-1].max() < 1.5


@pytest.mark.parametrize(("rate_hz", "channels"), [(200, 8), (1000, 2)])
def test_default_is_quick_steady_and_calm_on_noisy_emg(rate_hz, channels):
    figures = step_figures("default", rate_hz, channels, trials=7)
    assert figures["rise_90_ms"] < 300
    assert figures["fall_90_ms"] < 300
    assert figures["small_rise_50_ms"] < 400
    assert figures["overshoot_percent"] < 5
    assert figures["hold_sd_percent"] < 4
    assert figures["spike_percent"] < 5


def test_default_beats_the_paper_on_real_recordings(data):
    data("knee-seated"), data("forearm-myo")
    for recordings in scored_sets().values():
        ours, paper = (real_figures(recordings, name) for name in ("default", "kalman"))
        assert ours["error"] <= 0.6 * paper["error"]
        assert ours["path"] <= 1.15


def test_an_unknown_estimator_is_refused():
    with pytest.raises(ValueError, match="Choose 'default' or 'kalman'"):
        make_estimator("median", sensor())


def test_the_control_loop_does_not_pay_for_scipy():
    modules = "sys, edge_agent.signals.conditioning, edge_agent.signals.envelope"
    code = f"import {modules}; sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
