import numpy as np
import pytest
from numpy.testing import assert_array_equal

from edge_agent.recordings import RecordingError

ROWS = np.arange(4000)
JITTER = np.random.default_rng(0).uniform(-1, 1, len(ROWS))
STAMPS = {
    "exact": (1000, ROWS / 1000),
    "rounded to repeats": (2000, np.round(ROWS / 2000, 3)),
    "rounded to uneven steps": (800, np.round(ROWS / 800, 3)),
    "rounded, nearly even": (960, np.round(ROWS / 960, 3)),
    "odd rate": (1259.259, np.round(ROWS / 1259.259, 4)),
    "jittered": (200, (ROWS + 0.4 * JITTER) / 200),
    "in bursts": (200, ROWS // 4 * 4 / 200),
    "since 1970": (500, 1.7e9 + ROWS / 500),
}


def table(stamps, rows=ROWS, name="time_s"):
    return f"{name},emg\n" + "".join(f"{stamps[row]:.6f},{row}\n" for row in rows)


@pytest.mark.parametrize("lost", [0, 200])
@pytest.mark.parametrize("kind", STAMPS)
def test_every_sample_keeps_its_place_whatever_the_stamps(read, kind, lost):
    rate_hz, stamps = STAMPS[kind]
    kept = (ROWS < 1000) | (1000 + lost <= ROWS)
    (channel,) = read(table(stamps, ROWS[kept])).channels
    assert channel.rate_hz == pytest.approx(rate_hz, rel=1e-4)
    assert_array_equal(channel.values, np.where(kept, ROWS, np.nan))


def test_single_lost_rows_are_gaps_and_not_a_lower_rate(read):
    kept = np.abs(JITTER) < 0.9
    kept[[0, -1]] = True
    (channel,) = read(table(ROWS / 1000, ROWS[kept])).channels
    assert channel.rate_hz == 1000
    assert_array_equal(channel.values, np.where(kept, ROWS, np.nan))


def test_a_given_rate_settles_the_unit_of_time(read):
    recording = read(table(3000 + ROWS * 5, name="time"), rate_hz=200)
    assert (recording.channels[0].rate_hz, recording.channels[0].start_s) == (200, 3)


def test_a_clock_that_changes_pace_is_refused_unless_a_rate_replaces_it(read):
    content = table(np.cumsum(np.where(ROWS < 2000, 0.005, 0.0065)))
    with pytest.raises(RecordingError, match=r"uneven.*--rate"):
        read(content)
    recording = read(content, rate_hz=200)
    assert_array_equal(recording.channels[0].values, ROWS)
    assert "evenly spaced" in recording.notes[0]


@pytest.mark.parametrize(("rate_hz", "given_hz"), [(200, None), (1000, 1000)])
def test_rows_lost_at_regular_intervals_are_gaps(read, rate_hz, given_hz):
    kept = ROWS % 10 != 5
    (channel,) = read(table(ROWS / rate_hz, ROWS[kept]), rate_hz=given_hz).channels
    assert_array_equal(channel.values, np.where(kept, ROWS, np.nan))
