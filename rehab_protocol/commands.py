"""Everything that people and the host can ask of a running session."""

from typing import Annotated, Literal

from pydantic import Field

from rehab_protocol.base import Count, Model, Name
from rehab_protocol.prescription import Prescription

Action = Literal["continue", "recalibrate", "stop", "resume", "return_to_rest", "finish"]
Rating = Annotated[int, Field(ge=0, le=10)]


class Press(Model):
    """One of the patient's buttons. A frame's `actions` lists those that would work now."""

    type: Literal["press"] = "press"
    action: Action


class Rate(Model):
    """The patient's ratings, from 0 (none) to 10 (the worst). Either may be skipped."""

    type: Literal["rate"] = "rate"
    pain: Rating | None = None
    fatigue: Rating | None = None


class Consent(Model):
    """The patient's answer to a prescription that allows more range or speed."""

    type: Literal["consent"] = "consent"
    version: Count
    accept: bool


class Halt(Model):
    """A stop that does not come from the patient. `reason` is `therapist` or a safety check."""

    type: Literal["halt"] = "halt"
    reason: Name
    end_session: bool = False
    """The patient can then lower the limb and finish, but not go on."""


class Prescribe(Model):
    type: Literal["prescribe"] = "prescribe"
    prescription: Prescription


PatientCommand = Annotated[Press | Rate | Consent, Field(discriminator="type")]
Command = Annotated[Press | Rate | Consent | Halt | Prescribe, Field(discriminator="type")]
