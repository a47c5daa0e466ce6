import numpy as np
import pytest

from edge_agent.signals.conditioning import Conditioner
from tests.edge_agent.signals.streams import RATES_HZ, in_chunks, noise, sensor


def gain(hz, rate_hz, **details):
    wave = np.cos(2 * np.pi * hz * np.arange(round(6 * rate_hz)) / rate_hz + 0.3)[:, None]
    output = Conditioner(sensor(rate_hz, 1, **details)).process(wave)
    return np.abs(output[-round(rate_hz) :]).max()


@pytest.mark.parametrize("rate_hz", RATES_HZ)
def test_a_large_drifting_offset_leaves_no_trace_even_at_the_start(rate_hz):
    emg = noise(round(3 * rate_hz))
    offset = 32768 + 2 * np.arange(len(emg))[:, None] / rate_hz
    plain, shifted = (Conditioner(sensor(rate_hz)).process(x) for x in (emg, emg + offset))
    assert np.abs(shifted - plain).max() < 0.2
    assert 0.8 < plain.std() < 1.05


@pytest.mark.parametrize("rate_hz", RATES_HZ)
@pytest.mark.parametrize("hum_hz", [50, 60])
def test_either_mains_is_removed_even_where_it_folds_down(rate_hz, hum_hz):
    assert gain(hum_hz, rate_hz) < 0.1


def test_a_known_mains_loses_its_harmonics_and_spares_the_other_frequency():
    assert max(gain(hz, 1000, mains_hz=60) for hz in (60, 120, 180)) < 0.01
    assert gain(50, 1000, mains_hz=60) > 0.95


def test_an_envelope_keeps_its_level_through_a_gap():
    output = Conditioner(sensor(50, 1, signal="envelope")).process(np.c_[[3, np.nan, 4]])
    assert output.ravel().tolist() == [3, 3, 4]


@pytest.mark.parametrize("signal", ["raw", "envelope"])
def test_missing_samples_never_come_out_and_chunks_equal_the_whole(signal):
    clean = 32768 + noise(2000)
    broken = clean.copy()
    broken[:70, 0], broken[200:260], broken[300, 1], broken[301] = np.nan, np.inf, -np.inf, 1e308
    info = sensor(signal=signal)
    whole = Conditioner(info).process(broken)
    assert np.abs(whole).max() < (10 if signal == "raw" else 32778)
    np.testing.assert_allclose(in_chunks(Conditioner(info).process, broken), whole, atol=1e-9)
    np.testing.assert_allclose(whole[-500:], Conditioner(info).process(clean)[-500:], atol=1e-6)


def test_unsigned_counts_do_not_wrap_round():
    counts = (32768 + 100 * noise(200)).astype(np.uint16)
    assert np.abs(Conditioner(sensor()).process(counts)).max() < 1000


def test_the_wrong_number_of_channels_is_refused():
    with pytest.raises(ValueError, match=r"shape \(n, 2\)"):
        Conditioner(sensor()).process(noise(5, 1))
