import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from edge_agent.devices.sensors.serial_guess import guess_signal, measure_rate_hz, muscle_columns
from edge_agent.devices.sensors.serial_parser import MAX_LINE_BYTES, LineParser, parse_line
from tests.peers.muscle import muscle

PIECES = [b"1", b"512", b"-", b".", b"e9", b"e999", b",", b" ", b":", b"emg", b"nan", b"\r", b"\n"]
noise = st.lists(st.sampled_from(PIECES) | st.binary(max_size=4), max_size=60).map(b"".join)


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        (b"512,-1.5", ("", "")),
        (b" 512\t-1.5\t", ("", "")),
        (b"512; -15e-1;", ("", "")),
        (b"thigh:512,calf:-1.5", ("thigh", "calf")),
        (b"A0: 512 A1 = -1.50", ("A0", "A1")),
    ],
)
def test_every_common_way_of_printing_is_understood(text, labels):
    assert parse_line(text) == (labels, (512, -1.5))


@pytest.mark.parametrize(
    "text",
    [b"MyoWare 2.0", b"rst:0x1 (POWERON)", b"1.2.3", b"5-3", b"emg:", b"5\xff2", b",", b"1_0"],
)
def test_a_line_with_anything_but_numbers_is_no_sample(text):
    assert parse_line(text) is None


def test_a_value_that_the_board_could_not_work_out_spares_the_other_channels():
    *missing, good = parse_line(b"nan,inf,ovf,1e999,7").values
    assert np.isnan(missing).all()
    assert good == 7


def test_a_first_half_line_and_an_endless_line_never_become_samples():
    parser = LineParser()
    assert parser.feed(b"12\r\n") == []
    for _ in range(50):
        assert parser.feed(b"1 " * 1000) == []
    assert len(parser._partial) <= MAX_LINE_BYTES + 1
    assert [line.values for line in parser.feed(b"\n512\n")] == [(512,)]
    assert parser.skipped == 1


@given(noise, st.integers(1, 9))
def test_any_bytes_parse_alike_however_they_are_split_and_spoil_no_later_line(data, size):
    data += b"\n3,4\n"
    whole, split = LineParser(), LineParser()
    lines = whole.feed(data)
    pieces = [line for at in range(0, len(data), size) for line in split.feed(data[at : at + size])]
    assert (repr(pieces), split.skipped) == (repr(lines), whole.skipped)
    assert lines[-1].values == (3, 4)
    assert not any(math.isinf(value) for line in lines for value in line.values)


@given(st.lists(st.floats(-1e9, 1e9), min_size=1, max_size=16), st.sampled_from(",;\t "))
def test_any_numbers_come_through_unchanged(values, separator):
    assert parse_line(separator.join(map(repr, values)).encode()).values == tuple(values)


@pytest.mark.parametrize("rate_hz", [50, 890, 4000])
@pytest.mark.parametrize("batch_s", [0.001, 0.016, 0.1])
def test_the_rate_is_measured_through_batches_delays_and_stalls(rate_hz, batch_s):
    sent_s = np.arange(0, 1.5, batch_s)
    late_s = sent_s + np.random.default_rng(0).exponential(0.003, len(sent_s))
    late_s[sent_s < 0.2] = 0.2  # a backlog comes first
    late_s[sent_s > 1.3] = 1.8
    arrivals = dict(zip(np.maximum.accumulate(late_s), (sent_s * rate_hz).astype(int), strict=True))
    assert measure_rate_hz(list(arrivals.items())) == pytest.approx(rate_hz, rel=0.01)


N = np.arange(750)
RNG = np.random.default_rng(0)
SQUEEZE = np.sin(N / 240) ** 2


@pytest.mark.parametrize(
    "clock", [N, N % 256, N % 4, N // 4, N // 500, N * 2000 + RNG.integers(0, 9, 750), N / 500]
)
def test_an_index_or_a_time_is_not_a_muscle(clock):
    muscles = [muscle(RNG, SQUEEZE, 750, kind) for kind in ("raw", "envelope")]
    rows = np.column_stack([clock, *muscles, RNG.integers(3, 5, 750), 0 * N, muscles[0]])
    assert muscle_columns(rows, ["", "", "", "", "", "millis"]) == [1, 2, 3, 4]


@pytest.mark.parametrize("signal", ["raw", "envelope"])
@pytest.mark.parametrize("effort", [0.0, SQUEEZE])
@pytest.mark.parametrize("scale", [1, 4, 5 / 1023])
def test_raw_is_told_from_envelope_at_rest_and_at_work_in_counts_and_volts(signal, effort, scale):
    assert guess_signal(muscle(RNG, effort, 750, signal)[:, None] * scale, 500) == signal


def test_a_signal_about_zero_is_raw():
    assert guess_signal(RNG.standard_normal((300, 2)), 200) == "raw"
