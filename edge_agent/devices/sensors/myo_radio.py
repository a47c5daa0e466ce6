"""Finds Myo bands, and says what to do when Bluetooth or a band cannot be had."""

import asyncio
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from bleak import BleakAdapter, BleakScanner
from bleak.backends.device import BLEDevice
from bleak.exc import BleakBluetoothNotAvailableError, BleakDBusError
from bleak.exc import BleakBluetoothNotAvailableReason as Reason

from edge_agent.devices.sensors.serial_port import MYO_DONGLE, usb_ports
from edge_agent.errors import DeviceError

ANSWER_S = 10.0  # for the system's Bluetooth service, beyond the scan itself

WAKE = (
    "Move the band to wake it, or charge it, and keep it near this computer. "
    "Close Myo Connect and any other app that uses it, then try again."
)
_NO_ADAPTER = (
    "This computer has no Bluetooth Low Energy adapter. Plug in one (Bluetooth 4.0 or later)."
)
_OFF = "Bluetooth is off. Turn it on in this computer's settings, and turn flight mode off."
_NO_SERVICE = (
    "The Bluetooth service is not running. Check that this computer has a Bluetooth adapter, "
    "install BlueZ, and start it with: sudo systemctl enable --now bluetooth"
)
_ALLOW = {
    "darwin": "In System Settings, under Privacy & Security, Bluetooth, allow the app that runs "
    "MyoRehab (such as Terminal), then start it again.",
    "win32": "In Settings, under Privacy & security, allow Radios and Other devices. "
    "On a managed computer, ask its administrator.",
    "linux": "Run: sudo usermod -aG bluetooth $USER, then log out and in again.",
}
_DONGLE = (
    " The Myo's own USB dongle is plugged in, but it is not a Bluetooth adapter "
    "and MyoRehab cannot use it. Unplug it."
)


def myo_uuid(short: int) -> str:
    return f"d506{short:04x}-a904-deb9-4748-2c7f4a124842"


CONTROL_SERVICE = myo_uuid(0x0001)


def discover(timeout_s: float) -> dict[str, str]:
    """The name of each band in reach, by address."""

    async def look() -> list[BLEDevice]:
        async with asyncio.timeout(timeout_s + ANSWER_S):
            seen = await BleakScanner.discover(timeout_s, service_uuids=[CONTROL_SERVICE])
            return seen + await _held()

    try:
        with ThreadPoolExecutor(1) as thread:  # the caller's thread may have its own event loop
            bands = thread.submit(asyncio.run, look()).result()
    except Exception as error:  # each system's Bluetooth stack has errors of its own
        raise explain(error) from error
    if not bands:
        raise explain(DeviceError(f"No Myo was found. {WAKE}"))
    return {band.address.upper(): band.name or "Myo" for band in bands}


async def find(address: str, timeout_s: float) -> BLEDevice | None:
    async with asyncio.timeout(timeout_s + ANSWER_S):
        for band in await _held():
            if band.address.upper() == address:
                return band
        return await BleakScanner.find_device_by_address(
            address, timeout_s, service_uuids=[CONTROL_SERVICE]
        )


async def _held() -> list[BLEDevice]:
    """The system can keep a killed program's connection, and that band does not advertise."""
    adapter = await BleakAdapter.get()
    return await adapter.get_connected_devices([CONTROL_SERVICE])


def explain(error: Exception) -> DeviceError:
    dongle = False
    with suppress(DeviceError):  # only a hint, which must not hide the cause
        dongle = any((port.vid, port.pid) == MYO_DONGLE for port in usb_ports())
    other = f"Bluetooth failed ({str(error) or 'no answer'}). Turn it off and on again. {WAKE}"
    message = str(error) if isinstance(error, DeviceError) else unavailable(error) or other
    return DeviceError(message + (_DONGLE if dongle else ""))


def unavailable(error: Exception) -> str | None:
    """The cause and remedy, if Bluetooth itself cannot be used and trying again is of no use."""
    reason = error.reason if isinstance(error, BleakBluetoothNotAvailableError) else Reason.UNKNOWN
    dbus = error.dbus_error.rpartition(".")[2] if isinstance(error, BleakDBusError) else ""
    if reason in (Reason.NO_BLUETOOTH, Reason.NO_BLE_CENTRAL_ROLE):
        return _NO_ADAPTER
    if reason is Reason.POWERED_OFF or dbus == "NotReady":
        return _OFF
    if "DENIED" in reason.name or dbus == "AccessDenied" or isinstance(error, PermissionError):
        return f"MyoRehab may not use Bluetooth. {_ALLOW.get(sys.platform, _ALLOW['linux'])}"
    no_bus = isinstance(error, FileNotFoundError | ConnectionRefusedError)
    if dbus in ("ServiceUnknown", "NameHasNoOwner", "NoSuchUnit") or (
        no_bus and sys.platform == "linux"
    ):
        return _NO_SERVICE
    return None
