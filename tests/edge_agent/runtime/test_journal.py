import sqlite3

import pytest

from edge_agent.runtime.journal import Journal, JournalError
from tests.bench import Bench, knee, prescription


@pytest.fixture(scope="module")
def bench():
    bench = Bench().play(effort=0.3)
    bench.press("continue")
    bench.run(2)
    return bench


@pytest.fixture
def journal(tmp_path, bench):
    journal = Journal(tmp_path / "journal")
    journal.open_session("pat", bench.header)
    for cut in bench.cuts:
        journal.append(cut.encode(bench.header), bench.session.block_so_far())
    journal.close()
    journal = Journal(tmp_path / "journal")
    yield journal
    journal.close()


def test_chunks_outlast_a_restart_and_leave_only_when_stored(journal, bench):
    chunks = [cut.encode(bench.header) for cut in bench.cuts]
    assert journal.unsent("pat", 99) == chunks
    journal.drop_stored([(bench.header.id, 0), (bench.header.id, 2)])
    assert journal.unsent("pat", 99) == [chunks[1], *chunks[3:]]
    assert journal.header(bench.header.id) == bench.header


def test_a_session_that_broke_off_ends_as_interrupted_with_its_metrics_so_far(journal, bench):
    journal.end_interrupted()
    journal.end_interrupted()
    *chunks, closing = journal.unsent("pat", 99)
    assert closing.seq == len(chunks) == len(bench.cuts)
    block, ended = closing.events
    assert ended.outcome == "interrupted"
    assert block.result.metrics["active_s"] == pytest.approx(2, abs=0.05)


def test_a_refused_chunk_is_kept_for_another_try(journal, bench):
    waiting_s = journal.unsent_s("pat")
    journal.set_aside(bench.header.id, 0, "No")
    assert journal.unsent("pat", 1)[0].seq == 1
    assert journal.unsent_s("pat") == waiting_s
    journal.retry_refused()
    assert journal.unsent("pat", 1)[0].seq == 0


def test_another_patient_on_the_same_computer_gets_none_of_it(journal):
    journal.save_plan("pat", prescription(knee()), {})
    assert (journal.unsent("sam", 99), journal.plan("sam")) == ([], (None, {}))


def test_a_newer_or_damaged_journal_is_left_untouched(tmp_path):
    newer, damaged = tmp_path / "newer", tmp_path / "damaged"
    sqlite3.connect(newer).execute("PRAGMA user_version = 99").connection.close()
    damaged.write_bytes(b"not a database" * 100)
    for path, advice in ((newer, "Update MyoRehab"), (damaged, "Keep the file")):
        before = path.read_bytes()
        with pytest.raises(JournalError, match=advice):
            Journal(path)
        assert path.read_bytes() == before
