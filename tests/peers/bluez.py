"""Emulated Myos behind a mock BlueZ on a private D-Bus, for bleak's unchanged Linux backend."""

import asyncio
import shutil
import subprocess
import sys
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

from tests.peers.myo import BATTERY, BURST_S, SERVICES, Firmware, background_loop

if sys.platform == "linux":
    from dbus_fast import Message, MessageType, Variant
    from dbus_fast.aio import MessageBus

ADAPTER_PATH = "/org/bluez/hci0"
ADAPTER, DEVICE, SERVICE, CHARACTERISTIC = (
    f"org.bluez.{name}1" for name in ("Adapter", "Device", "GattService", "GattCharacteristic")
)
SIGNATURES = {bool: "b", int: "n", bytes: "ay", list: "as", str: "s"}
CONFIG = """<busconfig><listen>unix:path={socket}</listen><auth>EXTERNAL</auth>
<policy context="default"><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>
{rule}</policy></busconfig>"""


@contextmanager
def private_bus(deny_bluez=False):
    """Gives the environment in which a new, empty D-Bus stands in for the system's."""
    if sys.platform != "linux" or not shutil.which("dbus-daemon"):
        pytest.skip("needs Linux and dbus-daemon")
    with tempfile.TemporaryDirectory() as folder:
        config = Path(folder, "bus.conf")
        rule = '<deny send_destination="org.bluez"/>' if deny_bluez else ""
        config.write_text(CONFIG.format(socket=Path(folder, "bus"), rule=rule))
        command = ["dbus-daemon", f"--config-file={config}", "--nofork", "--print-address"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as daemon:
            try:
                address = daemon.stdout.readline().strip()
                assert address, "dbus-daemon did not start"  # empty would mean the system's bus
                yield {"DBUS_SYSTEM_BUS_ADDRESS": address}
            finally:
                daemon.terminate()


def _variants(properties):
    return {key: Variant(SIGNATURES[type(value)], value) for key, value in properties.items()}


class EmulatedMyoBus:
    """Merge `env` into the environment of whatever should find the bands at `addresses`.

    `adapter` is "on", "off", "absent" or "denied".
    """

    def __init__(self, bands=1, adapter="on"):
        self.bands = [Firmware(number) for number in range(bands)]
        self.addresses = [band.address for band in self.bands]
        self._adapter = adapter
        self._paths = {b: f"{ADAPTER_PATH}/dev_{b.address.replace(':', '_')}" for b in self.bands}
        self._objects, self._characteristics, self._notifying = {}, {}, set()
        self._scanners = set()
        if adapter != "absent":
            self._objects[ADAPTER_PATH] = (
                ADAPTER,
                {"Powered": adapter != "off", "Roles": ["central"]},
            )
            for band in self.bands:
                self._add(band)

    def __enter__(self):
        with ExitStack() as stack:
            self.env = stack.enter_context(private_bus(deny_bluez=self._adapter == "denied"))
            self._start = stack.enter_context(background_loop())
            self._start(self._connect()).result()
            self._start(self._serve())
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *_):
        self._stack.close()

    @property
    def effort(self):
        return self.bands[0].patient.effort

    @effort.setter
    def effort(self, effort):
        for band in self.bands:
            band.patient.effort = effort

    @property
    def vibrations(self):
        """How many, over all bands."""
        return sum(band.vibrations for band in self.bands)

    def drop(self, band=None, stay_away=False):
        """Breaks one band's link, or all. With `stay_away`, nothing reconnects until `restore`."""

        async def cut():
            for each in self.bands if band is None else [self.bands[band]]:
                each.in_reach = not stay_away
                self._link(each, False)

        self._start(cut()).result()

    def restore(self):
        for band in self.bands:
            band.in_reach = True

    def _add(self, band):
        path = self._paths[band]
        names = {"Address": band.address, "Name": "Myo", "Alias": "Myo", "UUIDs": list(SERVICES)}
        state = {"Adapter": ADAPTER_PATH, "Connected": False, "ServicesResolved": False}
        self._objects[path] = DEVICE, names | state
        for uuid, characteristics in SERVICES.items():
            service = f"{path}/service{len(self._objects):04x}"
            self._objects[service] = SERVICE, {"UUID": uuid, "Device": path}
            for uuid, flags in characteristics.items():
                own = self._characteristics[band, uuid] = f"{service}/char{len(self._objects):04x}"
                self._objects[own] = (
                    CHARACTERISTIC,
                    {"UUID": uuid, "Service": service, "Flags": flags},
                )

    async def _connect(self):
        self._bus = await MessageBus(self.env["DBUS_SYSTEM_BUS_ADDRESS"]).connect()
        self._bus.add_message_handler(self._answer)
        await self._bus.request_name("org.bluez")

    async def _serve(self):
        try:
            while True:
                await asyncio.sleep(BURST_S)
                for band in self.bands:
                    if self._scanners and band.in_reach and not band.connected:
                        self._change(self._paths[band], RSSI=-50)
                    for uuid, value in band.packets():
                        if (path := self._characteristics[band, uuid]) in self._notifying:
                            self._change(path, Value=value)
                            await self._written  # a backlog must not overrun the socket
        finally:
            self._bus.disconnect()

    def _change(self, path, **changes):
        interface, properties = self._objects[path]
        properties.update(changes)
        signal = "org.freedesktop.DBus.Properties", "PropertiesChanged", "sa{sv}as"
        body = [interface, _variants(changes), []]
        self._written = self._bus.send(Message.new_signal(path, *signal, body))

    def _link(self, band, up):
        band.connected = up
        if not up:
            band.disconnected()
            self._notifying -= {p for p in self._notifying if p.startswith(self._paths[band])}
        self._change(self._paths[band], Connected=up, ServicesResolved=up)

    def _answer(self, call):
        if call.message_type != MessageType.METHOD_CALL:
            return None
        band = next((b for b, path in self._paths.items() if call.path.startswith(path)), None)
        match call.member:
            case "GetManagedObjects":
                tree = {p: {name: _variants(own)} for p, (name, own) in self._objects.items()}
                return Message.new_method_return(call, "a{oa{sa{sv}}}", [tree])
            case "SetDiscoveryFilter":
                pass
            case "StartDiscovery" if call.sender not in self._scanners:
                self._scanners.add(call.sender)
            case "StopDiscovery":
                self._scanners.discard(call.sender)
            case "Connect" | "Disconnect" if band.in_reach:
                self._link(band, call.member == "Connect")
            case "ReadValue" if (
                band.connected and call.path == self._characteristics[band, BATTERY]
            ):
                return Message.new_method_return(call, "ay", [bytes([band.battery_percent])])
            case "WriteValue" if band.connected:
                band.command(call.body[0])
            case "StartNotify" if band.connected:
                self._notifying.add(call.path)
            case _:
                return Message.new_error(call, "org.bluez.Error.Failed", f"{call.member} failed")
        return Message.new_method_return(call)
