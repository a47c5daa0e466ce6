"""Judges each channel from its last fraction of a second."""

import math

import numpy as np
from numpy.typing import NDArray

from rehab_protocol.devices import SensorInfo
from rehab_protocol.frames import Quality

CHECK_EVERY_S = 0.04
WINDOW_S = 0.2  # with the line above, a dead channel is found within 240 ms
SILENCE_S = 0.25  # Bluetooth delivers in bursts, so a shorter silence is normal
TRUST_AFTER_S = 1.0
LEVEL_S = 0.1
MISSING_SHARE = 0.5
RAIL_SHARE = 0.9  # a hard effort touches the rails too, but only in passing
HUM_POWER_RATIO = 30.0  # of the raw signal over what is left once mains is notched out

FAULTS: frozenset[Quality] = frozenset({"missing", "flat", "clipping"})


def _all(quality: Quality, channels: int) -> tuple[Quality, ...]:
    return (quality,) * channels


class QualityMonitor:
    """`trusted` holds the channels that have been free of faults for a second."""

    def __init__(self, info: SensorInfo) -> None:
        channels = len(info.channels)
        self.quality: tuple[Quality, ...] = _all("waiting", channels)
        self.level: tuple[float, ...] = (0.0,) * channels
        self.trusted = frozenset(range(channels))
        self.last_fault: Quality = "missing"
        self._info = info
        self._size = round(WINDOW_S * info.rate_hz)
        self._raw: NDArray[np.float64] = np.empty((0, channels))
        self._clean: NDArray[np.float64] = np.empty((0, channels))
        self._arrived: list[tuple[NDArray[np.float32], NDArray[np.float64]]] = []
        self._silent_s = 0.0
        self._unchecked_s = 0.0
        self._sound_s = [math.inf] * channels
        self._floor: NDArray[np.float64] | None = None

    def update(self, raw: NDArray[np.float32], clean: NDArray[np.float64], dt_s: float) -> None:
        if len(raw):
            self._arrived.append((raw, clean))
            self._silent_s = 0.0
        else:
            self._silent_s += dt_s
        self._unchecked_s += dt_s
        if self._unchecked_s >= CHECK_EVERY_S - 1e-6:
            self._check(self._unchecked_s)
            self._unchecked_s = 0.0

    def _check(self, elapsed_s: float) -> None:
        if self._arrived:
            raw, clean = zip(*self._arrived, strict=True)
            self._raw = np.concatenate([self._raw, *raw])[-self._size :]
            self._clean = np.concatenate([self._clean, *clean])[-self._size :]
            self._arrived.clear()
        if self._silent_s >= SILENCE_S:
            self.quality = _all("missing", len(self.quality))
            self.level = (0.0,) * len(self.level)
        elif len(self._raw) == self._size:
            self.quality = self._judge()
            recent = self._clean[-round(LEVEL_S * self._info.rate_hz) :]
            self.level = tuple(np.abs(recent).mean(axis=0).tolist())
        for channel, quality in enumerate(self.quality):
            self._sound_s[channel] += elapsed_s
            if quality in FAULTS:
                self._sound_s[channel] = 0.0
                self.last_fault = quality
        self.trusted = frozenset(i for i, s in enumerate(self._sound_s) if s >= TRUST_AFTER_S)

    def _judge(self) -> tuple[Quality, ...]:
        finite = np.isfinite(self._raw)
        low = np.where(finite, self._raw, np.inf).min(axis=0)
        high = np.where(finite, self._raw, -np.inf).max(axis=0)
        missing = finite.mean(axis=0) <= 1 - MISSING_SHARE
        flat = low == high
        clipping = hum = np.zeros_like(flat)
        if self._info.signal == "envelope":
            # A relaxed muscle can hold a coarse envelope at one value: the one it began at.
            self._floor = low if self._floor is None else self._floor
            flat &= low != self._floor
        else:
            power = np.where(finite, self._raw, 0.0).var(axis=0)
            hum = finite.all(axis=0) & (power > HUM_POWER_RATIO * self._clean.var(axis=0))
        if self._info.rails:
            railed = self._raw >= self._info.rails[1]
            if self._info.signal == "raw":
                railed |= self._raw <= self._info.rails[0]
            clipping = railed.mean(axis=0) >= RAIL_SHARE
        return tuple(
            "missing" if m else "clipping" if c else "flat" if f else "hum" if h else "good"
            for m, c, f, h in zip(missing, clipping, flat, hum, strict=True)
        )
