"""Everything that people and the host can ask of a running session."""

from typing import Annotated, Literal

from pydantic import Field, JsonValue

from rehab_protocol.base import Count, Model, Name, Sentence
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
    """A stop that does not come from the patient. `reason` is a key of `STOP_REASONS`."""

    type: Literal["halt"] = "halt"
    reason: Name
    end_session: bool = False
    """The patient can then lower the limb and finish, but not go on."""


class Surroundings(Model):
    """Who is there. The step gets one whenever this changes."""

    type: Literal["surroundings"] = "surroundings"
    page_seen: bool = True
    """A station page, with its Stop button, is in front of the patient."""
    host_alive: bool = True
    watched: bool = False
    """A therapist is watching live."""


class Prescribe(Model):
    type: Literal["prescribe"] = "prescribe"
    prescription: Prescription


class Fitting(Model):
    """News of a model that is being fitted off the control loop: progress, then its outcome."""

    type: Literal["fitting"] = "fitting"
    attempt: Count
    progress: float = 0.0
    calibration: dict[str, JsonValue] | None = None
    advice: Sentence | None = None
    """Why there is no calibration."""


PatientCommand = Annotated[Press | Rate | Consent, Field(discriminator="type")]
Command = Annotated[
    Press | Rate | Consent | Halt | Surroundings | Prescribe | Fitting, Field(discriminator="type")
]
