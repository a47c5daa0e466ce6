"""What a session's events add up to."""

from collections.abc import Sequence
from uuid import UUID

from pydantic import TypeAdapter
from sqlalchemy import select
from sqlalchemy.orm import Session

from backend.sessions.schemas import SessionResults, SideResult
from backend.tables import EventRow, SessionRow
from rehab_protocol.events import (
    BlockFinished,
    BlockResult,
    Calibrated,
    Ended,
    Event,
    Rated,
    Stopped,
)
from rehab_protocol.metrics import combine_blocks
from rehab_protocol.prescription import Exercise
from rehab_protocol.record import SessionHeader
from rehab_protocol.therapies.base import Settings, Side

_EVENTS: TypeAdapter[list[Event]] = TypeAdapter(list[Event])


def read_events(db: Session, session_id: UUID) -> list[Event]:
    query = select(EventRow.body).where(EventRow.session_id == session_id)
    return _EVENTS.validate_python(db.scalars(query.order_by(EventRow.seq, EventRow.position)))


def blocks_of(events: Sequence[Event]) -> list[BlockResult]:
    return [event.result for event in events if isinstance(event, BlockFinished)]


def derive(row: SessionRow, events: Sequence[Event]) -> None:
    """Works from all the events, so that the order in which chunks arrived does not matter."""
    exercises = SessionHeader.model_validate(row.header).prescription.exercises
    blocks = blocks_of(events)
    by_side = _by_side(exercises, events)
    sides = [result.side for result in by_side] or [_planned_side(e) for e in exercises]
    row.results = SessionResults(
        therapy=exercises[0].therapy,
        therapies=list(dict.fromkeys([e.therapy for e in exercises] + [b.therapy for b in blocks])),
        sides=list(dict.fromkeys(sides)),
        metrics=combine_blocks([b for b in blocks if b.therapy == exercises[0].therapy]),
        by_side=by_side,
        stops=sum(isinstance(event, Stopped) for event in events),
    ).model_dump(mode="json")
    row.active_s = sum(block.metrics.get("active_s", 0.0) for block in blocks)
    for event in events:
        if isinstance(event, Rated):
            row.pain, row.fatigue = event.pain, event.fatigue
        elif isinstance(event, Ended):
            row.outcome = event.outcome


def _planned_side(exercise: Exercise) -> Side:
    side = exercise.settings.get("side", Settings.model_fields["side"].default)
    return "left" if side == "left" else "right"


def _by_side(exercises: Sequence[Exercise], events: Sequence[Event]) -> list[SideResult]:
    blocks = blocks_of(events)
    # A change in mid-session can add exercises that the header does not know.
    therapies = {index: exercise.therapy for index, exercise in enumerate(exercises)}
    therapies |= {block.exercise: block.therapy for block in blocks}
    figures = {
        (therapies[event.exercise], event.side): event.figures
        for event in events
        if isinstance(event, Calibrated) and event.exercise in therapies
    }
    return [
        SideResult(
            therapy=therapy,
            side=side,
            metrics=combine_blocks([b for b in blocks if (b.therapy, b.side) == (therapy, side)]),
            calibration=figures.get((therapy, side), {}),
        )
        for therapy, side in dict.fromkeys([*((b.therapy, b.side) for b in blocks), *figures])
    ]
