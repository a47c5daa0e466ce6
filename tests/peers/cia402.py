"""Emulated CiA 402 drives on a bus.

    with SlcanDrives() as knee:  # another process can reach it; VirtualDrives is in-process
        knee.config  # the [actuator] table
        knee.angle_deg, knee.velocity_deg_s, knee.state

After a lost heartbeat an EPOS4's `state` goes from "operation enabled" to "fault".
"""

from uuid import uuid4

import can

from tests.peers.cia402_drive import EmulatedDrive
from tests.peers.cia402_maestro_base import STEP_S, Peer, Pty

KNEE = {
    "joint": "knee",
    "node_id": 1,
    "drive": "epos4",
    "counts_per_turn": 4096,
    "gear_ratio": 100,
    "direction": -1,
    "zero_counts": 20000,
    "min_deg": 0,
    "max_deg": 110,
    "max_speed_deg_s": 180,
    "max_acceleration_deg_s2": 800,
    "stop_deceleration_deg_s2": 1000,
    "torque_constant_nm_a": 0.07,
    "max_current_a": 8,
    "max_torque_nm": 35,
}
COPLEY_KNEE = KNEE | {"drive": "copley", "direction": 1, "zero_counts": -5000}
LEG = (KNEE, COPLEY_KNEE | {"joint": "hip", "node_id": 2, "gear_ratio": 160})


class _Drives(Peer):
    def __init__(self, adapter, joints=(KNEE,), start_deg=90.0, **settings):
        super().__init__()
        self.config = {"kind": "cia402", "on_close": "hold", **adapter, **settings}
        self.config["joints"] = [dict(joint) for joint in joints]
        self.heartbeats = 0
        self.drives = [EmulatedDrive(joint, start_deg, self._send) for joint in joints]

    angle_deg = property(lambda self: self.drives[0].angle_deg)
    velocity_deg_s = property(lambda self: self.drives[0].velocity_deg_s)
    state = property(lambda self: self.drives[0].state)
    angles_deg = property(lambda self: [drive.angle_deg for drive in self.drives])

    def unplug(self):
        for drive in self.drives:
            drive.unplugged = True

    def _step(self, dt_s):
        for drive in self.drives:
            drive.advance(dt_s)

    def _handle(self, frames):
        for can_id, data in frames:
            if self.frozen and can_id >> 7 == 0xC and data[:3] == b"\x40\x6c\x60":
                self.advance(4 * STEP_S)  # a host that polls the velocity is waiting for a stop
            for drive in self.drives:
                drive.receive(can_id, data)
            self.heartbeats += can_id == 0x77F


class VirtualDrives(_Drives):
    def __init__(self, joints=(KNEE,), **settings):
        channel = uuid4().hex
        self._bus = can.Bus(channel, "virtual")
        super().__init__({"interface": "virtual", "channel": channel}, joints, **settings)

    def _send(self, can_id, data):
        self._bus.send(can.Message(arbitration_id=can_id, data=data, is_extended_id=False))

    def _receive(self):
        message = self._bus.recv(STEP_S)
        return [(message.arbitration_id, bytes(message.data))] if message else []

    def _disconnect(self):
        self._bus.shutdown()


class SlcanDrives(_Drives):
    """Behind a serial CAN adapter. The watchdog is generous, for a busy test machine."""

    def __init__(self, joints=(KNEE,), watchdog_s=0.5, **settings):
        self._pty, self._text = Pty(), b""
        adapter = {"interface": "slcan", "channel": self._pty.path, "watchdog_s": watchdog_s}
        super().__init__(adapter, joints, adapter_options={"sleep_after_open": 0}, **settings)

    def _send(self, can_id, data):
        self._pty.write(f"t{can_id:03X}{len(data)}{data.hex()}\r".encode())

    def _receive(self):
        *lines, self._text = (self._text + self._pty.read()).split(b"\r")
        frames = [line.decode() for line in lines if line.startswith(b"t")]
        return [(int(line[1:4], 16), bytes.fromhex(line[5:])) for line in frames]

    def _disconnect(self):
        self._pty.close()
