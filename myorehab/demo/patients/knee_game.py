"""Fictional patients who play the knee game."""

from datetime import date
from typing import Any

from myorehab.demo.people import Person
from rehab_protocol.prescription import Exercise
from rehab_protocol.therapies.base import Side


def _knee(side: Side, **settings: Any) -> Exercise:
    dose = {"side": side, "blocks": 2, "block_limit_s": 30, "rest_s": 5}
    return Exercise(therapy="knee-game", settings=dose | settings)


PATIENTS = (
    Person(
        name="Pat Example",
        born=date(1958, 4, 12),
        side="right",
        diagnosis="Left middle cerebral artery infarct; right leg weakness.",
        plans={
            22: (_knee("right", min_flexion_deg=60, game_pace=0.7),),
            13: (_knee("right", min_flexion_deg=48, game_pace=0.85, block_limit_s=40),),
            5: (_knee("right", blocks=3, block_limit_s=45, rest_s=10),),
        },
        trained_days_ago=(21, 18, 15, 12, 9, 7, 4, 1),
        strength=(0.25, 0.58),
        pain=(3, 1),
    ),
    Person(
        name="Sam Sample",
        born=date(1949, 11, 3),
        side="left",
        diagnosis="Right thalamic haemorrhage; left leg weakness and knee pain.",
        plans={15: (_knee("left", min_flexion_deg=55, difficulty_mode="adaptive"),)},
        trained_days_ago=(14, 12, 10, 8, 6),
        strength=(0.36, 0.22),
        pain=(2, 7),
    ),
    Person(
        name="Billie Placeholder",
        born=date(1971, 7, 29),
        side="left",
        diagnosis="Pontine infarct; trains both legs.",
        plans={
            12: (_knee("left", blocks=1, min_flexion_deg=55), _knee("right", blocks=1)),
            6: (_knee("left", blocks=1, min_flexion_deg=45), _knee("right", blocks=1)),
        },
        trained_days_ago=(11, 8, 5, 3, 1),
        strength=(0.35, 0.5),
        pain=(1, 0),
    ),
)
