"""Finds and opens a sensor's serial port. Nothing is ever written to it."""

import errno
from pathlib import Path

import serial
from serial.tools import list_ports
from serial.tools.list_ports_common import ListPortInfo

from edge_agent.errors import DeviceError

POLOLU = 0x1FFB
MYO_DONGLE = (0x2458, 0x0001)  # a BLED112, which the OpenBCI Ganglion uses too


def usb_ports() -> list[ListPortInfo]:
    try:
        return sorted(port for port in list_ports.comports() if port.vid is not None)
    except (OSError, TypeError, ValueError) as error:  # a device that leaves while it is listed
        raise DeviceError(f"The USB ports cannot be listed ({error}). Try again.") from error


def identify_usb(name: str) -> ListPortInfo | None:
    """The USB device behind a port, if any. A motor controller is refused."""
    names = {name.lower(), str(Path(name).resolve()).lower()}
    usb = next((port for port in usb_ports() if port.device.lower() in names), None)
    if usb and usb.vid == POLOLU:
        raise DeviceError(f"{name} is a Pololu motor controller. Choose the sensor's own port.")
    return usb


def find_again(usb: ListPortInfo) -> str:
    """A replugged board may get a new port, and its old one may now be another device's."""

    def identity(port: ListPortInfo) -> tuple[object, ...]:
        return port.vid, port.pid, port.serial_number or port.location or port.device

    same = [port.device for port in usb_ports() if identity(port) == identity(usb)]
    if usb.device in same:
        return usb.device
    if len(same) != 1:
        raise DeviceError("The sensor is unplugged. Plug it into the same socket again.")
    return same[0]


def open_port(name: str, baud: int) -> serial.Serial:
    try:
        return serial.Serial(name, baud, timeout=0, exclusive=True)
    except Exception as error:  # pyserial lets each system's own errors through
        raise DeviceError(_explain(name, error)) from error


def _explain(name: str, error: Exception) -> str:
    # On Windows pyserial gives only text, and there "access denied" means that the port is in use.
    code, text = getattr(error, "errno", None), str(error)
    if code in (errno.ENOENT, errno.ENODEV, errno.ENXIO) or "FileNotFoundError" in text:
        return (
            f"There is no port {name}. Plug the sensor in with a data cable, and choose it again."
        )
    if code in (errno.EBUSY, errno.EAGAIN) or "PermissionError" in text:
        return f"Another program is using {name}. Close it (often the Arduino Serial Monitor)."
    if code in (errno.EACCES, errno.EPERM):
        return (
            f"You have no permission to use {name}. Run: sudo usermod -aG dialout $USER "
            "and then log out and in again."
        )
    return f"{name} cannot be opened as a serial port ({text}). Check the port and the baud rate."
