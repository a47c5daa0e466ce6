"""The demo's patients: a module for each therapy, with its `PATIENTS`."""

import importlib

from myorehab.demo.people import Person
from rehab_protocol.therapies import THERAPIES, find_therapy


def patients_of(therapy: str) -> tuple[Person, ...]:
    module = importlib.import_module(f"{__name__}.{find_therapy(therapy).module}")
    patients: tuple[Person, ...] = module.PATIENTS
    return patients


PATIENTS = tuple(person for therapy in THERAPIES for person in patients_of(therapy))
