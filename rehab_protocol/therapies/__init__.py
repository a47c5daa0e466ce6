"""The therapies that a prescription can name."""

from rehab_protocol.therapies import knee_game
from rehab_protocol.therapies.base import TherapySpec

THERAPIES: dict[str, TherapySpec] = {spec.name: spec for spec in (knee_game.SPEC,)}


def find_therapy(name: str) -> TherapySpec:
    if name not in THERAPIES:
        raise ValueError(f"There is no therapy {name!r}. Choose from: {', '.join(THERAPIES)}")
    return THERAPIES[name]
