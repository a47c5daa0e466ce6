import sqlite3
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import msgpack
import numpy as np
import pytest

from backend.maintenance import sqlite_file
from rehab_protocol import wire
from rehab_protocol.events import Ended
from tests.backend.people import PATIENCE_S, Clinic, close_code, eventually
from tests.backend.records import RATE_HZ, make_chunk, make_header


@pytest.mark.parametrize(
    ("first", "code"),
    [
        (wire.encode(wire.Hello(protocol=99, agent_version="9")), "unknown_protocol"),
        (msgpack.packb({"type": "hello", "protocol": 99}), "unknown_protocol"),
        (wire.encode(wire.ConfirmStop(request_id="1")), "no_hello"),
        ("text", "no_hello"),
    ],
)
def test_a_wrong_greeting_is_told_why(clinic, first, code):
    socket = clinic.device_socket()
    socket.send(first)
    assert wire.decode_from_server(socket.recv(PATIENCE_S)).code == code
    assert close_code(socket) == 1002


def test_a_newer_connection_replaces_the_older(clinic, agent):
    header = agent.start()
    clinic.connect().start(header=header)
    assert close_code(agent.socket) == 4409
    assert clinic.read()["live_session_id"] == str(header.id)


def test_a_session_is_live_only_while_its_agent_runs_it(clinic, agent):
    first, second = agent.start(), agent.start()
    assert [clinic.session(h)["status"] for h in (first, second)] == ["incomplete", "live"]
    agent.start(header=second, live=False)
    assert clinic.session(second)["status"] == "incomplete"
    agent.start(header=second)
    agent.socket.close()
    eventually(lambda: clinic.session(second)["status"] == "incomplete")


def test_an_ended_session_never_comes_alive_again(clinic, agent):
    header = agent.start(Ended(time_s=1, outcome="completed"))
    agent.start(Ended(time_s=1, outcome="completed"), header=header)
    assert clinic.read()["live_session_id"] is None


def test_no_acknowledgement_comes_before_the_commit(server, clinic, agent):
    header = agent.start()
    other = sqlite3.connect(sqlite_file(server.database), isolation_level=None)
    server.stack.callback(other.close)
    other.execute("BEGIN IMMEDIATE")
    agent.send(wire.StoreChunk(chunk=make_chunk(header, 1)))
    with pytest.raises(TimeoutError):
        agent.socket.recv(0.2)
    assert clinic.session(header)["duration_s"] == 1  # and the waiting write blocks nobody
    other.execute("ROLLBACK")
    assert agent.receive() == wire.ChunkStored(session_id=header.id, seq=1)
    counted = other.execute("SELECT count(*) FROM chunks WHERE session_id = ?", [header.id.hex])
    assert counted.fetchone() == (2,)


def test_a_stop_gets_through_while_uploads_wait_for_the_disk(server, clinic, agent):
    header = agent.start()
    uploaders = []
    for _ in range(20):  # more than the database has connections
        clinic.grant = clinic.pair()
        uploaders.append(clinic.connect())
    with ThreadPoolExecutor(1) as pool, server.database.write() as db:
        db.connection()  # takes the write lock
        for seq, uploader in enumerate([agent, *uploaders], 1):
            uploader.send(wire.StoreChunk(chunk=make_chunk(header, seq)))
        answer = pool.submit(clinic.therapist.post, f"/sessions/{header.id}/stop")
        agent.send(wire.ConfirmStop(request_id=agent.receive().request_id))
        assert answer.result(PATIENCE_S).status_code == 200


def test_a_failing_database_neither_acknowledges_nor_refuses(server, clinic, agent):
    header = agent.start()
    with server.database.write() as db:
        db.connection().exec_driver_sql(
            "CREATE TRIGGER full BEFORE INSERT ON chunks BEGIN SELECT RAISE(FAIL, 'full'); END"
        )
    try:
        agent.send(wire.StoreChunk(chunk=make_chunk(header, 1)))
        assert close_code(agent.socket) == 1011
    finally:
        with server.database.write() as db:
            db.connection().exec_driver_sql("DROP TRIGGER full")
    assert clinic.session(header)["duration_s"] == 1
    clinic.connect().store(make_chunk(header, 1))


def test_a_backlog_sent_without_waiting_is_all_stored(clinic, agent):
    header = agent.start(live=False)
    for seq in range(1, 101):
        agent.send(wire.StoreChunk(chunk=make_chunk(header, seq)))
    assert [agent.receive().seq for _ in range(100)] == list(range(1, 101))


def test_bad_chunks_are_refused_and_the_connection_goes_on(agent):
    header = agent.start()
    good = make_chunk(header, 1)
    for bad in (
        good.model_copy(update={"signals": good.signals[:-4]}),
        good.model_copy(update={"end_s": 0.0}),
        good.model_copy(update={"start_s": -1.0}),
        make_chunk(header, 1, samples=np.zeros((RATE_HZ, 3))),
        make_chunk(header, 0, samples=np.ones((RATE_HZ, 2))),
        make_chunk(make_header(), 1),
    ):
        refusal = agent.ask(wire.StoreChunk(chunk=bad))
        assert isinstance(refusal, wire.RecordRefused)
        assert (refusal.session_id, refusal.seq) == (bad.session_id, bad.seq)
    for noise in (b"\xc1", msgpack.packb({"type": "new"}), msgpack.packb({"type": "store_chunk"})):
        agent.send(noise)
    agent.store(good)


def test_bad_headers_are_refused_with_their_chunks(agent):
    header = agent.start()
    for change in ({"tick_hz": 0.0}, {"started_at": datetime.max.replace(tzinfo=UTC)}, {"seed": 2}):
        refusal = agent.ask(wire.OpenSession(header=header.model_copy(update=change), live=True))
        assert (refusal.type, refusal.session_id, refusal.seq) == (
            "record_refused",
            header.id,
            None,
        )
    assert agent.ask(wire.StoreChunk(chunk=make_chunk(header, 1))).type == "record_refused"


def test_a_device_cannot_touch_another_patients_session(server, clinic, agent):
    header = agent.start()
    other = Clinic(server).connect()
    assert other.ask(wire.StoreChunk(chunk=make_chunk(header, 1))).type == "record_refused"
    assert other.ask(wire.OpenSession(header=header, live=False)).type == "record_refused"
    assert clinic.session(header).items() >= {"status": "live", "duration_s": 1}.items()
