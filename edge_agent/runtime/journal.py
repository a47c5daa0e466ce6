"""The record at home. A chunk stays here until the server has committed it.

Every row belongs to a patient, so that pairing the computer anew never sends one person's
sessions into another's record.
"""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from uuid import UUID

from pydantic import TypeAdapter

from edge_agent.errors import AgentError
from edge_agent.session.plan import Limits
from rehab_protocol.events import BlockFinished, BlockResult, Ended, Event
from rehab_protocol.prescription import Prescription
from rehab_protocol.record import Chunk, SessionHeader

FORMAT = 1
_SCHEMA = f"""
BEGIN;
CREATE TABLE sessions (
    id TEXT PRIMARY KEY, patient_id TEXT NOT NULL, header TEXT NOT NULL,
    next_seq INTEGER NOT NULL DEFAULT 0, end_s REAL NOT NULL DEFAULT 0,
    ended INTEGER NOT NULL DEFAULT 0, block_so_far TEXT
);
CREATE TABLE chunks (
    session_id TEXT NOT NULL REFERENCES sessions (id), seq INTEGER NOT NULL,
    start_s REAL NOT NULL, end_s REAL NOT NULL, refusal TEXT,
    events TEXT NOT NULL, signals BLOB NOT NULL,
    PRIMARY KEY (session_id, seq)
);
CREATE TABLE plans (
    patient_id TEXT PRIMARY KEY, prescription TEXT, agreed_limits TEXT NOT NULL DEFAULT '{{}}'
);
PRAGMA user_version = {FORMAT};
COMMIT;
"""
_EVENTS: TypeAdapter[tuple[Event, ...]] = TypeAdapter(tuple[Event, ...])
_AGREED: TypeAdapter[dict[str, Limits]] = TypeAdapter(dict[str, Limits])
_OWN = "session_id IN (SELECT id FROM sessions WHERE patient_id = ?)"


class JournalError(AgentError):
    pass


