"""Settings, metrics and picture of `passive`."""

from typing import Literal, Self

from pydantic import model_validator

from rehab_protocol.devices import JointLimits
from rehab_protocol.therapies.base import (
    FINGERS,
    Metric,
    Quantity,
    Settings,
    TaskView,
    TherapySpec,
    setting,
)

MIN_RANGE_DEG = 5
BRAKING_S = 0.25


class PassiveSettings(Settings):
    limb: Literal["knee", "hand"] = setting(
        "knee", "Limb", "Only that limb's angles below apply.", "Dose",
        labels={"knee": "Knee", "hand": "Hand"}, live=False,
    )  # fmt: skip
    blocks: int = setting(1, "Blocks", "Rounds of movement in a session.", "Dose", ge=1, le=30)
    block_limit_s: int = setting(
        120, "Block length", "Time in motion.", "Dose", ge=5, le=1800, unit="s", step=5
    )
    min_flexion_deg: float = setting(
        45, "Knee: most extended angle", "0° is a straight leg.",
        "Movement", ge=0, le=105, unit="°", step=1,
    )  # fmt: skip
    max_flexion_deg: float = setting(
        90, "Knee: resting angle", "90° is ordinary sitting.",
        "Movement", ge=5, le=110, unit="°", step=1,
    )  # fmt: skip
    finger_open_deg: float = setting(
        0, "Fingers: open angle", "Flexion at rest. 0° is straight.",
        "Movement", ge=0, le=85, unit="°", step=1,
    )  # fmt: skip
    finger_closed_deg: float = setting(
        50, "Fingers: closed angle", "Flexion at the other end.",
        "Movement", ge=5, le=90, unit="°", step=1,
    )  # fmt: skip
    max_speed_deg_s: float = setting(
        15, "Top speed", "Reached midway. A slower stretch provokes less spasticity.",
        "Movement", ge=2, le=45, unit="°/s", step=1,
    )  # fmt: skip
    hold_s: float = setting(
        1, "Pause at each end", "How long each stretch is held.",
        "Movement", ge=0, le=60, unit="s", step=0.5,
    )  # fmt: skip
    resistance_nm: float = setting(
        8, "Knee: resistance limit", "Pushing back harder than this stops the movement.",
        "Resistance", ge=1, le=40, unit="N m", step=1,
    )  # fmt: skip
    finger_resistance_nm: float = setting(
        0.2, "Fingers: resistance limit", "The same for each finger, where the device can feel it.",
        "Resistance", ge=0.05, le=1, unit="N m", step=0.05,
    )  # fmt: skip
    resistance_deg: float = setting(
        5, "Allowed lag", "A joint that falls this far behind also stops the movement.",
        "Resistance", ge=1, le=20, unit="°", step=1,
    )  # fmt: skip

    @model_validator(mode="after")
    def _has_a_range(self) -> Self:
        low, high = self._range_deg()
        if high - low < MIN_RANGE_DEG:
            ends = "most extended and resting" if self.limb == "knee" else "open and closed"
            raise ValueError(f"The {ends} angles must be in order and {MIN_RANGE_DEG}° apart")
        return self

    def _range_deg(self) -> tuple[float, float]:
        if self.limb == "knee":
            return self.min_flexion_deg, self.max_flexion_deg
        return self.finger_open_deg, self.finger_closed_deg

    def limits(self) -> tuple[JointLimits, ...]:
        low, high = self._range_deg()
        return tuple(
            JointLimits(
                joint=joint,
                min_deg=low,
                max_deg=high,
                max_speed_deg_s=self.max_speed_deg_s,
                max_acceleration_deg_s2=max(self.max_speed_deg_s / BRAKING_S, 100),
            )
            for joint in (("knee",) if self.limb == "knee" else FINGERS)
        )


class CycleView(TaskView):
    """`score` counts whole cycles."""

    kind: Literal["cycles"] = "cycles"
    limb: Literal["knee", "hand"]
    motion: Literal["flexing", "extending", "holding"]
    reach: float
    """From 0 at rest to 1 at the far end."""
    done: float
    """The share of the block's time that has passed."""


SPEC = TherapySpec(
    name="passive",
    title="Passive movement",
    summary="Stay loose while the exoskeleton moves the limb slowly back and forth.",
    settings=PassiveSettings,
    metrics=(
        Metric(key="cycles", label="Cycles", over_blocks="sum", headline=True),
        Metric(key="active_s", label="Active time", unit="s", over_blocks="sum", headline=True),
        Metric(key="range_deg", label="Range reached", unit="°", over_blocks="max", headline=True),
        Metric(
            key="peak_resistance", label="Peak resistance, of the limit", unit="%",
            over_blocks="max", headline=True,
        ),
    ),
    traces=(
        Quantity(key="target_deg", label="Target angle", unit="°", decimals=1),
        Quantity(key="angle_deg", label="Joint angle", unit="°", decimals=1),
        Quantity(key="resistance", label="Resistance, of the limit", unit="%"),
    ),
    figures=(),
    models=(CycleView,),
    order=6,
)  # fmt: skip
