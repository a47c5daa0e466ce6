"""Loss counts and alignment over minutes of bursty arrival, on a simulated clock."""

import numpy as np
import pytest

from edge_agent.devices.sensors.myo_stream import Aligner, BandStream


def packets(seconds, rate_hz=200.0, burst_s=0.045, lose=(), hold=(0, 0)):
    """(arrival, slot, bytes). Each sample spells the time at which it was taken, in ms."""
    for number in range(round(seconds * rate_hz / 2)):
        taken_s = (2 * number + np.arange(2)) / rate_hz
        digits = [[ms // 10000, ms // 100 % 100, ms % 100, *[0] * 5] for ms in taken_s * 1000 // 1]
        arrived_s = (taken_s[1] // burst_s + 1) * burst_s
        if hold[0] < arrived_s < hold[1]:
            arrived_s = hold[1]
        if number not in lose:
            yield arrived_s, number % 4, np.array(digits, np.int8).tobytes()


def run(*bands):
    """Each row's time of reading, each band's time of sampling, and the samples lost."""
    streams = [BandStream() for _ in bands]
    aligner, read_s, blocks = Aligner(streams), [], []
    due = [
        (*packet, stream) for band, stream in zip(bands, streams, strict=True) for packet in band
    ]
    due.sort(key=lambda packet: packet[0])
    due.reverse()
    for now_s in np.arange(0, due[0][0] + 0.01, 0.005):
        while due and due[-1][0] <= now_s:
            *packet, stream = due.pop()
            stream.put(*packet)
        blocks.append(aligner.take(now_s))
        read_s += [now_s] * len(blocks[-1])
    taken_s = np.concatenate(blocks).reshape(len(read_s), -1, 8)[..., :3] @ [10, 0.1, 0.001]
    return np.array(read_s), taken_s, [stream.lost_samples for stream in streams]


@pytest.mark.parametrize("rate_hz", [198.0, 200.0, 202.0])
def test_bursts_a_hold_up_and_a_clock_that_is_off_are_not_loss(rate_hz):
    _, taken_s, lost = run(packets(20, rate_hz, hold=(5, 5.8)))
    assert lost == [0]
    np.testing.assert_allclose(taken_s[:, 0], np.arange(20 * rate_hz) / rate_hz, atol=0.002)


@pytest.mark.parametrize("count", [1, 3, 4, 5, 8, 203])
def test_loss_is_counted_even_where_the_order_of_packets_hides_it(count):
    assert run(packets(8, burst_s=0.015, lose=range(210, 210 + count)))[2] == [2 * count]


def test_packets_out_of_turn_do_not_multiply_the_rate():
    read_s, _, _ = run((at_s, -slot % 4, data) for at_s, slot, data in packets(10))
    assert (read_s > 5).sum() == pytest.approx(1000, rel=0.1)  # taken as loss: 3000


def test_a_malformed_packet_counts_as_lost():
    _, _, lost = run(
        (s, n, data[:7] if i == 5 else data) for i, (s, n, data) in enumerate(packets(1))
    )
    assert lost == [2]


def test_separate_clocks_give_no_growing_delay_or_skew_and_cost_no_samples():
    read_s, taken_s, lost = run(packets(120, 200.5, 0.045), packets(120, 199.5, 0.03))
    assert lost == [0, 0]
    assert np.nanmax(read_s[:, None] - taken_s) < 0.1
    assert np.nanmax(np.abs(taken_s[:, 0] - taken_s[:, 1])) < 0.05  # one burst; uncorrected, 0.6
    assert np.isfinite(taken_s[:, 0]).all()
    assert np.isnan(taken_s[:, 1]).mean() < 0.006


@pytest.mark.parametrize(
    "fault", [{"hold": (3, 3.4)}, {"lose": range(300, 304)}, {"lose": range(300, 501)}]
)
def test_one_bands_trouble_never_harms_the_other_and_they_line_up_again(fault):
    read_s, taken_s, _ = run(packets(8, burst_s=0.015), packets(8, burst_s=0.02, **fault))
    np.testing.assert_allclose(taken_s[:, 0], np.arange(len(taken_s)) / 200, atol=0.002)
    assert (read_s - taken_s[:, 0]).max() < 0.15
    assert np.abs(taken_s[-200:, 0] - taken_s[-200:, 1]).max() < 0.025  # one burst
