"""A fictional patient who begins with passive movement, and later plays after a warm-up."""

from datetime import date

from myorehab.demo.people import Person
from rehab_protocol.prescription import Exercise


def _passive(min_flexion_deg: int, seconds: int) -> Exercise:
    return Exercise(
        therapy="passive",
        settings={"side": "left", "min_flexion_deg": min_flexion_deg, "block_limit_s": seconds},
    )


_GAME = Exercise(
    therapy="knee-game",
    settings={"side": "left", "blocks": 1, "block_limit_s": 15, "min_flexion_deg": 60},
)

PATIENTS = (
    Person(
        name="Nico Notreal",
        born=date(1953, 2, 17),
        side="left",
        diagnosis="Right anterior cerebral artery infarct; first activity in the left thigh.",
        plans={13: (_passive(65, 45),), 8: (_passive(50, 45),), 3: (_passive(45, 15), _GAME)},
        trained_days_ago=(12, 10, 7, 5, 2),
        strength=(0.1, 0.25),
        pain=(4, 2),
    ),
)
