"""A therapy with its settings, as named on the command line."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from pydantic import JsonValue, ValidationError

from edge_agent.devices.simulated.exoskeleton import SimulatedExoskeleton
from edge_agent.errors import AgentError
from edge_agent.recordings.model import quote
from edge_agent.therapies import implementation
from edge_agent.therapies.base import EmgTherapy, Therapy
from rehab_protocol.base import explain
from rehab_protocol.devices import SensorInfo
from rehab_protocol.therapies import find_therapy
from rehab_protocol.therapies.base import Settings, TherapySpec


@dataclass(frozen=True)
class Exercise:
    spec: TherapySpec
    settings: Settings

    def fixed_settings(self) -> dict[str, JsonValue]:
        """Those that cannot change in an exercise, and so those that a calibration is made for."""
        fields = self.spec.settings.model_json_schema()["properties"]
        fixed = {name for name, field in fields.items() if field.get("x-live") is False}
        return self.settings.model_dump(mode="json", include=fixed - {"side"})

    def therapy(self, sensor: SensorInfo) -> Therapy[Any]:
        limits = self.settings.limits()
        actuator = SimulatedExoskeleton(each.joint for each in limits).info
        return implementation(self.spec.name)(self.settings, limits, sensor, actuator, 0)


def needs_emg(spec: TherapySpec) -> bool:
    return issubclass(implementation(spec.name), EmgTherapy)


def find_spec(therapy: str) -> TherapySpec:
    try:
        return find_therapy(therapy)
    except ValueError as error:
        raise AgentError(f"{error}.") from None


def parse_exercise(
    therapy: str, assignments: Sequence[str], calibrated: Mapping[str, JsonValue] | None = None
) -> Exercise:
    """`assignments` are the values of --set; `calibrated` are those that a calibration keeps."""
    spec, calibrated = find_spec(therapy), calibrated or {}
    known = list(spec.settings.model_fields)
    values = dict(calibrated)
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
        settings = spec.settings.model_validate(values)
    except ValidationError as error:
        source = "--set, or the calibration's settings" if calibrated else "--set"
        raise AgentError(f"{source}: {explain(error)}.") from None
    chosen = settings.model_dump(mode="json")
    for name, kept in calibrated.items():
        if chosen[name] != kept:
            raise AgentError(
                f"The calibration was made for {name}={quote(str(kept))}. Leave out that --set, "
                f"or calibrate again with --set {name}={chosen[name]}."
            )
    return Exercise(spec, settings)
