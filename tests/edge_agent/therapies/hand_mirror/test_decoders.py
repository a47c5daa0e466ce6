from itertools import product

import numpy as np
import pytest
from scipy.signal import freqz, iirnotch, lfilter

from edge_agent.therapies.hand_mirror import thresholds
from tests.edge_agent.therapies.hand_mirror.forearm import (
    PAIR,
    TRIAL,
    Forearm,
    assert_follows,
    band,
    decode,
)

FOREARMS = {
    "two electrodes": Forearm(PAIR),
    "a weak muscle": Forearm(PAIR, contrast=2.5),
    "a band": Forearm(band(0)),
    "a turned band": Forearm(band(2.5)),
    "volts at 4 kHz": Forearm(PAIR, 4000, unit=1e-5),
    "counts at 50 Hz": Forearm(PAIR, 50, offset=512),
    "an envelope on an offset": Forearm(PAIR, 50, "envelope", offset=300),
    "an envelope below zero": Forearm(PAIR, 100, "envelope", unit=0.01, offset=-1),
}


def gain_db(taps, hz, rate_hz):
    return 20 * np.log10(np.abs(freqz(taps, worN=np.array(hz, float), fs=rate_hz)[1]))


@pytest.mark.parametrize("rate_hz", [50, 200, 2000])
def test_the_fir_filters_meet_the_published_bands(rate_hz):
    high, low = thresholds.highpass_taps(rate_hz), thresholds.lowpass_taps()
    assert gain_db(high, [0.01], rate_hz) < -80
    assert np.ptp(gain_db(high, np.linspace(10, rate_hz / 2, 2000), rate_hz)) < 0.1
    assert np.ptp(gain_db(low, np.linspace(0, 1, 50), 50)) < 4
    assert gain_db(low, np.linspace(2, 25, 500), 50).max() < -10


def test_rectification_and_thresholds_are_figure_4_and_equations_1_to_3():
    forearm = Forearm(PAIR)
    samples = forearm.record((0, 1)).samples
    notched = lfilter(*iirnotch(50, 20, 200), samples - samples[0].astype(float), axis=0)
    filtered = lfilter(thresholds.highpass_taps(200), 1, notched, axis=0)
    rms = np.sqrt(lfilter(np.full(10, 0.1), 1, filtered**2, axis=0))[3::4]
    expected = lfilter(thresholds.lowpass_taps(), 1, rms, axis=0)[30:]
    rectifier = thresholds.Rectifier(forearm.therapy().sensor)
    rows = [row for part in np.array_split(samples, 700) for row in rectifier.process(part)]
    assert np.allclose(rows[30:], expected)
    muscle = thresholds.Muscle.measure(0, expected)
    assert muscle.mvc == expected[:, 0].max()
    assert muscle.threshold == expected[:, 0].min() / muscle.mvc + 0.1


def test_the_threshold_logic_is_equations_4_to_9():
    for ed, fds, epsilon, mu in product([0.1, 0.2, 0.3, 0.5], repeat=4):
        a, b, c = ed > epsilon, fds > mu, ed > fds
        outputs = [not a and not b, a and (not b or c), b and (not a or not c)]
        assert thresholds.recognise(ed, fds, epsilon, mu) == outputs.index(True)


@pytest.mark.parametrize("turn", [0, 3])
def test_the_published_method_finds_its_two_muscles_on_a_band(turn):
    forearm = Forearm(band(turn))
    found = forearm.therapy().calibrate_from([forearm.record(TRIAL)])
    assert np.cos((found.extensor.channel - turn) * np.pi / 4) > 0.7
    assert np.cos((found.flexor.channel - turn) * np.pi / 4) < -0.7
    assert_follows(decode(forearm.taught(decoder="thresholds"), forearm.record(TRIAL)))


@pytest.mark.parametrize("name", FOREARMS)
def test_the_default_follows_the_gestures(name):
    forearm = FOREARMS[name]
    assert_follows(decode(forearm.taught(), forearm.record(TRIAL)))


@pytest.mark.parametrize("name", ["two electrodes", "a band", "an envelope on an offset"])
@pytest.mark.parametrize("taught_with", [0, 1 / 3])
def test_a_third_of_the_effort_that_lingers_is_rest(name, taught_with):
    forearm = FOREARMS[name]
    assert_follows(decode(forearm.taught(taught_with), forearm.record(TRIAL, tone=1 / 3)))


def test_the_published_method_sticks_on_that_same_signal():
    forearm = Forearm(PAIR)
    decisions = decode(forearm.taught(decoder="thresholds"), forearm.record(TRIAL, tone=1 / 3))
    assert np.all(decisions[200:300] == 2)


@pytest.mark.parametrize("gain", [0.55, 1.8])
def test_a_weaker_or_stronger_day_is_followed(gain):
    forearm = Forearm(band(1))
    assert_follows(decode(forearm.taught(), forearm.record(TRIAL, gain=gain)))


def test_it_holds_its_gesture_while_both_muscles_work_alike():
    forearm = Forearm(PAIR)
    take = forearm.record((0, 1, 1, 0))
    take.samples[1600:2400, 1] *= 16 / 3.25
    assert np.all(decode(forearm.taught(), take)[130:300] == 1)


def test_the_efforts_shown_leave_out_crosstalk():
    forearm = Forearm(np.array([[1, 0.5], [0.5, 1]]), 2000)
    therapy = forearm.taught()
    decode(therapy, forearm.record((2,)))
    traces = therapy.traces([0], [0])
    assert (traces["open_effort"], traces["close_effort"]) == pytest.approx((0, 1), abs=0.3)


def test_a_band_goes_on_without_a_channel_but_one_electrode_cannot():
    forearm = Forearm(band(0))
    therapy, take = forearm.taught(), forearm.record(TRIAL)
    take.samples[:, 0] = 0
    assert_follows(decode(therapy, take, channels=tuple(range(1, 8))))
    assert therapy.hazard is None
    for decoder in ("default", "thresholds"):
        therapy = Forearm(PAIR).taught(decoder=decoder)
        decode(therapy, Forearm(PAIR).record((0,)), channels=(1,))
        assert therapy.hazard == "signal_weak"
