"""What the server sends, as JSON, on `/api/v1/sessions/{id}/live`."""

from typing import Annotated, Literal

from pydantic import Field

from rehab_protocol.base import Model
from rehab_protocol.events import Outcome
from rehab_protocol.frames import Frame
from rehab_protocol.prescription import PrescriptionAnswer


class LiveFrame(Model):
    type: Literal["frame"] = "frame"
    frame: Frame


class LiveAnswer(Model):
    type: Literal["answer"] = "answer"
    answer: PrescriptionAnswer


class LiveStatus(Model):
    """Sent first, and then on each change."""

    type: Literal["status"] = "status"
    status: Literal["live", "agent_offline", "ended"]
    outcome: Outcome | None = None


LiveMessage = Annotated[LiveFrame | LiveAnswer | LiveStatus, Field(discriminator="type")]
