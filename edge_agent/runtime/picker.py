"""The patient's choice of sensor: what is on offer, and what is remembered."""

import asyncio
import hashlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Literal

from pydantic import ValidationError

from edge_agent.devices.catalog import Equipment
from edge_agent.devices.stand_ins import SimulatedPatientConfig
from edge_agent.runtime import station_messages as sm
from edge_agent.runtime.home import Home, write_private
from edge_agent.runtime.search import Candidate, search
from rehab_protocol.base import Model

PRACTICE = Candidate(
    label="Practise without a sensor",
    detail="A simulated muscle, worked by mouse or keys",
    sensor=SimulatedPatientConfig(),
)
NO_PRACTICE = sm.SearchNote(
    about="Practice", text="Your exoskeleton follows only your own muscle, so it needs a sensor."
)
_NAMES = {
    "myo": "Myo band",
    "serial": "USB muscle sensor",
    "brainflow": "BrainFlow board",
    "lsl": "LSL stream",
}


class Remembered(Model):
    """`sensor.json`."""

    format: Literal[1] = 1
    choice: Candidate
    named: str | None
    """The id of the device file's sensor at the time. Editing that outranks an older choice."""


class Picker:
    """`equipment` has the chosen sensor. Nothing else in it ever changes."""

    def __init__(self, home: Home, equipment: Equipment) -> None:
        self.equipment = equipment
        self.on_change: Callable[[], None] = lambda: None
        self._path = home.folder / "sensor.json"
        self._named = self._chosen = None if equipment.sensor_fixed else _named(equipment)
        self.needed = True
        """False while the plan needs no sensor."""
        self._asked = False
        self._offers: dict[str, Candidate] = {}
        self._notes: list[sm.SearchNote] = []
        self._search: asyncio.Task[None] | None = None
        with suppress(OSError, ValidationError):  # the patient just picks again
            kept = Remembered.model_validate_json(self._path.read_bytes())
            if kept.named == self._named_id and self._usable(kept.choice):
                self._use(kept.choice)

    @property
    def label(self) -> str | None:
        return self._chosen.label if self._chosen else None

    @property
    def is_open(self) -> bool:
        return self._asked or (self.needed and self.equipment.sensor is None)

    def view(self) -> sm.SensorSearch | None:
        if not self.is_open:
            return None
        offers = tuple(
            sm.SensorOffer(id=key, label=one.label, detail=one.detail, practice=one == PRACTICE)
            for key, one in self._offers.items()
        )
        return sm.SensorSearch(
            begun=self._asked, searching=self._searching, offers=offers, notes=tuple(self._notes)
        )

    def search(self) -> None:
        if self.equipment.sensor_fixed or self._searching:
            return
        self._asked, self._offers = True, {}
        self._notes = [NO_PRACTICE] if self.equipment.needs_real_sensor else []
        self._offer(PRACTICE, self._named)
        self._search = asyncio.create_task(self._collect())

    def pick(self, offer_id: str) -> None:
        """Raises AgentError where the choice cannot be saved; it then holds for this run."""
        if choice := self._offers.get(offer_id):
            self._use(choice)
            self.close()
            kept = Remembered(choice=choice, named=self._named_id)
            write_private(self._path, kept.model_dump_json(indent=2))

    def close(self) -> None:
        if self._search:
            self._search.cancel()
        self._asked, self._offers, self._notes, self._search = False, {}, [], None

    @property
    def _searching(self) -> bool:
        return self._search is not None

    @property
    def _named_id(self) -> str | None:
        return _id(self._named) if self._named else None

    def _use(self, choice: Candidate) -> None:
        self._chosen, self.equipment = choice, replace(self.equipment, sensor=choice.sensor)

    def _usable(self, choice: Candidate) -> bool:
        equipment = replace(self.equipment, sensor=choice.sensor)
        refused = equipment.simulated_patient and equipment.needs_real_sensor
        return not (refused or equipment.sensor_fixed or equipment.shares_a_port)

    def _offer(self, *candidates: Candidate | None) -> None:
        """Only ever appends, so that no key changes its meaning under the patient's finger."""
        for candidate in filter(self._usable, filter(None, candidates)):
            self._offers.setdefault(_id(candidate), candidate)

    async def _collect(self) -> None:
        async for outcome in search():
            self._offer(*outcome.found)
            if outcome.remedy:
                self._notes.append(sm.SearchNote(about=outcome.driver, text=outcome.remedy))
            self.on_change()
        self._search = None
        self.on_change()


def _named(equipment: Equipment) -> Candidate | None:
    if equipment.sensor is None:
        return None
    if equipment.simulated_patient:
        return PRACTICE
    sensor = equipment.sensor.model_dump()
    return Candidate.model_validate(
        {"label": _NAMES[sensor["kind"]], "detail": "Set up for this computer", "sensor": sensor}
    )


def _id(candidate: Candidate) -> str:
    """The same in every search, so that a page that lags behind cannot pick another sensor."""
    stated = candidate.sensor.model_dump_json(exclude_defaults=True)
    return hashlib.sha256(f"{candidate.sensor.kind}{stated}".encode()).hexdigest()[:16]
