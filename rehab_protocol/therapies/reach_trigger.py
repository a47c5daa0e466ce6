"""Settings, metrics and picture of `reach-trigger` (Dipietro et al. 2005).

A point of the table is a complex number in metres from the centre target: the real part is to the
patient's right, and the imaginary part away from them.
"""

import cmath
import math
import re
from typing import Literal, Self

from pydantic import field_validator, model_validator

from rehab_protocol.base import Model
from rehab_protocol.devices import JointLimits
from rehab_protocol.therapies.base import (
    EmgSettings,
    Metric,
    Quantity,
    Side,
    TaskView,
    TherapySpec,
    setting,
)

TARGETS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
JOINTS = ("reach_shoulder", "reach_elbow")
LINK_M = 0.35  # each of the robot's two
SHOULDER_M = -1j * math.sqrt(2) * LINK_M  # at the centre, the elbow is bent 90°
MARGIN_M = 0.02  # of room beyond the targets
ACCELERATION_DEG_S2 = 800.0

Trigger = Literal["muscle", "speed", "timeout", "none"]
ReachPhase = Literal["wait", "move", "hold", "return", "rest"]


def direction(target: int) -> complex:
    return cmath.rect(1, math.pi / 2 - math.tau * target / len(TARGETS))


def joint_angles_deg(hand_m: complex, side: Side) -> tuple[float, float]:
    """Horizontal shoulder flexion (0° is out to the side) and elbow flexion (0° is straight)."""
    reach_m, bearing = cmath.polar(
        (hand_m if side == "right" else -hand_m.conjugate()) - SHOULDER_M
    )
    half = math.acos(min(reach_m / (2 * LINK_M), 1.0))
    return math.degrees(bearing - half), math.degrees(2 * half)


def _chosen_muscles(text: str) -> dict[int, tuple[int, ...]]:
    chosen: dict[int, tuple[int, ...]] = {}
    for rule in filter(str.strip, text.upper().split(";")):
        names, numbers = (part.replace(",", " ").split() for part in rule.partition(":")[::2])
        numbered = numbers and all(re.fullmatch("[1-9][0-9]{0,2}", each) for each in numbers)
        if not (numbered and names and set(names) <= set(TARGETS)):
            raise ValueError("Give targets, a colon and channels from 1, such as N,NE: 2; S: 3,4")
        for target in map(TARGETS.index, names):
            chosen[target] = (*chosen.get(target, ()), *(int(each) - 1 for each in numbers))
    return chosen


class ReachTriggerSettings(EmgSettings):
    trigger: Literal["muscle", "speed", "first"] = setting(
        "muscle", "Trigger",
        "What counts as an attempt. Speed needs a robot that senses the patient's force.",
        "Trigger",
        labels={"muscle": "Muscle activity", "speed": "Hand speed", "first": "Whichever is first"},
    )  # fmt: skip
    target_muscles: str = setting(
        "", "Muscles for each target",
        "Targets and their channels, such as N,NE,NW: 2; S: 3,4. "
        "Any muscle counts for a target that is not named.",
        "Trigger", max_length=200,
    )  # fmt: skip
    speed_measure: Literal["toward", "total"] = setting(
        "toward", "Speed that counts", "Total speed also counts a move in the wrong direction.",
        "Trigger", labels={"toward": "Toward the target", "total": "In any direction"},
    )  # fmt: skip
    auto_start: bool = setting(
        True, "Help after the wait", "Without an attempt, assistance starts by itself.", "Trigger"
    )
    wait_s: float = setting(
        2, "Wait", "The time for an attempt before assistance starts by itself.",
        "Reaches", ge=0.5, le=20, unit="s", step=0.5,
    )  # fmt: skip
    move_s: float = setting(
        2, "Move", "The time that the robot's path takes to a target, and back.",
        "Reaches", ge=1.5, le=4.5, unit="s", step=0.5,
    )  # fmt: skip
    dwell_s: float = setting(
        2, "Dwell", "The pause at each target and at the centre.",
        "Reaches", ge=1, le=10, unit="s", step=0.5,
    )  # fmt: skip
    distance_m: float = setting(
        0.14, "Distance", "From the centre to each target.",
        "Reaches", ge=0.05, le=0.16, unit="m", step=0.01,
    )  # fmt: skip
    reaches: int = setting(
        8, "Reaches in a block", "Eight go once round the circle. The next block carries on.",
        "Reaches", ge=1, le=80,
    )  # fmt: skip
    assistance: Literal["adaptive", "fixed", "off"] = setting(
        "adaptive", "Assistance",
        "Adaptive helps less in the directions where the patient does more.", "Assistance",
        labels={"adaptive": "Adaptive", "fixed": "Fixed", "off": "Only back to the centre"},
    )  # fmt: skip
    stiffness_n_m: float = setting(
        150, "Starting stiffness", "How firmly the robot pulls at first, and throughout if fixed.",
        "Assistance", ge=50, le=400, unit="N/m", step=10,
    )  # fmt: skip
    max_stiffness_n_m: float = setting(
        300, "Greatest stiffness", "Adaptive assistance never pulls more firmly than this.",
        "Assistance", ge=50, le=400, unit="N/m", step=10,
    )  # fmt: skip
    max_speed_deg_s: float = setting(
        120, "Top speed", "Neither shoulder nor elbow ever moves faster than this.",
        "Advanced", ge=30, le=180, unit="°/s", step=5,
    )  # fmt: skip
    detector: Literal["default", "paper"] = setting(
        "default", "Onset detector", "The published single threshold responds later.", "Advanced",
        labels={"default": "Default", "paper": "Single threshold (Dipietro 2005)"}, live=False,
    )  # fmt: skip
    paper_alpha: float = setting(
        3, "Published threshold", "For the single threshold: standard deviations above rest.",
        "Advanced", ge=0.5, le=10, step=0.5,
    )  # fmt: skip

    @field_validator("target_muscles")
    @classmethod
    def _readable(cls, text: str) -> str:
        _chosen_muscles(text)
        return text

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.stiffness_n_m > self.max_stiffness_n_m:
            raise ValueError("The starting stiffness must not be above the greatest stiffness")
        return self

    def chosen_muscles(self) -> dict[int, tuple[int, ...]]:
        """Channels by target, both counted from 0."""
        return _chosen_muscles(self.target_muscles)

    def limits(self) -> tuple[JointLimits, ...]:
        rim = (cmath.rect(self.distance_m + MARGIN_M, math.tau * n / 24) for n in range(24))
        angles_deg = zip(*(joint_angles_deg(point, "right") for point in rim), strict=True)
        return tuple(
            JointLimits(
                joint=joint,
                min_deg=math.floor(min(angles)),
                max_deg=math.ceil(max(angles)),
                max_speed_deg_s=self.max_speed_deg_s,
                max_acceleration_deg_s2=ACCELERATION_DEG_S2,
            )
            for joint, angles in zip(JOINTS, angles_deg, strict=True)
        )


