"""Reads a sensor that prints lines of numbers, after working out what they are."""

import time
from collections import Counter
from collections.abc import Iterator
from itertools import cycle
from typing import Literal

import numpy as np
import serial
from numpy.typing import NDArray

from edge_agent.devices.sensors.serial_guess import guess_signal, measure_rate_hz, muscle_columns
from edge_agent.devices.sensors.serial_lines import SerialConfig
from edge_agent.devices.sensors.serial_parser import Line, LineParser
from edge_agent.devices.sensors.serial_port import MYO_DONGLE, find_again, identify_usb, open_port
from edge_agent.devices.sensors.threaded import POLL_S, ThreadedSensor, choose_channels
from edge_agent.errors import DeviceError
from rehab_protocol.devices import MIN_RATE_HZ, SensorInfo

# Never 1200, which sends many boards into their bootloader.
BAUDS = (115200, 9600, 57600, 230400, 250000, 500000, 10**6, 38400, 19200, 460800, 921600, 2000000)
FIND_S = 10.0
BOOT_S = 3.0  # opening the port resets an Arduino
NOISE_S = 0.15  # how long to put up with bytes that are not lines before trying the next baud rate
LINES_TO_LOCK = 5
MEASURE_S = 1.5
RATE_TOLERANCE = 0.05
_READ_BYTES = 16384


