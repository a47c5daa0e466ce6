"""The demo's patients: a module for each therapy, with its `PATIENTS`."""

import importlib

from myorehab.demo.people import Person
from rehab_protocol.therapies import THERAPIES

PATIENTS: tuple[Person, ...] = tuple(
    person
    for spec in THERAPIES.values()
    for person in importlib.import_module(f"{__name__}.{spec.module}").PATIENTS
)
"""The first one has the sign-in and the running agent."""
