from dataclasses import replace

import numpy as np
import pytest

from benchmarks import gestures
from edge_agent.errors import CalibrationError
from edge_agent.therapies.calibration import Take
from tests.edge_agent.therapies.hand_mirror.forearm import (
    LESSON,
    PAIR,
    TRIAL,
    Forearm,
    assert_follows,
    decode,
)

GOOD = Forearm(PAIR)


@pytest.mark.parametrize(
    ("forearm", "settings", "reason"),
    [
        (Forearm(PAIR, contrast=0), {}, "opening or closing the hand from rest"),
        (Forearm(PAIR, signal="envelope", contrast=0), {}, "opening or closing"),
        (Forearm(PAIR * [[1], [0]]), {}, "tell closing the hand from rest"),
        (Forearm(np.array([[1, 0.5], [1, 0.5]])), {}, "look alike"),
        (Forearm(np.array([[1, 0.5], [0.5, 0.25]])), {}, "look alike"),
        (Forearm(PAIR[:, :1]), {}, "two working channels"),
        (Forearm(PAIR, unit=0), {}, "flat or empty"),
        (GOOD, {"extensor_channel": 2, "flexor_channel": 1}, "Swap"),
        (GOOD, {"extensor_channel": 1, "flexor_channel": 5}, "only 1, 2 are working"),
    ],
)
def test_a_useless_signal_is_refused_with_its_reason(forearm, settings, reason):
    with pytest.raises(CalibrationError, match=reason):
        forearm.taught(**settings)


@pytest.mark.parametrize(
    ("take", "reason"),
    [
        (GOOD.record((0, 1, 0)), "signal of close"),
        (Take(GOOD.record(LESSON).samples[:100]), "too short"),
        (Take(GOOD.record(LESSON).samples), "--label"),
        (
            replace(GOOD.record((0, 1, 0, 2, 0, 2, 0, 2, 0)), labels=GOOD.record(LESSON).labels),
            "unsteady",
        ),
    ],
)
def test_a_useless_recording_is_refused_with_its_remedy(take, reason):
    with pytest.raises(CalibrationError, match=reason):
        GOOD.therapy().calibrate_from([take])


def test_a_resting_posture_that_differs_between_real_files_is_accepted(data):
    takes = [gestures.load(data("forearm-myo") / "12345-1" / name) for name in ("2.txt", "7.txt")]
    assert gestures.therapy_for("default").calibrate_from(takes).separation > 4


def test_named_muscles_need_no_labels():
    therapy = GOOD.therapy(extensor_channel=1, flexor_channel=2)
    therapy.use(therapy.calibrate_from([Take(GOOD.record(LESSON, seed=1).samples)]))
    assert_follows(decode(therapy, GOOD.record(TRIAL)))


def test_each_gesture_may_have_its_own_file_with_gaps():
    takes = [GOOD.record((gesture,) * 2, seed=gesture) for gesture in range(3)]
    takes[0].samples[300:500] = np.nan
    takes[1].samples[300:600] = 0
    therapy = GOOD.therapy()
    therapy.use(therapy.calibrate_from(takes))
    assert_follows(decode(therapy, GOOD.record(TRIAL)))
