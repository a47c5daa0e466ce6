"""Five Actuonix L12-I on a Pololu Maestro.

Any command feeds the Maestro's serial timeout, so only `write` sends, and only once the last
question has its answer or is given up.
"""

import errno
import math
import struct
import sys
import time
from collections.abc import Sequence
from contextlib import suppress

import serial

from edge_agent.devices.actuators.maestro import MaestroConfig, MaestroFinger
from edge_agent.errors import DeviceError
from edge_agent.safety.motion import clamp
from edge_agent.safety.types import Feedback, MotorCommand

SET_TARGET, SET_SPEED, SET_ACCELERATION, GET_POSITION, GET_ERRORS = 0x84, 0x87, 0x89, 0x90, 0xA1
RETRACTED_PULSE, STROKE_PULSE, NO_PULSE = 4000, 4000, 0  # 0.25 µs
TIMED_OUT = 1 << 5
BAD_READING = 1 << 15  # ours; the Maestro's own error bits end at 8
STROKE_MARGIN = 0.05
FRESH_S = 0.05
REPLY_TIMEOUT_S = 1.0
# With 0, pyserial spins for ever on a full port, except on Windows, where it returns at once.
WRITE_TIMEOUT_S = 0 if sys.platform == "win32" else 0.001
TIMEOUT_MARGIN_S = 0.03
THREE_PULSES_S = 0.06
IN_CONTROL_CENTER = "In the Maestro Control Center,"