class Reach(Model):
    """One reach outward: a row of a block's `details["reaches"]`. Times run from its target."""

    target: int
    """Clockwise from 0, which is straight ahead."""
    trigger: Trigger
    """`none` where the patient got there without setting off any."""
    trigger_s: float | None
    muscle: int | None
    """The channel, from 0, that was the first to become active among those that count."""
    muscle_s: float | None
    lead_s: float | None
    """How much sooner that was than the speed trigger."""
    reached: bool
    move_s: float
    """From the trigger to the end of the reach."""
    stiffness_n_m: float
    assist_n: float
    """The robot's mean force."""
    own_share: float | None
    """Of the work done toward the target. Unknown without force sensing."""
    path_error_mm: float
    """The mean distance from the straight line."""
    short_mm: float
    """From the edge of a target that was not reached."""
    smoothness: float | None
    """The spectral arc length of the hand's speed. Nearer to 0 is smoother."""


class ReachView(TaskView):
    """Points are metres to the right of the centre and away from the patient."""

    kind: Literal["reach"] = "reach"
    phase: ReachPhase
    target: int
    distance_m: float
    radius_m: float
    """Of a target."""
    hand: tuple[float, float]
    guide: tuple[float, float] | None
    """Where the robot's path has got to, while it assists."""
    trigger: Trigger | None
    """Of the present reach, once it has begun."""
    tense: bool
    """A muscle that counts is still active from before, and must relax before it can trigger."""
    done: tuple[Literal["ahead", "own", "helped", "short"], ...]
    """Each target in this round: reached after the patient's own start, or the robot's, or not."""
    reaches: int
    max_reaches: int
    notice: str | None
    """Where the prescribed trigger cannot work, what is used instead."""


SPEC = TherapySpec(
    name="reach-trigger",
    title="Triggered reaching",
    summary="Try to reach for the light, and the robot helps your arm the rest of the way.",
    settings=ReachTriggerSettings,
    metrics=(
        Metric(key="score", label="Targets reached", over_blocks="sum", headline=True),
        Metric(key="active_s", label="Active time", unit="s", over_blocks="sum"),
        Metric(
            key="self_started", label="Started by the patient", unit="%", over_blocks="mean",
            headline=True,
        ),
        Metric(
            key="own_share", label="Own share of the work", unit="%", over_blocks="mean",
            headline=True,
        ),
        Metric(
            key="assist_n", label="Assistance", unit="N", decimals=1, over_blocks="mean",
            headline=True,
        ),
        Metric(key="reaches", label="Reaches", over_blocks="sum"),
        Metric(key="muscle_s", label="Muscle onset", unit="s", decimals=2, over_blocks="mean"),
        Metric(key="lead_s", label="Lead over speed", unit="s", decimals=2, over_blocks="mean"),
        Metric(key="path_error_mm", label="Path error", unit="mm", decimals=1, over_blocks="mean"),
        Metric(key="smoothness", label="Smoothness (SPARC)", decimals=2, over_blocks="mean"),
    ),
    traces=(
        Quantity(key="muscle_on", label="Muscle", states=("Resting", "Active")),
        Quantity(key="assist_force_n", label="Robot's force", unit="N", decimals=1, plot="Force"),
        Quantity(key="patient_force_n", label="Own force", unit="N", decimals=1, plot="Force"),
        Quantity(key="hand_x_cm", label="Hand to the right", unit="cm", decimals=1, plot="Hand"),
        Quantity(key="hand_y_cm", label="Hand forward", unit="cm", decimals=1, plot="Hand"),
    ),
    figures=(
        Quantity(key="effort_ratio", label="Effort over rest", unit="times", decimals=1),
        Quantity(key="rest_level", label="Resting level", unit="sensor", decimals=3),
    ),
    models=(ReachView, Reach),
    order=2,
)  # fmt: skip
