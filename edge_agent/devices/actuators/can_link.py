"""A CANopen network whose traffic the control loop never waits for."""

import errno
import struct
import threading
from collections import deque
from collections.abc import Sequence
from contextlib import suppress

import can
import canopen
from canopen.sdo.client import SdoClient

from edge_agent.devices.actuators.cia402 import Cia402Config
from edge_agent.devices.actuators.cia402_objects import CanFrame, Entry
from edge_agent.errors import DeviceError

SYNC, HEARTBEAT, SDO_REQUEST, SDO_REPLY = 0x080, 0x700, 0x600, 0x580
OPERATIONAL = b"\x05"
BUS_TIMEOUT_S = 0.05
SDO_TIMEOUT_S = 1.0


class CanLink(canopen.Network):
    """Adapters block when they are full, so a thread sends. It never repeats a frame."""

    def __init__(self, config: Cia402Config) -> None:
        super().__init__()
        self.heartbeats = 0
        self._config = config
        self._posting = True
        self._adapter = _open_adapter(config)
        self._clients: dict[int, SdoClient] = {}
        # One slot each: a command that could not go out is replaced, never delivered in a burst.
        self._command: deque[Sequence[CanFrame]] = deque(maxlen=1)
        self._sync: deque[CanFrame] = deque(maxlen=1)
        self._posted, self._closed = threading.Event(), threading.Event()
        self._threads = [
            threading.Thread(target=job, daemon=True) for job in (self._send, self._receive)
        ]
        for thread in self._threads:
            thread.start()

    def post_command(self, frames: Sequence[CanFrame]) -> None:
        """Sends one heartbeat and, only if that went out, the frames."""
        self._command.append(frames)
        self._posted.set()

    def post_sync(self) -> None:
        """Asks every drive for a report. This feeds no watchdog."""
        self._sync.append((SYNC, b""))
        self._posted.set()

    def send_heartbeat(self) -> None:
        self.send_message(HEARTBEAT + self._config.host_id, OPERATIONAL)
        self.heartbeats += 1

    def send_message(self, can_id: int, data: bytes, remote: bool = False) -> None:
        message = can.Message(arbitration_id=can_id, data=data, is_extended_id=False)
        try:
            with self.send_lock:
                self._adapter.send(message, BUS_TIMEOUT_S)
        except Exception as error:  # each adapter's library has errors of its own
            raise _adapter_error(self._config, error) from error

    def upload(self, node_id: int, entry: Entry) -> int:
        try:
            data = self._client(node_id).upload(entry.number, entry.sub)
            return int(struct.unpack_from("<" + entry.format, data)[0])
        except (canopen.SdoAbortedError, canopen.SdoCommunicationError, struct.error) as error:
            raise _drive_error(node_id, entry, error) from error

    def download(self, node_id: int, entry: Entry, value: int) -> None:
        try:
            data = struct.pack("<" + entry.format, value)
            self._client(node_id).download(entry.number, entry.sub, data)
        except (canopen.SdoAbortedError, canopen.SdoCommunicationError, struct.error) as error:
            raise _drive_error(node_id, entry, error) from error

    def stop_posting(self) -> None:
        """After this no command of the loop's can overtake a stop."""
        self._posting = False
        self._posted.set()
        self._threads[0].join(1.0)

    def disconnect(self) -> None:
        self._closed.set()
        self._threads[1].join(1.0)
        with suppress(Exception):  # the adapter may be gone
            self._adapter.shutdown()

    def _client(self, node_id: int) -> SdoClient:
        if node_id not in self._clients:
            dictionary = canopen.ObjectDictionary()  # type: ignore[no-untyped-call]
            client = SdoClient(SDO_REQUEST + node_id, SDO_REPLY + node_id, dictionary)  # type: ignore[no-untyped-call]
            client.network, client.RESPONSE_TIMEOUT = self, SDO_TIMEOUT_S
            self.subscribe(SDO_REPLY + node_id, client.on_response)
            self._clients[node_id] = client
        return self._clients[node_id]

    def _send(self) -> None:
        while self._posting:
            self._posted.wait()
            self._posted.clear()
            with suppress(DeviceError):  # the reports stop, and so do the drives
                if self._command:
                    frames = self._command.pop()
                    self.send_heartbeat()
                    for frame in frames:
                        self.send_message(*frame)
                if self._sync:
                    self.send_message(*self._sync.pop())

    def _receive(self) -> None:
        while not self._closed.is_set():
            try:
                message = self._adapter.recv(BUS_TIMEOUT_S)
                if message and not (
                    message.is_error_frame or message.is_remote_frame or message.is_extended_id
                ):
                    self.notify(message.arbitration_id, message.data, message.timestamp)
            except Exception:  # a lost adapter or a malformed frame: no report is the signal
                self._closed.wait(BUS_TIMEOUT_S)


def _open_adapter(config: Cia402Config) -> can.BusABC:
    try:
        return can.Bus(
            config.channel,
            config.interface,
            ignore_config=True,
            bitrate=config.bitrate,
            **config.adapter_options,  # type: ignore[arg-type]
        )
    except Exception as error:  # each adapter's library has errors of its own
        raise _adapter_error(config, error) from error


def _adapter_error(config: Cia402Config, error: Exception) -> DeviceError:
    numbers = {
        getattr(cause, name, None)
        for cause in (error, error.__cause__)
        for name in ("errno", "error_code")
    }
    if isinstance(error, NotImplementedError):
        remedy = "Check `interface` in the device file, and install the adapter maker's driver."
    elif numbers & {errno.EACCES, errno.EPERM}:
        remedy = "Close other programs that use it. On Linux, add your user to the dialout group."
    elif errno.ENETDOWN in numbers:
        remedy = (
            "Bring it up with: "
            f"sudo ip link set {config.channel} up type can bitrate {config.bitrate}"
        )
    elif errno.ENOBUFS in numbers:
        remedy = "Nothing on the bus answers. Check the drives' power, the cable and `bitrate`."
    else:
        remedy = "Plug it in, and check `interface` and `channel` in the device file."
    return DeviceError(f"The CAN adapter {config.channel} cannot be used ({error}). {remedy}")


def _drive_error(node_id: int, entry: Entry, error: Exception) -> DeviceError:
    if isinstance(error, canopen.SdoCommunicationError):
        return DeviceError(
            f"Drive {node_id} does not answer. Check its power, the CAN cable and its two "
            "terminators, and `node_id` and `bitrate` in the device file."
        )
    return DeviceError(
        f"Drive {node_id} refused its {entry} ({error}). "
        "Check `drive` and this joint's numbers in the device file."
    )
