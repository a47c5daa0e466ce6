"""An emulated Mini Maestro 12 on a pty, with an L12-I on each of its first five channels."""

import struct

from tests.peers.cia402_maestro_base import Peer, Pty

LENGTHS = {0x84: 4, 0x87: 4, 0x89: 4, 0x90: 2, 0xA1: 1}
PROTOCOL_ERROR, TIMEOUT_ERROR = 1 << 4, 1 << 5
ROD_STROKES_S = 0.8
FINGERS = [
    {
        "joint": name,
        "output_channel": index,
        "feedback_channel": 5 + index,
        "retracted_deg": 90 if name == "thumb" else 0,
        "extended_deg": 0 if name == "thumb" else 90,
        "retracted_reading": 10,
        "extended_reading": 670,
        "min_deg": 0,
        "max_deg": 80,
        "max_speed_deg_s": 45,
        "max_acceleration_deg_s2": 400,
    }
    for index, name in enumerate(["thumb", "index", "middle", "ring", "little"])
]


class Maestro(Peer):
    """A rod without pulses goes on to its last target, which is the worse of the two cases."""

    def __init__(self, timeout_s=0.1, home=0):
        super().__init__()
        self._pty = Pty()
        self.config = {"kind": "maestro", "port": self._pty.path, "watchdog_s": 0.1}
        self.config["joints"] = [dict(finger) for finger in FINGERS]
        self.timeout_s, self.home = timeout_s, home  # home: 0 off, None ignore, or a pulse
        self.strokes = [0.4] * 5
        self.pulses, self.speeds = [0] * 5, [0] * 5
        self.readings = {}  # by channel, in place of the rod's
        self.mute = False
        self.heartbeats = 0  # polls, which feed the timeout
        self._targets, self._goals = [0] * 5, list(self.strokes)
        self._errors, self._silent_s, self._bytes = 0, 0.0, b""

    @property
    def angles_deg(self):
        return [
            finger["retracted_deg"] + stroke * (finger["extended_deg"] - finger["retracted_deg"])
            for finger, stroke in zip(FINGERS, self.strokes, strict=True)
        ]

    def unplug(self):
        self.__exit__()

    def fail(self, error=PROTOCOL_ERROR):
        self._errors |= error
        if self.home is not None:
            self.pulses, self._targets = [self.home] * 5, [self.home] * 5

    def _step(self, dt_s):
        self._silent_s += dt_s
        if self.timeout_s and self._silent_s > self.timeout_s:
            self.fail(TIMEOUT_ERROR)
        for index, target in enumerate(self._targets):
            if target:
                step = self.speeds[index] * 100 * dt_s or 8000
                self.pulses[index] += max(-step, min(step, target - self.pulses[index]))
                self._goals[index] = (self.pulses[index] - 4000) / 4000
            step = ROD_STROKES_S * dt_s
            self.strokes[index] += max(-step, min(step, self._goals[index] - self.strokes[index]))

    def _receive(self):
        return self._pty.read()

    def _handle(self, received):
        self._bytes += b"" if self.mute else received
        reply = b""
        while self._bytes and len(self._bytes) >= (size := LENGTHS.get(self._bytes[0], 1)):
            command, self._bytes = self._bytes[:size], self._bytes[size:]
            if command[0] not in LENGTHS or any(byte > 0x7F for byte in command[1:]):
                self.fail()
                continue
            self._silent_s = 0.0
            self.heartbeats += command[0] == 0xA1
            if (answer := self._obey(*command)) is not None:
                reply += struct.pack("<H", round(answer))
        self._pty.write(reply)

    def _obey(self, command, channel=0, low=0, high=0):
        value = high << 7 | low
        if command == 0xA1:
            errors, self._errors = self._errors, 0
            return errors
        if command == 0x90 and channel < 5:
            return self.pulses[channel]
        if command == 0x90:
            return self.readings.get(channel, 10 + 660 * self.strokes[channel - 5])
        if command == 0x87:
            self.speeds[channel] = value
        elif command == 0x84:
            self._targets[channel] = value
            if not (value and self.pulses[channel]):  # from off, no speed limit applies
                self.pulses[channel] = value
        return None

    def _disconnect(self):
        self._pty.close()
