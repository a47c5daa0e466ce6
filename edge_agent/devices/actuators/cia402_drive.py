"""One CiA 402 drive.

canopen's own state machine clears faults and enables the drive on its way to other states, so
each controlword is written here.
"""

import math
import struct
import threading
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from edge_agent.devices.actuators import cia402_objects as od
from edge_agent.devices.actuators.cia402 import Cia402Config, Cia402Joint
from edge_agent.errors import DeviceError
from edge_agent.safety.motion import clamp

if TYPE_CHECKING:
    from edge_agent.devices.actuators.can_link import CanLink

DISABLE, QUICK_STOP, SHUT_DOWN, SWITCH_ON, ENABLE, RESET_FAULT = 0x00, 0x02, 0x06, 0x07, 0x0F, 0x80
READY, SWITCHED_ON, ENABLED, HOLDING, DISABLED, FAULT = 0x21, 0x23, 0x27, 0x07, 0x40, 0x08
BRAKING_FAULT = 0x0F
NMT_START, NMT_CONFIGURE, NMT_RESET_COMMUNICATION = 0x01, 0x80, 0x82
EMERGENCY, BOOT_UP = 0x080, 0x700
LOST_HEARTBEAT, UNKNOWN_FAULT = 0x8130, 0x1000
COMMUNICATION_ERROR_BITS = 0x11
PATIENCE_S = 1.0
STILL_DEG_S = 1.0


def state_of(statusword: int) -> int:
    short = statusword & 0x4F
    return short if short in (DISABLED, FAULT, BRAKING_FAULT) else statusword & 0x6F


class Report(NamedTuple):
    asked_s: float
    state: int
    angle_deg: float
    torque_nm: float
    limit_switch: bool


