"""An emulated CiA 402 drive and its joint: frames in, frames out, and time told from outside.

It shares no table with the driver. The EPOS4 faults on a lost heartbeat and wants its
communication reset; the Copley quick-stops, so that both reactions are covered.
"""

import struct

STATUSWORDS = {
    "switch on disabled": 0x40,
    "ready": 0x21,
    "switched on": 0x23,
    "operation enabled": 0x27,
    "quick stop active": 0x07,
    "fault reaction": 0x0F,
    "fault": 0x08,
}
POWERED = ("operation enabled", "quick stop active", "fault reaction")
# index or (index, sub): (format, value at power-up)
COMMON = {
    0x1001: ("B", 0), 0x603F: ("H", 0), 0x6040: ("H", 0), 0x6041: ("H", 0), 0x6060: ("b", 1),
    0x6061: ("b", 1), 0x6064: ("i", 0), 0x606C: ("i", 0), 0x60FF: ("i", 0), 0x6007: ("h", 0),
    0x605A: ("h", 2), (0x607D, 1): ("i", 0), (0x607D, 2): ("i", 0), 0x6083: ("I", 10000),
    0x6084: ("I", 10000), 0x6085: ("I", 10000), (0x1016, 1): ("I", 0),
}  # fmt: skip
OWN = {
    "epos4": {
        (0x1029, 1): ("B", 0), (0x3001, 2): ("I", 30000), (0x30D1, 1): ("i", 0),
        0x605E: ("h", 0), 0x607F: ("I", 50000), 0x6080: ("I", 50000),
        0x60A9: ("I", 0x00B44700), 0x60FD: ("I", 0),
    },
    "copley": {
        0x1002: ("I", 0), 0x2103: ("i", 2**30), 0x2110: ("h", 3000), 0x2111: ("h", 1500),
        0x221C: ("h", 0), 0x2300: ("H", 0),
    },
}  # fmt: skip
HOLDING_A = 1.0


