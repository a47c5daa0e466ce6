"""The objects of a CiA 402 drive that we use, and what differs between makers."""

import math
import struct
from typing import NamedTuple

from edge_agent.devices.actuators.cia402 import Cia402Joint

CanFrame = tuple[int, bytes]

RANGE_MARGIN_DEG = 5.0  # a limb may rest this far outside its range; the drive's limits lie there
PROFILE_VELOCITY = 3
CONTROL_PDO, VELOCITY_PDO, POSITION_PDO, LOAD_PDO = 0x200, 0x300, 0x180, 0x280
PDO_OFF, NO_REMOTE_REQUEST = 1 << 31, 1 << 30
ON_SYNC, AT_ONCE = 1, 255


class Entry(NamedTuple):
    name: str
    number: int
    sub: int
    format: str
    """As in `struct`."""

    def __str__(self) -> str:
        return f"{self.name}, 0x{self.number:04X}:{self.sub}"


class Setting(NamedTuple):
    entry: Entry
    value: int
    or_less: bool = False
    """A lower value may protect the motor, so it stays."""

    def met_by(self, found: int) -> bool:
        return found == self.value or (self.or_less and 0 < found < self.value)


CONTROL = Entry("controlword", 0x6040, 0, "H")
STATUS = Entry("statusword", 0x6041, 0, "H")
ERROR_CODE = Entry("error code", 0x603F, 0, "H")
ERROR_REGISTER = Entry("error register", 0x1001, 0, "B")
MODE_IN_FORCE = Entry("operating mode in force", 0x6061, 0, "b")
POSITION = Entry("position", 0x6064, 0, "i")
VELOCITY = Entry("velocity", 0x606C, 0, "i")
TARGET = Entry("target velocity", 0x60FF, 0, "i")
WATCHDOG = Entry("heartbeat consumer", 0x1016, 1, "I")


class Maker(NamedTuple):
    velocity_per_deg_s: float
    acceleration_per_deg_s2: float
    current: Entry
    current_unit_a: float
    switches: Entry
    limit_switch_bits: int
    target_needs_controlword: bool
    settings: list[Setting]
    network_settings: list[Setting]
    """A reset of communication undoes these."""


def counts_per_deg(joint: Cia402Joint) -> float:
    """Signed."""
    return joint.direction * joint.counts_per_turn * joint.gear_ratio / 360


def epos4(joint: Cia402Joint) -> Maker:
    rpm_per_deg_s = joint.gear_ratio / 6
    top_rpm = math.ceil(joint.max_speed_deg_s * rpm_per_deg_s)
    limit_ma = int(joint.max_current_a * 1000)
    return Maker(
        velocity_per_deg_s=rpm_per_deg_s,
        acceleration_per_deg_s2=rpm_per_deg_s,
        current=Entry("averaged current", 0x30D1, 1, "i"),
        current_unit_a=0.001,
        switches=Entry("digital inputs", 0x60FD, 0, "I"),
        limit_switch_bits=0x3,
        target_needs_controlword=True,
        settings=[
            Setting(Entry("velocity unit", 0x60A9, 0, "I"), 0x00B44700),  # rpm
            Setting(Entry("current limit", 0x3001, 2, "I"), limit_ma, or_less=True),
            Setting(Entry("motor speed limit", 0x6080, 0, "i"), top_rpm, or_less=True),
            Setting(Entry("speed limit", 0x607F, 0, "i"), top_rpm, or_less=True),
            Setting(Entry("fault reaction", 0x605E, 0, "h"), 2),  # the quick-stop ramp
        ],
        network_settings=[Setting(Entry("error behaviour", 0x1029, 1, "B"), 1)],  # keep reporting
    )


def copley(joint: Cia402Joint) -> Maker:
    counts = abs(counts_per_deg(joint))
    top = math.ceil(joint.max_speed_deg_s * counts * 10)
    limit = int(joint.max_current_a * 100)
    return Maker(
        velocity_per_deg_s=counts * 10,
        acceleration_per_deg_s2=counts / 10,
        current=Entry("current", 0x221C, 0, "h"),
        current_unit_a=0.01,
        switches=Entry("event status", 0x1002, 0, "I"),
        limit_switch_bits=0x600,
        target_needs_controlword=False,
        settings=[
            Setting(Entry("continuous current limit", 0x2111, 0, "h"), limit, or_less=True),
            Setting(Entry("peak current limit", 0x2110, 0, "h"), limit, or_less=True),
            Setting(Entry("speed limit", 0x2103, 0, "i"), top, or_less=True),
            Setting(Entry("control source", 0x2300, 0, "H"), 30),  # CANopen servo
        ],
        network_settings=[],
    )


MAKERS = {"epos4": epos4, "copley": copley}


def motion_settings(joint: Cia402Joint, maker: Maker) -> list[Setting]:
    low, high = sorted(
        round(joint.zero_counts + angle_deg * counts_per_deg(joint))
        for angle_deg in (joint.min_deg - RANGE_MARGIN_DEG, joint.max_deg + RANGE_MARGIN_DEG)
    )
    ramp = math.ceil(joint.max_acceleration_deg_s2 * maker.acceleration_per_deg_s2)
    stop_ramp = math.ceil(joint.stop_deceleration_deg_s2 * maker.acceleration_per_deg_s2)
    return [
        *maker.settings,
        Setting(Entry("lowest position", 0x607D, 1, "i"), low),
        Setting(Entry("highest position", 0x607D, 2, "i"), high),
        Setting(Entry("acceleration", 0x6083, 0, "I"), ramp),
        Setting(Entry("deceleration", 0x6084, 0, "I"), ramp),
        Setting(Entry("quick-stop ramp", 0x6085, 0, "I"), stop_ramp),
        Setting(Entry("quick-stop option", 0x605A, 0, "h"), 6),  # ramp down, then hold
        Setting(Entry("lost-connection option", 0x6007, 0, "h"), 3),  # the quick-stop ramp
        Setting(Entry("operating mode", 0x6060, 0, "b"), PROFILE_VELOCITY),
    ]


def pdo_settings(node_id: int, maker: Maker) -> list[Setting]:
    """In order: a PDO can be mapped only while it is off and empty."""
    pdos = {
        0x1400: (CONTROL_PDO, AT_ONCE, [CONTROL]),
        0x1401: (VELOCITY_PDO, AT_ONCE, [TARGET]),
        0x1800: (POSITION_PDO | NO_REMOTE_REQUEST, ON_SYNC, [STATUS, POSITION]),
        0x1801: (LOAD_PDO | NO_REMOTE_REQUEST, ON_SYNC, [maker.current, maker.switches]),
    }
    settings = []
    for index, (base, timing, entries) in pdos.items():
        address = Entry("PDO address", index, 1, "I")
        count = Entry("PDO length", index + 0x200, 0, "B")
        settings += [
            Setting(address, PDO_OFF | base + node_id),
            Setting(Entry("PDO timing", index, 2, "B"), timing),
            Setting(count, 0),
        ]
        for sub, entry in enumerate(entries, 1):
            mapped = entry.number << 16 | entry.sub << 8 | 8 * struct.calcsize(entry.format)
            settings.append(Setting(Entry("PDO content", count.number, sub, "I"), mapped))
        settings += [Setting(count, len(entries)), Setting(address, base + node_id)]
    return settings