class Drive:
    """`frames`, `report` and `fault` are for the loop. All else waits, and raises DeviceError."""

    def __init__(
        self, link: "CanLink", config: Cia402Config, joint: Cia402Joint, pause: Callable[[], None]
    ) -> None:
        self.asked_s = -math.inf
        self.report: Report | None = None
        self.watchdog_proven = False
        self.taken_over = False
        self._link, self._config, self._joint, self._pause = link, config, joint, pause
        self._maker = od.MAKERS[joint.drive](joint)
        self._settings = od.motion_settings(joint, self._maker)
        self._name = f"Drive {joint.node_id} ({joint.joint})"
        self._error_code = 0
        self._position: tuple[int, int] | None = None
        self._booted = threading.Event()
        link.subscribe(od.POSITION_PDO + joint.node_id, self._on_position)
        link.subscribe(od.LOAD_PDO + joint.node_id, self._on_load)
        link.subscribe(EMERGENCY + joint.node_id, self._on_emergency)
        link.subscribe(BOOT_UP + joint.node_id, self._on_boot_up)

    def fault(self, report: Report) -> int:
        """A drive that has only lost the heartbeat is sound."""
        if report.state in (ENABLED, HOLDING) or self._error_code == LOST_HEARTBEAT:
            return 0
        return (self._error_code or UNKNOWN_FAULT) if report.state & FAULT else UNKNOWN_FAULT

    def frames(self, velocity_deg_s: float | None) -> list[od.CanFrame]:
        """Without a velocity, a quick stop, which leaves a faulted or disabled drive alone."""
        joint, top_deg_s = self._joint, self._joint.max_speed_deg_s
        deg_s = joint.direction * clamp(velocity_deg_s or 0.0, -top_deg_s, top_deg_s)
        target = struct.pack("<i", round(deg_s * self._maker.velocity_per_deg_s))
        frames = [(od.VELOCITY_PDO + joint.node_id, target)]
        if velocity_deg_s is None or self._maker.target_needs_controlword:
            word = QUICK_STOP if velocity_deg_s is None else ENABLE
            frames.append((od.CONTROL_PDO + joint.node_id, struct.pack("<H", word)))
        return frames

    def poll(self) -> None:
        """A report without PDOs, which are off while the drive is being set up."""
        entries = od.STATUS, od.POSITION, self._maker.current, self._maker.switches
        self._take(*(self._link.upload(self._joint.node_id, entry) for entry in entries))

    def inspect(self) -> None:
        """Refuses a real fault or an impossible position. Changes nothing but to stop motion."""
        if self._state() == ENABLED:
            self._put(od.CONTROL, QUICK_STOP)
        if self._state() & FAULT:
            code = self._get(od.ERROR_CODE)
            # A lost heartbeat replaces an earlier fault's code, but not its bit in the register.
            if code != LOST_HEARTBEAT or self._get(od.ERROR_REGISTER) & ~COMMUNICATION_ERROR_BITS:
                raise DeviceError(
                    f"{self._name} has a fault (last code 0x{code:04X}). Have the cause found, "
                    "then take the exoskeleton off and switch it off and on."
                )
            self._error_code = code
        joint, angle_deg = self._joint, self._angle_deg(self._get(od.POSITION))
        if abs(clamp(angle_deg, joint.min_deg, joint.max_deg) - angle_deg) > od.RANGE_MARGIN_DEG:
            raise DeviceError(
                f"{self._name} reports {angle_deg:.0f}°, outside {joint.min_deg:g}° to "
                f"{joint.max_deg:g}°. Move the joint into its range. If it is there, check "
                "`zero_counts`, `direction`, `gear_ratio` and `counts_per_turn`."
            )

    def set_limits(self) -> None:
        # The proof can cut torque, so a limb still held from our last session is spared it.
        self.watchdog_proven = self._state() == HOLDING and self._limits_in_force()
        self.taken_over = True
        for setting in self._settings:
            self._set(setting)

    def check_limits(self) -> None:
        if not self._limits_in_force():
            raise DeviceError(f"{self._name} has restarted, and may have lost its position.")

    def connect(self) -> None:
        """Sets up PDOs and the watchdog, which starts with the next heartbeat."""
        self._wait(lambda: self._state() != BRAKING_FAULT, "stop", self._stop_s())
        if self._state() == FAULT:  # an EPOS4 forgives a lost heartbeat only after this reset
            self._booted.clear()
            self._nmt(NMT_RESET_COMMUNICATION)
            if not self._booted.wait(2 * PATIENCE_S):
                raise DeviceError(f"{self._name} did not restart. Switch it off and on.")
        self._nmt(NMT_CONFIGURE)
        config = self._config
        for setting in (
            od.Setting(od.WATCHDOG, 0),
            *self._maker.network_settings,
            *od.pdo_settings(self._joint.node_id, self._maker),
            od.Setting(od.WATCHDOG, config.host_id << 16 | round(config.watchdog_s * 1000)),
        ):
            self._set(setting)
        self._nmt(NMT_START)

    def enable(self) -> None:
        self.inspect()
        self._set(od.Setting(od.TARGET, 0))
        self._wait(
            lambda: self._get(od.MODE_IN_FORCE) == od.PROFILE_VELOCITY, "enter its velocity mode"
        )
        if self._state() == FAULT:
            self.inspect()  # it may have come since the last look
            self._put(od.CONTROL, DISABLE)
            self._command(RESET_FAULT, DISABLED)
        if self._state() == HOLDING:  # where the drive allows it, the limb is never let go
            self._put(od.CONTROL, ENABLE)
            if not self._reaches(lambda: self._state() == ENABLED, PATIENCE_S / 20):
                self._command(DISABLE, DISABLED)
        if self._state() != ENABLED:
            for word, state in (SHUT_DOWN, READY), (SWITCH_ON, SWITCHED_ON), (ENABLE, ENABLED):
                self._command(word, state)
        self._error_code = 0

    def prove_watchdog(self) -> None:
        """Enables at zero speed, sends one heartbeat, and sees the drive stop for want of more."""
        self.connect()
        self.enable()
        self._link.send_heartbeat()
        # A controlword that comes with each target would undo a mere quick stop.
        stopped = (FAULT,) if self._maker.target_needs_controlword else (FAULT, HOLDING, DISABLED)
        if not self._reaches(
            lambda: self._state() in stopped, self._config.watchdog_s + PATIENCE_S
        ):
            raise DeviceError(
                f"{self._name} did not stop when the heartbeat did, so it is not safe to use. "
                f"Check its firmware, and that no other node has the id {self._config.host_id}."
            )
        self.watchdog_proven = True

    def stop_watching(self) -> None:
        """Only once the drive ignores targets. Its watchdog would otherwise end the hold."""
        self._put(od.CONTROL, QUICK_STOP)
        self._put(od.TARGET, 0)
        self._wait(lambda: self._state() != ENABLED, "stop")
        self._put(od.WATCHDOG, 0)

    def release(self) -> None:
        still = max(STILL_DEG_S * self._maker.velocity_per_deg_s, 1)
        self._wait(lambda: abs(self._get(od.VELOCITY)) <= still, "stop", self._stop_s())
        self._put(od.CONTROL, DISABLE)

    def _limits_in_force(self) -> bool:
        return all(setting.met_by(self._get(setting.entry)) for setting in self._settings)

    def _set(self, setting: od.Setting) -> None:
        if setting.met_by(self._get(setting.entry)):  # some objects are locked under power
            return
        self._put(setting.entry, setting.value)
        if not setting.met_by(found := self._get(setting.entry)):
            raise DeviceError(
                f"{self._name} kept {found} instead of {setting.value} as its {setting.entry}, "
                "so it was not enabled. Check this joint's numbers against the drive's ratings."
            )

    def _command(self, word: int, state: int) -> None:
        self._put(od.CONTROL, word)
        self._wait(lambda: self._state() == state, "switch on")

    def _wait(self, done: Callable[[], bool], what: str, timeout_s: float = PATIENCE_S) -> None:
        if not self._reaches(done, timeout_s):
            raise DeviceError(
                f"{self._name} did not {what}. Check the motor's supply, the emergency stop and "
                "the drive's own set-up."
            )

    def _reaches(self, done: Callable[[], bool], timeout_s: float) -> bool:
        deadline_s = time.monotonic() + timeout_s
        while time.monotonic() < deadline_s:
            if done():
                return True
            time.sleep(0.005)
        return done()

    def _stop_s(self) -> float:
        return self._joint.max_speed_deg_s / self._joint.stop_deceleration_deg_s2 + PATIENCE_S

    def _state(self) -> int:
        return state_of(self._get(od.STATUS))

    def _get(self, entry: od.Entry) -> int:
        self._pause()
        return self._link.upload(self._joint.node_id, entry)

    def _put(self, entry: od.Entry, value: int) -> None:
        self._link.download(self._joint.node_id, entry, value)

    def _nmt(self, command: int) -> None:
        self._link.send_message(0, bytes([command, self._joint.node_id]))

    def _angle_deg(self, counts: int) -> float:
        return (counts - self._joint.zero_counts) / od.counts_per_deg(self._joint)

    def _take(self, statusword: int, counts: int, current: int, switches: int) -> None:
        joint, maker = self._joint, self._maker
        motor_nm = current * maker.current_unit_a * joint.torque_constant_nm_a
        self.report = Report(
            self.asked_s,
            state_of(statusword),
            self._angle_deg(counts),
            joint.direction * motor_nm * joint.gear_ratio,
            bool(switches & maker.limit_switch_bits),
        )

    def _on_position(self, _id: int, data: bytearray, _time_s: float) -> None:
        self._position = struct.unpack_from("<Hi", data)

    def _on_load(self, _id: int, data: bytearray, _time_s: float) -> None:
        position, self._position = self._position, None
        if position:
            self._take(*position, *struct.unpack_from(f"<{self._maker.current.format}I", data))

    def _on_emergency(self, _id: int, data: bytearray, _time_s: float) -> None:
        code = int.from_bytes(data[:2], "little")
        faulted = self.report and self.report.state & FAULT
        if code and not (faulted and self._error_code not in (0, LOST_HEARTBEAT)):
            self._error_code = code

    def _on_boot_up(self, _id: int, data: bytearray, _time_s: float) -> None:
        if data == b"\0":
            self._booted.set()
