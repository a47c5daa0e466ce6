"""The Thalmic Myo: one band, or two joined around the thigh."""

import time
from itertools import combinations
from typing import TYPE_CHECKING, Annotated, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, StringConstraints, model_validator

from edge_agent.devices.config import Found, SensorConfig
from edge_agent.devices.sensors.myo_stream import CHANNELS, RATE_HZ, Aligner, BandStream
from rehab_protocol.devices import SensorHealth, SensorInfo
from rehab_protocol.frames import Frame

if TYPE_CHECKING:
    from edge_agent.devices.sensors.myo_link import Links

Address = Annotated[
    str, StringConstraints(strip_whitespace=True, to_upper=True, min_length=1, max_length=64)
]


class MyoConfig(SensorConfig):
    kind: Literal["myo"] = "myo"
    addresses: tuple[Address, ...] = Field(min_length=1, max_length=2)
    """Bluetooth addresses (on macOS, UUIDs). The first band has channels 1 to 8."""
    channels: tuple[int, ...] | None = Field(None, min_length=1)
    """The channels to use, counted from 1. All of them if left out."""
    connect_timeout_s: float = Field(15.0, gt=0, le=120)
    """How long opening waits for each band."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        bands = len(self.addresses)
        if len(set(self.addresses)) < bands:
            raise ValueError("addresses names the same band twice")
        if self.channels:
            if not all(1 <= number <= bands * CHANNELS for number in self.channels):
                raise ValueError(f"channels must lie between 1 and {bands * CHANNELS}")
            if len(set(self.channels)) < len(self.channels):
                raise ValueError("channels names the same channel twice")
            if len({(number - 1) // CHANNELS for number in self.channels}) < bands:
                raise ValueError("channels uses only one band: list only that band's address")
        return self

    def make(self, mains_hz: Literal[50, 60] | None) -> "Myo":
        return Myo(self, mains_hz)


class Myo:
    def __init__(self, config: MyoConfig, mains_hz: Literal[50, 60] | None) -> None:
        numbers = config.channels or range(1, len(config.addresses) * CHANNELS + 1)
        self._config = config
        self._columns = np.array(numbers) - 1
        self._streams = [BandStream() for _ in config.addresses]
        self._aligner = Aligner(self._streams)
        self._links: Links | None = None
        self._info = SensorInfo(
            name="Myo" if len(config.addresses) == 1 else "Myo thigh band",
            source="device",
            channels=tuple(f"EMG {number}" for number in numbers),
            rate_hz=RATE_HZ,
            unit="counts",
            rails=(-128, 127),
            mains_hz=mains_hz,
        )

    def open(self) -> SensorInfo:
        from edge_agent.devices.sensors.myo_link import Links

        self._links = Links(dict(zip(self._config.addresses, self._streams, strict=True)))
        self._links.open(self._config.connect_timeout_s)
        return self._info

    def read(self, now_s: float) -> NDArray[np.float32]:
        return self._aligner.take(time.perf_counter())[:, self._columns]

    def health(self) -> SensorHealth:
        bands = self._links.bands if self._links else []
        levels = [band.battery_percent for band in bands if band.battery_percent is not None]
        return SensorHealth(
            connected=bool(bands) and all(band.streaming for band in bands),
            battery_percent=min(levels, default=None),
            lost_samples=sum(stream.lost_samples for stream in self._streams),
        )

    def buzz(self) -> None:
        if self._links:
            self._links.buzz()

    def observe(self, frame: Frame) -> None:
        """A real patient watches the screen."""

    def close(self) -> None:
        if self._links:
            self._links.close()


def scan(timeout_s: float) -> list[Found]:
    """Each band in reach, then each pair as a thigh band. Blocks. No band is a DeviceError."""
    from edge_agent.devices.sensors.myo_radio import discover

    names = discover(timeout_s)
    addresses = sorted(names)  # so that a pair keeps its channel numbers from scan to scan
    return [Found(names[one], one, MyoConfig(addresses=(one,))) for one in addresses] + [
        Found("Myo thigh band (two bands)", " and ".join(pair), MyoConfig(addresses=pair))
        for pair in combinations(addresses, 2)
    ]
