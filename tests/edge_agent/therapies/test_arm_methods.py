from dataclasses import replace

import numpy as np
import pytest
from scipy import signal

from benchmarks import decoding, decoding_data
from edge_agent.recordings.measured import as_take
from edge_agent.therapies.arm_decoder.decoder import Decoder, Glide
from edge_agent.therapies.arm_decoder.envelopes import Envelopes
from edge_agent.therapies.arm_decoder.fitting import Movement, fit_model
from edge_agent.therapies.arm_decoder.model import NarxWeights
from edge_agent.therapies.arm_decoder.narx import NarxNetwork, Runs
from rehab_protocol.devices import SensorInfo

METHODS = ["default", "narx"]


def sensor(rate_hz):
    return SensorInfo(name="", source="replayed", channels=("a", "b"), rate_hz=rate_hz)


def movement(method):
    emg = decoding_data.synthetic_arm(12, rate_hz=200)
    return Movement.of([as_take(emg)], method, emg.info, tuple(range(6)))


def test_the_papers_envelope_is_a_sixth_order_butterworth_at_4_hz_sampled_at_20_hz():
    emg = np.random.default_rng(0).normal(size=(2000, 2))
    emg[0] = 0
    expected = signal.sosfilt(signal.butter(6, 4, fs=1000, output="sos"), abs(emg), axis=0)
    assert np.allclose(Envelopes("narx", sensor(1000), (0, 1)).process(emg), expected[49::50])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("rate_hz", [50, 1259.259, 4000])
def test_envelopes_do_not_depend_on_how_samples_arrive(method, rate_hz):
    rng = np.random.default_rng(0)
    emg = rng.normal(size=(int(2 * rate_hz) + 1, 2))
    whole, pieces = (Envelopes(method, sensor(rate_hz), (1,)) for _ in range(2))
    parts = np.split(emg, np.sort(rng.integers(0, len(emg), 60)))
    rows = whole.process(emg)
    assert len(rows) == 40
    assert np.allclose(np.concatenate([pieces.process(part) for part in parts]), rows)


@pytest.mark.parametrize("m", [1, 2, 6])
def test_narx_follows_equations_3_and_4(m):
    rng = np.random.default_rng(m)
    a, b, c = rng.normal(size=(3, 3, 6)), rng.normal(size=(3, 3, 3)), rng.normal(size=(3, 3))
    b1, b2, x = rng.normal(size=3), rng.normal(size=3), rng.normal(size=(30, 6))
    y = {}
    for t in range(m, len(x) + m):
        past_y = [y.get(t - m - k, np.zeros(3)) for k in range(3)]
        total = sum(a[:, k] @ x[max(t - m - k, 0)] - b[:, k] @ past_y[k] for k in range(3))
        y[t] = c @ (1 / (1 + np.exp(-(total + b1)))) + b2
    layers = {"a": a.reshape(3, -1), "b": b.reshape(3, -1), "b1": b1, "c": c, "b2": b2}
    weights = NarxWeights(**{name: layer.tolist() for name, layer in layers.items()})
    assert np.allclose(NarxNetwork(weights, m).process(x), list(y.values()))


def test_training_knows_the_true_slopes_through_the_feedback():
    rng = np.random.default_rng(0)
    runs = Runs(rng.normal(size=(70, 2)), rng.normal(size=(70, 2)), np.ones(70, bool), 2, True)
    parameters, nudge = rng.normal(size=runs.size), 1e-6 * rng.normal(size=runs.size)
    errors, slopes = runs.errors(parameters, slopes=True)
    assert np.allclose(runs.errors(parameters + nudge)[0] - errors, slopes @ nudge, atol=1e-9)


@pytest.mark.parametrize("method", METHODS)
def test_a_folds_model_owes_nothing_to_the_angles_that_score_it(method):
    whole = movement(method)
    part, allowed = list(whole.folds())[2]
    angles = whole.angles.copy()
    angles[part] = 1000.0
    assert fit_model(replace(whole, angles=angles), 6, allowed) == fit_model(whole, 6, allowed)


@pytest.mark.parametrize("method", METHODS)
def test_running_free_it_stays_in_range_through_an_artefact_and_then_forgets_it(method):
    whole = movement(method)
    model, spoilt = fit_model(whole, 2, whole.sound), whole.envelopes.copy()
    spoilt[40:60] = 1e29
    clean, shaken = Decoder(model).process(whole.envelopes), Decoder(model).process(spoilt)
    assert -5 < shaken.min() < shaken.max() < 95
    assert np.allclose(shaken[160:], clean[160:], atol=0.5)


def test_a_burst_of_rows_causes_no_jump():
    glide, path = Glide(np.zeros(1)), []
    for tick in range(14):
        glide.step(0.005, [[5.0], [10.0]] if tick == 1 else [])
        path += glide.now
    assert np.allclose(path, [0, *range(11), 10, 10])


def test_the_default_meets_its_target_on_real_knees(data):
    data("knee-seated")
    people = decoding_data.knee_seated(every=3)
    scores = [decoding.cross_validated(emg, "default", decoding.free_running) for emg in people]
    assert np.median(scores) >= 93
