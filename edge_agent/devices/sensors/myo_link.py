"""Keeps Myo bands connected and streaming, on a thread of their own."""

import asyncio
import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from functools import partial

from bleak import BleakClient
from bleak.backends.device import BLEDevice
from bleak.exc import BleakError

from edge_agent.devices.sensors.myo_radio import WAKE, explain, find, myo_uuid, unavailable
from edge_agent.devices.sensors.myo_stream import BandStream
from edge_agent.errors import DeviceError

COMMAND = myo_uuid(0x0401)
EMG = tuple(myo_uuid(short) for short in (0x0105, 0x0205, 0x0305, 0x0405))
BATTERY = "2a19"

# All that is ever sent. Deep sleep is left out: only a USB cable would wake the band from it.
STAY_AWAKE, SLEEP_WHEN_STILL = b"\x09\x01\x01", b"\x09\x01\x00"
EMG_ON, EMG_OFF = b"\x01\x03\x02\x00\x00", b"\x01\x03\x00\x00\x00"  # on: mains-filtered, 200 Hz
VIBRATE = b"\x03\x01\x01"

SEARCH_S = 2.0  # at a time, so that a missing band cannot keep the other from reconnecting
CONNECT_S = 15.0
RETRY_S = 0.25
STALL_S = 2.0  # connected but silent for this long: connect afresh
REQUEST_S = 2.0


class Band:
    def __init__(self, address: str, stream: BandStream) -> None:
        self.streaming = False
        self.battery_percent: int | None = None
        self.problem: Exception = DeviceError(f"The Myo {address} was not found. {WAKE}")
        self._address, self._stream = address, stream
        self._heard_s = 0.0
        self._buzz = False
        self._attention = asyncio.Event()

    def buzz(self) -> None:
        self._buzz = self.streaming  # a buzz kept for after reconnection would mean nothing
        self._attention.set()

    async def keep_connected(self, radio: asyncio.Lock) -> None:
        while not _cancelled():
            try:
                async with radio:
                    device = await find(self._address, SEARCH_S)
                if device:
                    await self._attend(device, radio)
            except asyncio.CancelledError:
                if _cancelled():  # otherwise the stack gave up a request of its own
                    raise
            except Exception as error:  # each system's Bluetooth stack has errors of its own
                self.problem = error
            await asyncio.sleep(RETRY_S)

    async def _attend(self, device: BLEDevice, radio: asyncio.Lock) -> None:
        client = BleakClient(device, lambda _: self._attention.set(), timeout=CONNECT_S)
        self.problem = DeviceError(f"The Myo {self._address} was found but sends nothing. {WAKE}")
        try:
            async with radio, asyncio.timeout(CONNECT_S):  # BlueZ connects to one band at a time
                await client.connect()
                await self._start(client)
            self._heard_s, self._buzz = time.perf_counter(), False
            while client.is_connected and not _cancelled():
                if time.perf_counter() - self._heard_s > STALL_S:
                    return
                with suppress(TimeoutError):
                    async with asyncio.timeout(STALL_S / 4):
                        await self._attention.wait()
                self._attention.clear()
                if self._buzz:
                    self._buzz = False
                    with suppress(BleakError, OSError):  # not worth the signal
                        await _send(client, VIBRATE)
        finally:
            with suppress(Exception):
                await _send(client, SLEEP_WHEN_STILL, EMG_OFF)
            with suppress(Exception):
                async with asyncio.timeout(REQUEST_S):
                    await client.disconnect()
            self.streaming = False

    async def _start(self, client: BleakClient) -> None:
        await _send(client, EMG_OFF)  # a connection taken over may still be streaming
        if not all(map(client.services.get_characteristic, EMG)):
            raise DeviceError(
                f"The Myo {self._address} offers no raw EMG. Update its firmware with Myo Connect."
            )
        with suppress(BleakError):
            self._on_battery(None, await client.read_gatt_char(BATTERY))
            await client.start_notify(BATTERY, self._on_battery)
        self._stream.restart()
        for slot, uuid in enumerate(EMG):
            await client.start_notify(uuid, partial(self._on_emg, slot))
        await _send(client, STAY_AWAKE, EMG_ON)

    def _on_emg(self, slot: int, _: object, packet: bytearray) -> None:
        self._heard_s = time.perf_counter()
        self._stream.put(self._heard_s, slot, bytes(packet))
        self.streaming = True

    def _on_battery(self, _: object, value: bytearray) -> None:
        if value and value[0] <= 100:
            self.battery_percent = value[0]


def _cancelled() -> bool:
    """Holds even where the stack swallowed the cancellation, or raised an error in its place."""
    task = asyncio.current_task()
    return task is not None and task.cancelling() > 0


async def _send(client: BleakClient, *commands: bytes) -> None:
    async with asyncio.timeout(REQUEST_S):
        for command in commands:
            await client.write_gatt_char(COMMAND, command, response=True)


class Links:
    def __init__(self, streams: Mapping[str, BandStream]) -> None:
        self.bands = [Band(address, stream) for address, stream in streams.items()]
        self._loop = asyncio.new_event_loop()
        self._closing = asyncio.Event()
        self._thread = threading.Thread(target=self._run, name="myo", daemon=True)

    def open(self, timeout_s: float) -> None:
        """Returns once every band has sent samples."""
        self._thread.start()
        deadline_s = time.monotonic() + timeout_s * len(self.bands)
        while waiting := [band.problem for band in self.bands if not band.streaming]:
            if time.monotonic() > deadline_s or unavailable(waiting[0]):
                self.close()
                raise explain(waiting[0]) from waiting[0]
            time.sleep(0.02)

    def buzz(self) -> None:
        with suppress(RuntimeError):  # closed
            for band in self.bands:
                self._loop.call_soon_threadsafe(band.buzz)

    def close(self) -> None:
        with suppress(RuntimeError):  # closed already
            self._loop.call_soon_threadsafe(self._closing.set)
        self._thread.join(3 * REQUEST_S)

    def _run(self) -> None:
        with asyncio.Runner(loop_factory=lambda: self._loop) as runner:
            runner.run(self._serve())

    async def _serve(self) -> None:
        radio = asyncio.Lock()
        async with asyncio.TaskGroup() as group:
            tasks = [group.create_task(band.keep_connected(radio)) for band in self.bands]
            await self._closing.wait()
            for task in tasks:
                task.cancel()
