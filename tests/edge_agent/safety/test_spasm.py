import numpy as np
import pytest

from edge_agent.safety.spasm import SpasmGuard
from rehab_protocol.therapies.knee_game import KneeGameSettings


def watch(working, opposing=lambda t: 0 * t, seconds=12, rate_hz=200, **settings):
    """Feeds the guard simulated EMG of four channels. Returns its reason each tenth of a second."""
    time_s = np.arange(seconds * rate_hz) / rate_hz
    noise = np.abs(np.random.default_rng(0).standard_normal((len(time_s), 2, 4))).mean(axis=2) / 0.8
    activity = np.column_stack([working(time_s), opposing(time_s)]) * noise
    guard, reasons = SpasmGuard(KneeGameSettings(**settings), rate_hz), []
    for rows in np.array_split(activity, seconds * 10):
        guard.update(rows)
        reasons.append(guard.reason)
    return reasons


def first_s(reasons, reason):
    assert set(reasons) == {None, reason}
    return reasons.index(reason) / 10


def test_sustained_near_maximal_activity_counts_through_a_dip_and_clears_with_calm():
    reasons = watch(lambda t: 1.0 * (t < 9) * (abs(t - 3) > 0.06))
    assert 6 < first_s(reasons, "spasm") < 8.5
    assert (reasons[95], reasons[110]) == ("spasm", None)


def test_the_therapist_tunes_it_or_turns_it_off():
    def steady(t):
        return 0.6 + 0 * t

    assert not any(watch(steady))
    assert first_s(watch(steady, spasm_level=0.5, spasm_s=2), "spasm") == pytest.approx(
        2.3, abs=0.2
    )
    assert not any(watch(steady, spasm_level=0.5, spasm_guard=False))


@pytest.mark.parametrize("rate_hz", [50, 200, 2000])
@pytest.mark.parametrize(("beat_hz", "duty"), [(4.5, 0.3), (6, 0.4), (8, 0.5)])
def test_clonus_is_caught_within_a_second_and_a_half(rate_hz, beat_hz, duty):
    reasons = watch(lambda t: 0.8 * (t > 2) * (t * beat_hz % 1 < duty), rate_hz=rate_hz)
    assert 2 < first_s(reasons, "clonus") < 3.5


@pytest.mark.parametrize(
    "working",
    [
        lambda t: 1.0 * (t % 7 < 5),
        lambda t: 0.7 * (t * 1.5 % 1 < 0.5),
        lambda t: 0.5 + 0.15 * np.sin(2 * np.pi * 6 * t),
        lambda t: 0.1 * (t * 6 % 1 < 0.4),
    ],
    ids=["hard efforts", "quick repetitions", "slight tremor", "faint rhythm"],
)
def test_voluntary_work_is_left_alone(working):
    assert not any(watch(working))


def test_cocontraction_needs_both_muscles_at_once():
    assert not any(watch(lambda t: 0.7 * (t % 4 < 2), lambda t: 0.7 * (t % 4 >= 2)))
    reasons = watch(lambda t: 0.7 + 0 * t, lambda t: 0.7 * (t > 3))
    assert 3.8 < first_s(reasons, "cocontraction") < 4.4
