"""A therapy with its settings, as named on the command line."""

from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from pydantic import ValidationError

from edge_agent.devices.simulated.exoskeleton import SimulatedExoskeleton
from edge_agent.errors import AgentError
from edge_agent.recordings.model import quote
from edge_agent.therapies import implementation
from edge_agent.therapies.base import Therapy
from rehab_protocol.base import explain
from rehab_protocol.devices import SensorInfo
from rehab_protocol.therapies import find_therapy
from rehab_protocol.therapies.base import Settings, TherapySpec


@dataclass(frozen=True)
class Exercise:
    spec: TherapySpec
    settings: Settings

    def therapy(self, sensor: SensorInfo) -> Therapy[Any]:
        limits = self.settings.limits()
        actuator = SimulatedExoskeleton(each.joint for each in limits).info
        return implementation(self.spec.name)(self.settings, limits, sensor, actuator, 0)


def parse_exercise(therapy: str, assignments: Sequence[str]) -> Exercise:
    """`assignments` are the values of --set."""
    try:
        spec = find_therapy(therapy)
    except ValueError as error:
        raise AgentError(f"{error}.") from None
    known = list(spec.settings.model_fields)
    values = {}
    for assignment in assignments:
        name, equals, value = (part.strip() for part in assignment.partition("="))
        if not equals:
            raise AgentError(f"--set takes setting=value, not {quote(assignment)}.")
        if name not in known:
            close = get_close_matches(name, known, n=1)
            hint = f" Did you mean {close[0]}?" if close else ""
            raise AgentError(
                f"{therapy} has no setting {quote(name)}.{hint} Its settings: {', '.join(known)}."
            )
        values[name] = value
    try:
        return Exercise(spec, spec.settings.model_validate(values))
    except ValidationError as error:
        raise AgentError(f"--set: {explain(error)}.") from None