class Journal:
    """Safe to call from any thread. Every method is one durable transaction."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._lock = threading.Lock()
        with self._reporting():
            self._db = sqlite3.connect(path, check_same_thread=False)
            found = self._db.execute("PRAGMA user_version").fetchone()[0]
            if found > FORMAT:
                self._db.close()
                raise JournalError(f"{path} is from a newer release. Update MyoRehab to use it.")
            self._db.executescript(
                "PRAGMA auto_vacuum = FULL; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                "PRAGMA secure_delete = ON; PRAGMA foreign_keys = ON;"
            )
            if not found:
                self._db.executescript(_SCHEMA)

    def close(self) -> None:
        with self._lock:
            self._db.close()

    def open_session(self, patient_id: str, header: SessionHeader) -> None:
        with self._transaction() as db:
            db.execute(
                "INSERT INTO sessions (id, patient_id, header) VALUES (?, ?, ?)",
                (str(header.id), patient_id, header.model_dump_json()),
            )

    def append(self, chunk: Chunk, block_so_far: BlockResult | None = None) -> None:
        """`block_so_far` is what to keep of the block in play, should the session break off."""
        with self._transaction() as db:
            _append(db, chunk, block_so_far)

    def end_interrupted(self) -> None:
        """Ends every open session, with its metrics so far. Call it while none is running."""
        with self._transaction() as db:
            query = "SELECT id, next_seq, end_s, block_so_far FROM sessions WHERE NOT ended"
            for session_id, seq, end_s, block in db.execute(query).fetchall():
                events: list[Event] = [Ended(time_s=end_s, outcome="interrupted")]
                if block:
                    result = BlockResult.model_validate_json(block)
                    events.insert(0, BlockFinished(time_s=end_s, result=result))
                closing = Chunk(
                    session_id=session_id, seq=seq, start_s=end_s, end_s=end_s, events=tuple(events)
                )
                _append(db, closing, None)

    def header(self, session_id: UUID) -> SessionHeader:
        with self._transaction() as db:
            row = db.execute("SELECT header FROM sessions WHERE id = ?", (str(session_id),))
            return SessionHeader.model_validate_json(row.fetchone()[0])

    def unsent(self, patient_id: str, limit: int, only: UUID | None = None) -> list[Chunk]:
        """The oldest chunks that the server has neither stored nor refused."""
        where, order, key = (_OWN, "rowid", patient_id)
        if only:
            where, order, key = ("session_id = ?", "seq", str(only))
        with self._transaction() as db:
            rows = db.execute(
                "SELECT session_id, seq, start_s, end_s, events, signals FROM chunks "
                f"WHERE {where} AND refusal IS NULL ORDER BY {order} LIMIT ?",
                (key, limit),
            ).fetchall()
        return [
            Chunk(
                session_id=session_id,
                seq=seq,
                start_s=start_s,
                end_s=end_s,
                events=_EVENTS.validate_json(events),
                signals=signals,
            )
            for session_id, seq, start_s, end_s, events, signals in rows
        ]

    def unsent_s(self, patient_id: str) -> float:
        """At least a millisecond while any chunk remains, even one without duration."""
        with self._transaction() as db:
            query = f"SELECT total(max(end_s - start_s, 0.001)) FROM chunks WHERE {_OWN}"
            return float(db.execute(query, (patient_id,)).fetchone()[0])

    def drop_stored(self, chunks: list[tuple[UUID, int]]) -> None:
        with self._transaction() as db:
            db.executemany(
                "DELETE FROM chunks WHERE session_id = ? AND seq = ?",
                [(str(session_id), seq) for session_id, seq in chunks],
            )
            db.execute(
                "DELETE FROM sessions WHERE ended AND NOT EXISTS "
                "(SELECT 1 FROM chunks WHERE session_id = sessions.id)"
            )

    def set_aside(self, session_id: UUID, seq: int | None, refusal: str) -> None:
        """Keeps what the server refused, without offering it again until `retry_refused`."""
        with self._transaction() as db:
            db.execute(
                "UPDATE chunks SET refusal = ? WHERE session_id = ? AND seq = coalesce(?, seq)",
                (refusal, str(session_id), seq),
            )

    def retry_refused(self) -> None:
        with self._transaction() as db:
            db.execute("UPDATE chunks SET refusal = NULL WHERE refusal IS NOT NULL")

    def plan(self, patient_id: str) -> tuple[Prescription | None, dict[str, Limits]]:
        """The latest usable prescription, and the limits that the patient has agreed to."""
        with self._transaction() as db:
            query = "SELECT prescription, agreed_limits FROM plans WHERE patient_id = ?"
            text, agreed = db.execute(query, (patient_id,)).fetchone() or (None, "{}")
        prescription = Prescription.model_validate_json(text) if text else None
        return prescription, _AGREED.validate_json(agreed)

    def save_plan(
        self, patient_id: str, prescription: Prescription, agreed: dict[str, Limits]
    ) -> None:
        with self._transaction() as db:
            db.execute(
                "INSERT OR REPLACE INTO plans VALUES (?, ?, ?)",
                (patient_id, prescription.model_dump_json(), _AGREED.dump_json(agreed).decode()),
            )

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        with self._lock, self._reporting(), self._db:
            yield self._db

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            full = error.sqlite_errorcode == sqlite3.SQLITE_FULL
            remedy = "Free some disk space." if full else "Keep the file and tell your clinic."
            raise JournalError(f"Cannot save to {self._path}: {error}. {remedy}") from error


def _append(db: sqlite3.Connection, chunk: Chunk, block_so_far: BlockResult | None) -> None:
    session_id, events = str(chunk.session_id), _EVENTS.dump_json(chunk.events).decode()
    db.execute(
        "INSERT INTO chunks VALUES (?, ?, ?, ?, NULL, ?, ?)",
        (session_id, chunk.seq, chunk.start_s, chunk.end_s, events, chunk.signals),
    )
    db.execute(
        "UPDATE sessions SET next_seq = ?, end_s = ?, ended = ?, block_so_far = ? WHERE id = ?",
        (
            chunk.seq + 1,
            chunk.end_s,
            any(isinstance(event, Ended) for event in chunk.events),
            block_so_far.model_dump_json() if block_so_far else None,
            session_id,
        ),
    )
