"""The model that every shared type builds on."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field, ValidationError


class Model(BaseModel):
    """Immutable, finite, and tolerant of fields that a later release adds."""

    model_config = ConfigDict(
        frozen=True,
        extra="ignore",
        allow_inf_nan=False,
        use_attribute_docstrings=True,
        json_schema_serialization_defaults_required=True,
    )


Name = Annotated[str, Field(max_length=200)]
Sentence = Annotated[str, Field(max_length=2000)]
Count = Annotated[int, Field(ge=0, lt=2**31)]
Seconds = Annotated[float, Field(ge=0, le=1e7)]


def explain(error: ValidationError) -> str:
    """A validation error as one line for a person."""
    parts = []
    for problem in error.errors():
        where = ".".join(str(part) for part in problem["loc"])
        what = problem["msg"].removeprefix("Value error, ")
        parts.append(f"{where}: {what}" if where else what)
    return "; ".join(parts)