class EmulatedDrive:
    def __init__(self, joint, angle_deg, send):
        self.joint, self.angle_deg, self._send = joint, angle_deg, send
        self.velocity_deg_s = 0.0
        self.limit_switch = self.blocked = self.unplugged = self.ignores_heartbeat = False
        self.stuck = set()  # objects that accept a write and keep their value
        self.moved_unwatched = False
        self._id, self._epos = joint["node_id"], joint["drive"] == "epos4"
        self._counts_deg = joint["counts_per_turn"] * joint["gear_ratio"] / 360
        rpm = joint["gear_ratio"] / 6
        self._speed_unit = rpm if self._epos else self._counts_deg * 10
        self._ramp_unit = rpm if self._epos else self._counts_deg / 10
        table = COMMON | OWN[joint["drive"]]
        for index in (0x1400, 0x1401, 0x1800, 0x1801):
            table |= {(index, 1): ("I", 1 << 31), (index, 2): ("B", 255), index + 0x200: ("B", 0)}
            table |= {(index + 0x200, sub): ("I", 0) for sub in (1, 2)}
        self._table = {k if isinstance(k, tuple) else (k, 0): v for k, v in table.items()}
        self.power_cycle()

    def power_cycle(self):
        self.objects = {key: value for key, (_, value) in self._table.items()}
        self.history = []
        self.state, self._target = "switch on disabled", 0
        self._reset_communication()

    @property
    def state(self):
        return self.history[-1]

    @state.setter
    def state(self, state):
        if self.history[-1:] != [state]:
            self.history.append(state)

    def fail(self, code=0x2310, register=0x02):
        self.objects[0x603F, 0] = code
        self.objects[0x1001, 0] |= register | 1
        self.state = "fault reaction" if self.state in POWERED else "fault"
        self._emit(0x80, struct.pack("<HB5x", code, register))

    def advance(self, dt_s):
        if self._silent_s is not None:
            self._silent_s += dt_s
            if self._silent_s > (self.objects[0x1016, 1] & 0xFFFF) / 1000:
                self._lose_heartbeat()
        wanted, ramp = 0.0, self.objects[0x6085, 0]
        if self.state == "operation enabled" and self.objects[0x6061, 0] == 3:
            cap = self.objects[0x607F if self._epos else 0x2103, 0]
            wanted = max(-cap, min(cap, self._target)) * self.joint["direction"] / self._speed_unit
            ramp = self.objects[0x6083 if abs(wanted) > abs(self.velocity_deg_s) else 0x6084, 0]
            self.moved_unwatched |= bool(wanted) and self._silent_s is None
            low, high = self.objects[0x607D, 1], self.objects[0x607D, 2]
            if wanted and low < high and not low <= self._counts() <= high:
                self.fail(0x8A82, 0x80)
        step = ramp / self._ramp_unit * dt_s
        self.velocity_deg_s += max(-step, min(step, wanted - self.velocity_deg_s))
        if self.blocked or self.state not in POWERED:
            self.velocity_deg_s = 0.0
        self.angle_deg += self.velocity_deg_s * dt_s
        if self.velocity_deg_s == 0 and self.state == "fault reaction":
            self.state = "fault"
        elif self.velocity_deg_s == 0 and self.state == "quick stop active":
            self.state = self.state if self.objects[0x605A, 0] == 6 else "switch on disabled"

    def receive(self, can_id, data):
        if self.unplugged:
            return
        watched = self.objects[0x1016, 1]
        if can_id == 0 and data[1] in (0, self._id):
            self._operational = data[0] == 0x01
            if data[0] == 0x82:
                self._reset_communication()
        elif can_id == 0x600 + self._id and data[0] != 0x80:
            self._serve(data)
        elif watched & 0xFFFF and can_id == 0x700 + (watched >> 16):
            self._silent_s = None if self.ignores_heartbeat else 0.0
        elif self._operational:
            self._exchange_pdos(can_id, data)

    def _reset_communication(self):
        self.objects |= {k: v for k, (_, v) in self._table.items() if 0x1002 < k[0] < 0x2000}
        self._operational, self._silent_s, self._needs_reset = False, None, False
        self._emit(0x700, b"\0")

    def _lose_heartbeat(self):
        self._silent_s = None
        if self.objects[0x6007, 0] != 3:
            return
        if self._epos:
            self.fail(0x8130, 0x10)
            self._needs_reset = True
            self._operational &= self.objects[0x1029, 1] == 1
        else:
            self._emit(0x80, struct.pack("<HB5x", 0x8130, 0x10))
            self._control(0x02)

    def _mapped(self, index):
        count = self.objects[index + 0x200, 0]
        words = [self.objects[index + 0x200, sub + 1] for sub in range(count)]
        return [(word >> 16, word >> 8 & 0xFF) for word in words]

    def _exchange_pdos(self, can_id, data):
        for index in (0x1400, 0x1401):
            if self.objects[index, 1] == can_id:
                keys = self._mapped(index)
                layout = "<" + "".join(self._table[key][0] for key in keys)
                for key, value in zip(keys, struct.unpack(layout, data), strict=True):
                    self._write(key, value)
        for index in (0x1800, 0x1801):
            address = self.objects[index, 1]
            if can_id == 0x80 and self.objects[index, 2] == 1 and not address >> 31:
                self._send(address & 0x7FF, b"".join(map(self._read, self._mapped(index))))

    def _serve(self, request):
        key, head = struct.unpack_from("<HB", request, 1), request[1:4]
        if key not in self._table:
            reply = b"\x80" + head + struct.pack("<I", 0x06020000)
        elif request[0] == 0x40:
            data = self._read(key)
            reply = bytes([0x43 | (4 - len(data)) << 2]) + head + data
        elif 4 - (request[0] >> 2 & 3) != struct.calcsize(self._table[key][0]):
            reply = b"\x80" + head + struct.pack("<I", 0x06070010)
        elif key[0] >> 8 in (0x16, 0x1A) and not self.objects[key[0] - 0x200, 1] >> 31:
            reply = b"\x80" + head + struct.pack("<I", 0x08000022)  # mapping a live PDO
        else:
            self._write(key, struct.unpack_from("<" + self._table[key][0], request, 4)[0])
            reply = b"\x60" + head
        self._emit(0x580, reply.ljust(8, b"\0"))

    def _counts(self):
        turned = self.joint["direction"] * self.angle_deg * self._counts_deg
        return round(self.joint["zero_counts"] + turned)

    def _read(self, key):
        sign = self.joint["direction"]
        limit_a = self.objects[0x3001, 2] / 1000 if self._epos else self.objects[0x2110, 0] / 100
        amps = sign * (limit_a if self.blocked and self._target else HOLDING_A)
        amps *= self.state in POWERED
        live = {
            0x6041: STATUSWORDS[self.state] | 0x200,
            0x6064: self._counts(),
            0x606C: round(sign * self.velocity_deg_s * self._speed_unit),
            0x30D1: round(amps * 1000),
            0x221C: round(amps * 100),
            0x60FD: 0x2 * self.limit_switch,
            0x1002: 0x200 * self.limit_switch,
        }
        return struct.pack("<" + self._table[key][0], live.get(key[0], self.objects[key]))

    def _write(self, key, value):
        if key in self.stuck:
            return
        if key[0] == 0x6040:
            self._control(value)
        elif key[0] == 0x6060 and (0x6061, 0) not in self.stuck:
            self.objects[0x6061, 0] = value
        elif key[0] == 0x1016:
            self._silent_s = None
        self.objects[key] = value
        if key[0] == (0x6040 if self._epos else 0x60FF):
            self._target = self.objects[0x60FF, 0]

    def _control(self, word):
        if self.state.startswith("fault"):
            rising = word & ~self.objects[0x6040, 0] & 0x80
            if rising and self.state == "fault" and not self._needs_reset:
                self.state = "switch on disabled"
                self.objects[0x603F, 0] = self.objects[0x1001, 0] = 0
        elif not word & 0x02:
            self.state = "switch on disabled"
        elif not word & 0x04:
            self.state = "quick stop active" if self.state in POWERED else "switch on disabled"
        elif word & 0x0F == 0x06 and self.state != "quick stop active":
            self.state = "ready"
        elif word & 0x0F == 0x07 and self.state in ("ready", "operation enabled"):
            self.state = "switched on"
        elif word & 0x0F == 0x0F and self.state != "switch on disabled":
            self.state = "operation enabled"

    def _emit(self, base, data):
        if not self.unplugged:
            self._send(base + self._id, data)
