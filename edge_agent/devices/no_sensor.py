"""Stands in for the sensor when no exercise of the plan needs one."""

import numpy as np
from numpy.typing import NDArray

from rehab_protocol.devices import MIN_RATE_HZ, SensorHealth, SensorInfo, Source
from rehab_protocol.frames import Frame


class NoSensor:
    def __init__(self, source: Source) -> None:
        self._info = SensorInfo(name="None", source=source, channels=("EMG",), rate_hz=MIN_RATE_HZ)
        self._nothing = np.empty((0, 1), np.float32)

    def open(self) -> SensorInfo:
        return self._info

    def read(self, now_s: float) -> NDArray[np.float32]:
        return self._nothing

    def health(self) -> SensorHealth:
        return SensorHealth()

    def buzz(self) -> None:
        """There is no motor."""

    def observe(self, frame: Frame) -> None:
        """Nobody is simulated."""

    def close(self) -> None:
        """Nothing is open."""
