"""A fictional patient who practises reaching."""

from datetime import date

from myorehab.demo.people import Person
from rehab_protocol.prescription import Exercise


def _reaching(move_s: float) -> Exercise:
    return Exercise(
        therapy="reach-trigger",
        settings={"side": "right", "blocks": 1, "move_s": move_s, "dwell_s": 1},
    )


PATIENTS = (
    Person(
        name="Robin Madeup",
        born=date(1962, 9, 8),
        side="right",
        diagnosis="Left internal capsule infarct; right arm weakness.",
        plans={16: (_reaching(2),), 6: (_reaching(1.5),)},
        trained_days_ago=(15, 11, 8, 5, 2),
        strength=(0.14, 0.5),
        pain=(3, 1),
    ),
)