class MaestroHand:
    def __init__(self, config: MaestroConfig) -> None:
        self.info = config.info
        self._config, self._fingers = config, config.joints
        self._poll = _ask([finger.feedback_channel for finger in self._fingers])
        self._port: serial.Serial | None = None
        self._reset()

    def _reset(self) -> None:
        self._unread: Feedback | None = None
        self._angle_deg: tuple[float, ...] = ()
        self._start_deg: tuple[float, ...] | None = None  # None while the pulses are off
        self._asked_s: float | None = None
        self._now_s, self._measured_s = 0.0, -math.inf
        self._reply = b""
        self._fault = 0
        self._starting = True  # a timeout is expected until the first answer to `write`

    def open(self) -> None:
        """Ends with the pulses off and the gears holding, until the first `write`."""
        self._reset()
        try:
            self._port = port = serial.Serial(
                self._config.port, 115200, write_timeout=REPLY_TIMEOUT_S, exclusive=True
            )
            port.timeout = REPLY_TIMEOUT_S
            self._prove_watchdog(port)
            self._unread = self._take(self._exchange(port, self._poll))
            port.timeout, port.write_timeout = 0, WRITE_TIMEOUT_S
        except OSError as error:
            self.close()
            remedy = (
                "Close other programs that use it. On Linux, add your user to the dialout group."
                if error.errno in (errno.EACCES, errno.EAGAIN, errno.EBUSY)
                else "Plug it in, and check that `port` in the device file is its Command Port."
            )
            raise DeviceError(
                f"The Maestro on {self._config.port} cannot be used ({error}). {remedy}"
            ) from error
        except BaseException:
            self.close()
            raise

    def read(self, now_s: float) -> Feedback | None:
        self._now_s = now_s
        feedback, self._unread = self._unread, None  # the gate writes only once it has a report
        if self._port is None or self._asked_s is None:
            return feedback
        size = 2 * (len(self._fingers) + 1)
        with suppress(OSError):
            self._reply += self._port.read(size - len(self._reply))
        if len(self._reply) < size:
            return None
        feedback = self._take(_words(self._reply))
        self._measured_s, self._asked_s, self._starting = self._asked_s, None, False
        return feedback if now_s - self._measured_s <= FRESH_S else None

    def write(self, command: MotorCommand) -> None:
        if self._port is None:
            return
        if self._asked_s is not None:
            if self._now_s - self._asked_s <= self.info.watchdog_s:
                return
            self._fault |= TIMED_OUT  # the answer is lost
        orders = b""
        if self._fault:
            orders, self._start_deg = self._pulses_off(), None
        elif not self._starting and self._now_s - self._measured_s <= FRESH_S:
            if self._start_deg is None:  # the first pulse ignores the speed limit
                orders, self._start_deg = self._targets(self._angle_deg), self._angle_deg
            elif all(map(math.isfinite, command.target_deg)):
                orders = self._targets(self._in_range(command.target_deg, self._start_deg))
        self._asked_s, self._reply = self._now_s, b""
        with suppress(OSError):  # the reports stop, and the Maestro times out
            self._port.read(4096)  # a stray byte would shift every answer after it
            self._port.write(orders + self._poll)

    def rearm(self) -> None:
        if self._fault & TIMED_OUT or self._now_s - self._measured_s > FRESH_S:
            self._fault &= ~TIMED_OUT
            self._starting, self._start_deg = True, None

    def close(self) -> None:
        """Stops each rod where it is, then turns the pulses off. The gears hold the fingers."""
        port, self._port = self._port, None
        if port is None:
            return
        with suppress(OSError, DeviceError):
            port.write_timeout = REPLY_TIMEOUT_S
            port.write(self._pulses_off())
            if self._start_deg is not None:
                # An actuator may go on to its last target when the pulses end.
                time.sleep(FRESH_S)
                port.read(port.in_waiting)
                port.timeout = REPLY_TIMEOUT_S
                if not self._take(self._exchange(port, self._poll)).fault:
                    port.write(self._targets(self._angle_deg))
                    time.sleep(THREE_PULSES_S)
                    port.write(self._pulses_off())
        with suppress(OSError):
            port.close()

    def _prove_watchdog(self, port: serial.Serial) -> None:
        """Holds the fingers where they are, goes silent, and sees the Maestro cut the pulses."""
        limits = b"".join(
            _order(SET_SPEED, finger.output_channel, finger.speed_units)
            + _order(SET_ACCELERATION, finger.output_channel, 0)  # a ramp would overshoot a stop
            for finger in self._fingers
        )
        self._exchange(port, self._pulses_off() + _ask([]), words=1)  # clears errors of the past
        self._refuse(self._take(self._exchange(port, limits + self._poll)).fault)
        outputs = _ask([finger.output_channel for finger in self._fingers])
        *pulses, errors = self._exchange(port, self._targets(self._angle_deg) + outputs)
        self._refuse(errors & ~TIMED_OUT)
        for finger, angle_deg, pulse in zip(self._fingers, self._angle_deg, pulses, strict=True):
            if pulse != _pulse(finger, angle_deg):
                raise DeviceError(
                    f"The Maestro does not send the {finger.joint}'s pulse. {IN_CONTROL_CENTER} "
                    f"make channel {finger.output_channel} a servo from 992 to 2000 µs."
                )
        time.sleep(self.info.watchdog_s + TIMEOUT_MARGIN_S)
        *pulses, errors = self._exchange(port, outputs)
        if not errors & TIMED_OUT:
            raise DeviceError(
                f"The Maestro would not stop if this program did. {IN_CONTROL_CENTER} set the "
                f"serial timeout to {self.info.watchdog_s:g} s."
            )
        if any(pulses):
            raise DeviceError(
                f"The Maestro drives the fingers after an error. {IN_CONTROL_CENTER} set "
                '"On startup or error" to Off for each output.'
            )

    def _refuse(self, fault: int) -> None:
        if fault & ~BAD_READING:
            raise DeviceError(
                f"The Maestro reports error 0x{fault & ~BAD_READING:04X}. Check the channels in "
                f"the device file. {IN_CONTROL_CENTER} turn CRC off and remove any script."
            )
        if fault:
            raise DeviceError(
                "A finger's position lies outside its stroke. Check the actuators' power, their "
                "purple leads, and `retracted_reading` and `extended_reading` in the device file."
            )

    def _exchange(self, port: serial.Serial, request: bytes, words: int = 6) -> tuple[int, ...]:
        port.write(request)
        if len(reply := port.read(2 * words)) < 2 * words:
            raise DeviceError(
                f"The Maestro on {self._config.port} does not answer. Check that this is its "
                f"Command Port. {IN_CONTROL_CENTER} choose USB Dual Port and turn CRC off."
            )
        return _words(reply)

    def _take(self, words: Sequence[int]) -> Feedback:
        *readings, errors = words
        self._fault |= errors & ~TIMED_OUT if self._starting else errors
        angles_deg = []
        for finger, reading in zip(self._fingers, readings, strict=True):
            span = finger.extended_reading - finger.retracted_reading
            stroke = (reading - finger.retracted_reading) / span
            if not -STROKE_MARGIN <= stroke <= 1 + STROKE_MARGIN:
                self._fault |= BAD_READING
            stroke_deg = finger.extended_deg - finger.retracted_deg
            angles_deg.append(finger.retracted_deg + stroke * stroke_deg)
        self._angle_deg = tuple(angles_deg)
        return Feedback(self._angle_deg, fault=self._fault & ~TIMED_OUT)  # that one is no defect

    def _in_range(self, target_deg: Sequence[float], start_deg: Sequence[float]) -> list[float]:
        """A finger that starts outside its range is not pulled in until the gate says so."""
        return [
            clamp(target, min(finger.min_deg, start), max(finger.max_deg, start))
            for finger, target, start in zip(self._fingers, target_deg, start_deg, strict=False)
        ]

    def _targets(self, angles_deg: Sequence[float]) -> bytes:
        return b"".join(
            _order(SET_TARGET, finger.output_channel, _pulse(finger, angle_deg))
            for finger, angle_deg in zip(self._fingers, angles_deg, strict=False)
        )

    def _pulses_off(self) -> bytes:
        return b"".join(_order(SET_TARGET, f.output_channel, NO_PULSE) for f in self._fingers)


def _pulse(finger: MaestroFinger, angle_deg: float) -> int:
    stroke = (angle_deg - finger.retracted_deg) / (finger.extended_deg - finger.retracted_deg)
    return RETRACTED_PULSE + round(clamp(stroke, 0.0, 1.0) * STROKE_PULSE)


def _order(command: int, channel: int, value: int) -> bytes:
    return bytes([command, channel, value & 0x7F, value >> 7])


def _ask(channels: Sequence[int]) -> bytes:
    """Each channel's value, then the errors."""
    return b"".join(bytes([GET_POSITION, channel]) for channel in channels) + bytes([GET_ERRORS])


def _words(reply: bytes) -> tuple[int, ...]:
    return struct.unpack(f"<{len(reply) // 2}H", reply)
