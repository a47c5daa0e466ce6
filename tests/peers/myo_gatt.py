"""Emulated Myos as real GATT servers on bumble's virtual radio, with a bleak backend to match."""

import asyncio
from contextlib import contextmanager
from types import SimpleNamespace
from unittest.mock import patch
from uuid import UUID

from bleak.backends.characteristic import BleakGATTCharacteristic
from bleak.backends.client import BaseBleakClient
from bleak.backends.scanner import AdvertisementData, BaseBleakScanner
from bleak.backends.service import BleakGATTService, BleakGATTServiceCollection
from bleak.exc import BleakError
from bumble import core, gatt, hci
from bumble.controller import Controller
from bumble.device import Device, Peer
from bumble.host import Host
from bumble.link import LocalLink
from bumble.transport.common import AsyncPipeSink

from tests.peers.myo import BATTERY, BURST_S, CONTROL, SERVICES, Firmware, background_loop

UUID_LIST = core.AdvertisingData.COMPLETE_LIST_OF_128_BIT_SERVICE_CLASS_UUIDS


def _text(uuid):
    return str(UUID(bytes=uuid.to_bytes(force_128=True)[::-1]))


def _device(link, address):
    controller = Controller(address, link=link)
    return Device(address=hci.Address(address), host=Host(controller, AsyncPipeSink(controller)))


class GattBand(Firmware):
    async def power_on(self, link):
        self._device, self._characteristics = _device(link, self.address), {}
        value = gatt.CharacteristicValue(
            read=lambda _: bytes([self.battery_percent]), write=lambda _, data: self.command(data)
        )
        for service, members in SERVICES.items():
            for uuid, flags in members.items():
                properties = gatt.Characteristic.Properties.from_string(",".join(flags).upper())
                self._characteristics[uuid] = gatt.Characteristic(
                    uuid, properties, "READABLE,WRITEABLE", value
                )
            own = [self._characteristics[uuid] for uuid in members]
            self._device.add_service(gatt.Service(service, own))
        self._device.on("connection", self._on_connection)
        await self._device.power_on()

    async def serve(self):
        advert = bytes(core.AdvertisingData([(UUID_LIST, bytes(core.UUID(CONTROL)))]))
        while not asyncio.current_task().cancelling():  # bumble can swallow a cancellation
            await asyncio.sleep(BURST_S)
            if self.connected and not self.in_reach:
                await self._connection.disconnect()
            elif self.in_reach and not self.connected and not self._device.is_advertising:
                await self._device.start_advertising(
                    advertising_data=advert,
                    advertising_interval_min=20,
                    advertising_interval_max=20,
                )
            for uuid, value in self.packets():
                await self._device.notify_subscribers(self._characteristics[uuid], value)

    async def announce_battery(self, percent):
        self.battery_percent = percent
        await self._device.notify_subscribers(self._characteristics[BATTERY])

    def _on_connection(self, connection):
        self.connected, self._connection = True, connection
        connection.on("disconnection", lambda _: self.disconnected())


class _Backend:
    """bleak runs on the driver's event loop, and bumble on its own."""

    radio = None

    def _ask(self, coroutine):
        self._loop = asyncio.get_running_loop()
        return asyncio.wrap_future(self.radio.start(coroutine))

    def _relay(self, callback):
        return lambda value: (
            self._loop.is_closed() or self._loop.call_soon_threadsafe(callback, value)
        )


class _Scanner(_Backend, BaseBleakScanner):
    def __init__(self, detection_callback, service_uuids, *_, **__):
        super().__init__(detection_callback, service_uuids)
        self._listener = self._relay(self._seen)

    async def start(self):
        await self._ask(self.radio.central.start_scanning(active=False))
        self.radio.central.on("advertisement", self._listener)

    async def stop(self):
        self.radio.central.remove_listener("advertisement", self._listener)
        await self._ask(self.radio.central.stop_scanning())

    def _seen(self, advert):
        uuids = [_text(uuid) for uuid in advert.data.get(UUID_LIST) or []]
        if self.is_allowed_uuid(uuids):
            address = advert.address.to_string(False)
            data = AdvertisementData(None, {}, {}, uuids, None, advert.rssi, ())
            device = self.create_or_update_device(address, address, None, None, data)
            self.call_detection_callbacks(device, data)


class _Adapter:
    @classmethod
    async def get(cls, **_):
        return cls()

    async def get_connected_devices(self, _):
        return []


class _Client(_Backend, BaseBleakClient):
    mtu_size, is_connected = 23, False
    pair = unpair = stop_notify = read_gatt_descriptor = write_gatt_descriptor = None

    async def connect(self, pair, **_):
        self._connection = await self._ask(self.radio.central.connect(hci.Address(self.address)))
        self._connection.on("disconnection", self._relay(self._dropped))
        self.is_connected, self.services = True, BleakGATTServiceCollection()
        for found in await self._ask(Peer(self._connection).discover_services()):
            service = BleakGATTService(found, found.handle, _text(found.uuid))
            self.services.add_service(service)
            for own in await self._ask(found.discover_characteristics()):
                self.services.add_characteristic(
                    BleakGATTCharacteristic(own, own.handle, _text(own.uuid), [], int, service)
                )

    async def disconnect(self):
        if self.is_connected:
            await self._ask(self._connection.disconnect())

    async def read_gatt_char(self, characteristic, **_):
        return bytearray(await self._request(characteristic.obj.read_value))

    async def write_gatt_char(self, characteristic, data, response):
        await self._request(characteristic.obj.write_value, bytes(data), response)

    async def start_notify(self, characteristic, callback, **_):
        await self._request(characteristic.obj.subscribe, self._relay(callback))

    async def _request(self, method, *arguments):
        if not self.is_connected:
            raise BleakError("Not connected")
        return await self._ask(method(*arguments))

    def _dropped(self, _):
        self.is_connected = False
        self._disconnected_callback()


@contextmanager
def gatt_myos(count):
    """Within this, bleak reaches only the emulated `bands`. `start` runs their coroutines."""

    async def power_on():
        link = LocalLink()
        radio.central = _device(link, "F0:00:00:00:00:F0")
        await radio.central.power_on()
        for band in radio.bands:
            await band.power_on(link)
            start(band.serve())

    backends = {
        f"get_platform_{role}_backend_type": lambda backend=backend: (backend, "bumble")
        for role, backend in {"scanner": _Scanner, "client": _Client, "adapter": _Adapter}.items()
    }
    with background_loop() as start, patch.multiple("bleak", **backends):
        radio = SimpleNamespace(start=start, bands=[GattBand(number) for number in range(count)])
        start(power_on()).result()
        with patch.object(_Backend, "radio", radio):
            yield radio
