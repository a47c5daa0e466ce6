import numpy as np
import pytest
from scipy import signal

from benchmarks import onset, onset_data
from benchmarks.envelope_data import Emg
from edge_agent.errors import CalibrationError
from edge_agent.signals.onset_paper import PaperDetector
from edge_agent.therapies.reach_trigger.calibration import find_calibration


def noise(gain, seconds, rate_hz=500, seed=0):
    """One channel. `gain` is a function of the time."""
    time_s = np.arange(seconds * rate_hz) / rate_hz
    samples = np.random.default_rng(seed).standard_normal(len(time_s)) * gain(time_s)
    return Emg(samples[:, None], rate_hz)


def calibrated(emg):
    return find_calibration([emg.samples.astype(np.float32)], (0,), emg.info)


def test_the_papers_detector_follows_equations_2_to_5_sample_for_sample():
    emg = noise(lambda t: 1 + 2 * ((t > 2.5) & (t < 3)), 4, rate_hz=1000)
    x = emg.samples[:, 0]
    rectified = np.abs(signal.lfilter(*signal.butter(2, 10, "highpass", fs=1000), x - x[0]))
    envelope = signal.lfilter(np.ones(100) / 100, 1, rectified)
    threshold = envelope[1000:2000].mean() + 3 * envelope[1000:2000].std()
    expected = [(envelope[i - 120 : i + 1] > threshold).all() for i in range(2000, 4000)]

    detector = PaperDetector(emg.info, {0: (99.0, 1.0)}, alpha=3)
    detector.update(emg.samples[:2000])
    detector.renew()
    assert [bool(detector.update(row[None])) for row in emg.samples[2000:]] == expected
    assert 300 < sum(expected) < 600


@pytest.mark.parametrize(("rate_hz", "envelope"), [(1000, False), (200, False), (1000, True)])
def test_the_default_has_half_the_papers_delay_and_no_errors(rate_hz, envelope):
    paper, ours = (onset.burst_figures(m, rate_hz, 12, envelope) for m in onset.METHODS)
    assert ours["median_delay_ms"] <= paper["median_delay_ms"] / 2
    assert ours["misses"] == ours["false_triggers"] == 0


@pytest.mark.parametrize("rate_hz", [200, 1000])
@pytest.mark.parametrize("shape", onset_data.BEATS)
def test_heartbeats_that_the_calibration_never_saw_trigger_nothing(rate_hz, shape):
    rng = np.random.default_rng(4)
    beats = onset_data.heartbeats(15, rate_hz, shape, 40, rng)
    beats[: 10 * rate_hz] = 0
    assert not onset.detect(
        Emg(beats + onset_data.rest(15, rate_hz, rng), rate_hz), "default"
    ).on.any()


def test_the_threshold_follows_a_slowly_rising_rest():
    emg = noise(lambda t: np.interp(t, [10, 70], [1, 2]) * (1 + 2 * (t > 75)), 76)
    (trigger_s,) = onset.detect(emg, "default").triggers_s()
    assert 75 < trigger_s < 75.3


def test_a_long_effort_that_crept_up_is_never_learnt_as_rest():
    emg = noise(lambda t: np.interp(t, [12, 17, 37, 37.01], [1, 2.5, 2.5, 1]), 39)
    time_s, on = onset.detect(emg, "default")
    assert on[(time_s > 17) & (time_s < 37)].all()
    assert not on[time_s > 37.3].any()


def test_bursts_in_the_calibration_do_not_raise_the_threshold():
    quiet = calibrated(noise(lambda t: 1, 20))
    for gain in (2, 50):
        busy = calibrated(noise(lambda t, gain=gain: np.where(t % 4 > 2, gain, 1), 20))
        assert busy.rests[0][1] == pytest.approx(quiet.rests[0][1], rel=0.1)


def test_a_dropout_is_not_taken_for_rest():
    whole, broken = (calibrated(noise(gain, 10)) for gain in (lambda t: 1, lambda t: t < 6))
    assert broken.rests[0][0] == pytest.approx(whole.rests[0][0], rel=0.15)


def test_one_second_is_too_little_to_calibrate_on():
    with pytest.raises(CalibrationError, match="two seconds of rest"):
        calibrated(noise(lambda t: 1, 1))


def test_real_rest_triggers_less_often_than_with_the_papers_detector(data):
    emg = Emg(np.loadtxt(data("forearm-myo") / "10101-1" / "0.txt", delimiter=",")[:, :8], 200)
    paper, ours = (len(onset.detect(emg, method).triggers_s()) for method in onset.METHODS)
    assert ours < paper