class SerialSensor(ThreadedSensor):
    def __init__(self, config: SerialConfig, mains_hz: Literal[50, 60] | None) -> None:
        super().__init__(mains_hz)
        self._config = config
        self._port = serial.Serial()

    def _start(self) -> SensorInfo:
        config = self._config
        self._usb = identify_usb(config.port)
        if self._usb and (self._usb.vid, self._usb.pid) == MYO_DONGLE:
            raise DeviceError(
                f"{config.port} is a Myo or Ganglion dongle. Choose a Myo as a Bluetooth sensor, "
                "or set up a Ganglion as a BrainFlow board."
            )
        self._port = open_port(config.port, config.baud or BAUDS[0])
        try:
            self._find_baud()
            rows, measured_hz = self._listen()
        except OSError as error:
            raise DeviceError(
                f"{config.port} stopped answering. Check the cable, and close any other program "
                "that uses the port."
            ) from error
        rate_hz = self._checked_rate_hz(measured_hz)
        if config.channels:
            self._columns = choose_channels(config.channels, self._labels)
        else:
            self._columns = muscle_columns(rows, self._labels)
        if not self._columns:
            raise DeviceError(
                f"The numbers from {config.port} look like a counter or a clock. Have the sketch "
                "print the sensor's reading, or set channels to the column that holds it."
            )
        rows = rows[:, self._columns]
        if self._within_rails(rows).mean() < 0.9:
            raise DeviceError(
                f"{config.port} sends values from {rows.min():g} to {rows.max():g}, beyond its "
                "rails. Set rails to the converter's whole range, or leave them out."
            )
        return self._describe(
            f"Serial sensor on {config.port}",
            [self._labels[column] or f"EMG {column + 1}" for column in self._columns],
            rate_hz,
            source="device",
            signal=config.signal or guess_signal(rows, rate_hz),
            rails=config.rails,
        )

    def _poll(self, seconds: float) -> Iterator[bytes]:
        end_s = time.monotonic() + seconds
        while time.monotonic() < end_s:
            if data := self._port.read(_READ_BYTES):
                yield data
            time.sleep(POLL_S / 2)

    def _find_baud(self) -> None:
        """Changes the rate on the open port, since opening it anew would reset the board."""
        config, end_s = self._config, time.monotonic() + FIND_S
        self._heard_bytes = False
        for baud in cycle([config.baud] if config.baud else BAUDS):
            if (left_s := end_s - time.monotonic()) <= 0:
                break
            try:
                self._port.baudrate = baud
            except Exception:  # an adapter may lack this rate, and each system says so its own way
                time.sleep(NOISE_S)
                continue
            if self._hears_lines(min(BOOT_S, left_s)):
                return
        if not self._heard_bytes:
            raise DeviceError(
                f"{config.port} sends nothing. Check that it is the sensor's port, and that the "
                "board runs a sketch that prints its readings."
            )
        raise DeviceError(
            f"{config.port} sends no lines of numbers at {config.baud or 'any common'} baud. Have "
            f"the sketch print {MIN_RATE_HZ} or more lines a second, one for each sample, and set "
            "baud to its Serial.begin rate."
        )

    def _hears_lines(self, seconds: float) -> bool:
        self._port.read(_READ_BYTES)  # received at the last baud rate
        self._parser = LineParser()
        layouts: Counter[tuple[str, ...]] = Counter()
        size, first_s = 0, None
        for data in self._poll(seconds):
            self._heard_bytes, first_s = True, first_s or time.monotonic()
            size += len(data)
            layouts.update(line.labels for line in self._parser.feed(data))
            if max(layouts.values(), default=0) >= max(LINES_TO_LOCK, self._parser.skipped / 4):
                return True
            if time.monotonic() - first_s > NOISE_S and size > 32 + 128 * layouts.total():
                break
        return False

    def _listen(self) -> tuple[NDArray[np.float64], float]:
        """Settles on the commonest layout of a line. Returns its rows and their rate."""
        batches = [(time.perf_counter(), self._parser.feed(data)) for data in self._poll(MEASURE_S)]
        layouts = Counter(line.labels for _, lines in batches for line in lines)
        self._labels = max(layouts, key=layouts.__getitem__, default=())
        rows: list[tuple[float, ...]] = []
        arrivals = []
        for time_s, lines in batches:
            if fitting := self._fitting(lines):
                rows += fitting
                arrivals.append((time_s, len(rows)))
        self._lost, self._parser.skipped = self._parser.skipped, 0
        # A few lines in one burst are not a fast sensor.
        rate_hz = min(measure_rate_hz(arrivals), 2 * len(rows) / MEASURE_S)
        return np.nan_to_num(np.array(rows)), rate_hz

    def _checked_rate_hz(self, measured_hz: float) -> float:
        stated_hz = self._config.rate_hz
        sends = f"{self._config.port} sends {measured_hz:.0f} samples a second"
        if measured_hz < MIN_RATE_HZ * (1 - RATE_TOLERANCE):  # delay(20) falls just short of 50
            raise DeviceError(
                f"{sends}, and at least {MIN_RATE_HZ} are needed. Shorten the delay in the "
                "sketch, and use Serial.begin(115200)."
            )
        if stated_hz and abs(measured_hz / stated_hz - 1) > RATE_TOLERANCE:
            raise DeviceError(
                f"{sends}, but rate_hz says {stated_hz:g}. Leave rate_hz out, or correct the "
                "sketch: its baud rate may be too low to carry that many lines."
            )
        return max(stated_hz or round(measured_hz, 1), MIN_RATE_HZ)

    def _fitting(self, lines: list[Line]) -> list[tuple[float, ...]]:
        return [line.values for line in lines if line.labels == self._labels]

    def _within_rails(self, rows: NDArray[np.float64]) -> NDArray[np.bool_]:
        """Two lines that ran together give a value that no converter could."""
        low, high = self._config.rails or (-np.inf, np.inf)
        return np.asarray(~((rows < low) | (rows > high)).any(axis=1))

    def _pull(self) -> NDArray[np.float64]:
        lines = self._parser.feed(self._port.read(_READ_BYTES))
        rows = np.array(self._fitting(lines)).reshape(-1, len(self._labels))[:, self._columns]
        if self._config.rails:
            rows = rows[self._within_rails(rows)]
        self._lost += self._parser.skipped + len(lines) - len(rows)
        self._parser.skipped = 0
        return rows

    def _reconnect(self) -> None:
        name = find_again(self._usb) if self._usb else self._config.port
        self._port, self._parser = open_port(name, self._port.baudrate), LineParser()

    def _disconnect(self) -> None:
        self._port.close()
