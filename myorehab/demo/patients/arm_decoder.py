"""A fictional patient who trains the arm with the decoder."""

from datetime import date

from myorehab.demo.people import Person
from rehab_protocol.prescription import Exercise


def _arm(**settings: float) -> tuple[Exercise]:
    dose = {"side": "left", "blocks": 1, "block_limit_s": 25}
    return (Exercise(therapy="arm-decoder", settings=dose | settings),)


PATIENTS = (
    Person(
        name="Morgan Mockup",
        born=date(1963, 2, 17),
        side="left",
        diagnosis="Right capsular infarct; left arm weakness with poor joint coordination.",
        plans={
            14: _arm(recording_s=30, poses=6, tolerance_deg=12),
            3: _arm(recording_s=25, poses=5, tolerance_deg=10),
        },
        trained_days_ago=(13, 9, 5, 2),
        strength=(0.25, 0.6),
        pain=(2, 1),
    ),
)
