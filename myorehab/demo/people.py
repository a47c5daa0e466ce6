"""The demo's people, all made up."""

from dataclasses import dataclass
from datetime import date

from edge_agent.devices.simulated.players import PatientProfile
from rehab_protocol.prescription import Exercise
from rehab_protocol.therapies.base import Side

CLINIC = "Demo Clinic (fictional)"
PASSWORD = "demo-password"
EMAILS = {role: f"{role}@demo.example" for role in ("admin", "therapist", "patient")}
STAFF_NAMES = {"admin": "Addie Admin", "therapist": "Theo Therapist"}


@dataclass(frozen=True)
class Person:
    name: str
    born: date
    side: Side
    diagnosis: str
    plans: dict[int, tuple[Exercise, ...]]
    """By how many days ago each was prescribed, oldest first."""
    trained_days_ago: tuple[int, ...]
    strength: tuple[float, float]
    pain: tuple[int, int]
    """Like `strength`, at the first and at the last session."""

    def progress(self, days_ago: int) -> float:
        first, last = max(self.trained_days_ago), min(self.trained_days_ago)
        return (first - days_ago) / (first - last)

    def profile(self, days_ago: int) -> PatientProfile:
        strength = _between(self.strength, self.progress(days_ago))
        return PatientProfile(
            strength=strength, reaction_s=0.55 - 0.4 * strength, unsteadiness=0.34 - 0.4 * strength
        )

    def pain_on(self, days_ago: int) -> int:
        return round(_between(self.pain, self.progress(days_ago)))


def _between(ends: tuple[float, float], share: float) -> float:
    return ends[0] + share * (ends[1] - ends[0])
