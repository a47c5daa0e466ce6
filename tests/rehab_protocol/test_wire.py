import zlib
from contextlib import suppress

import msgpack
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rehab_protocol import wire
from rehab_protocol.events import BlockResult, Notice
from rehab_protocol.metrics import combine_blocks
from rehab_protocol.record import DamagedSignalsError, Signals
from rehab_protocol.therapies import THERAPIES
from tests.bench import Bench


@pytest.fixture(scope="module")
def bench():
    bench = Bench()
    bench.press("stop")
    return bench


@pytest.fixture(scope="module")
def chunk(bench):
    return bench.cuts[-1].encode(bench.header)


def test_messages_survive_the_wire(bench, chunk):
    for message in (
        wire.OpenSession(header=bench.header, live=True),
        wire.StoreChunk(chunk=chunk),
        wire.ShowFrame(session_id=bench.header.id, frame=bench.frame),
    ):
        assert wire.decode_from_agent(wire.encode(message)) == message


def test_fields_events_and_messages_of_a_later_release_do_no_harm(chunk):
    body = msgpack.unpackb(wire.encode(wire.StoreChunk(chunk=chunk)))
    body["priority"] = 1
    body["chunk"]["events"] = [{"type": "sneezed", "time_s": 1.0, "loudness": 3}]
    decoded = wire.decode_from_agent(msgpack.packb(body))
    assert decoded.chunk.events == (Notice(type="sneezed", time_s=1.0),)
    assert wire.decode_from_server(msgpack.packb({"type": "dance"})) is None


def test_signals_keep_every_sample_exactly(bench, chunk):
    sent, read = bench.cuts[-1].signals, Signals.decode(chunk.signals)
    assert len(read.samples) > 50
    assert np.array_equal(read.samples, sent.samples)
    assert read.commands == sent.commands != []


@given(data=st.data())
def test_damaged_signals_give_one_clear_error(chunk, data):
    with pytest.raises(DamagedSignalsError):
        Signals.decode(chunk.signals[: data.draw(st.integers(0, len(chunk.signals) - 1))])
    body = msgpack.unpackb(zlib.decompress(chunk.signals[1:]))
    odd = st.none() | st.integers(-5, 2**40) | st.floats() | st.binary() | st.lists(st.text())
    body[data.draw(st.sampled_from(sorted(body)))] = data.draw(odd)
    with suppress(DamagedSignalsError):
        signals = Signals.decode(b"\x01" + zlib.compress(msgpack.packb(body)))
        assert signals.sample_counts.sum() == len(signals.samples)


def test_blocks_combine_by_each_metrics_rule():
    def block(**metrics):
        where = {"exercise": 0, "block": 1, "side": "left", "start_s": 0, "end_s": 1}
        return BlockResult(therapy="knee-game", metrics=metrics, **where)

    assert combine_blocks(
        [
            block(active_s=10, score=2, mean_activation=0.2, range_deg=30, min_flexion_deg=60),
            block(active_s=30, score=5, mean_activation=0.4, range_deg=20),
        ]
    ) == pytest.approx(
        {
            "active_s": 40,
            "score": 7,
            "mean_activation": 0.35,
            "range_deg": 30,
            "min_flexion_deg": 60,
        }
    )


@pytest.mark.parametrize("therapy", THERAPIES.values(), ids=THERAPIES)
def test_every_setting_has_what_a_form_needs(therapy):
    for name, field in therapy.settings.model_json_schema()["properties"].items():
        assert {"title", "description", "default", "x-group"} <= set(field), name
        if field.get("type") in ("number", "integer"):
            assert field["minimum"] <= field["default"] <= field["maximum"], name
