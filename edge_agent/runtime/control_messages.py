"""What the host and the control process say to each other over their pipe."""

from ctypes import c_bool
from typing import NamedTuple

from edge_agent.devices.catalog import Equipment
from edge_agent.runtime.station_messages import Simulate
from edge_agent.session.plan import Limits
from edge_agent.session.recorder import Cut
from rehab_protocol.commands import Command, Surroundings
from rehab_protocol.events import BlockResult
from rehab_protocol.prescription import Prescription
from rehab_protocol.record import SessionHeader


class Launch(NamedTuple):
    equipment: Equipment
    prescription: Prescription
    agreed: dict[str, Limits]
    autoplay: bool
    powering: c_bool
    """Shared memory, set before the actuator is opened. Until then, a kill leaves nothing on."""


class Do(NamedTuple):
    command: Command
    receipt: str | None = None
    """Comes back in a `Taken` once the step has taken the command."""


class Opened(NamedTuple):
    header: SessionHeader


class Failed(NamedTuple):
    message: str


class Shown(NamedTuple):
    frame_json: str


class Recorded(NamedTuple):
    cut: Cut
    block_so_far: BlockResult | None
    agreed: dict[str, Limits]


class Taken(NamedTuple):
    receipt: str


ToControl = Do | Simulate | Surroundings  # the last is also the host's heartbeat
FromControl = Opened | Failed | Shown | Recorded | Taken
