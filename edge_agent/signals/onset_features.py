"""What the default onset detector looks at, and what that looks like at rest."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from edge_agent.signals.filters import CausalFilter, highpass
from rehab_protocol.devices import SensorInfo

Array = NDArray[np.float64]

BIN_S = 0.005
BLOCK_S = 0.25  # rest is judged in stretches of this length
BAND_HZ = 55.0  # a heartbeat has almost no power above this, a muscle much of its own
SMOOTH_S = 0.015  # of an envelope, which may be as rough as a rectified signal
ACTIVE_POWER = 2.4  # over the quiet blocks' power; twice the amplitude is 4
OVER_USUAL, OVER_LOUD = 2.6, 1.8  # the threshold, over the median and the loudest tenth of rest
SPIKE_SHARE = 0.36  # of the loudest bins: single motor units make real rest spiky
ACTIVE_SD, THRESHOLD_SD = 3.0, 3.6  # activity and threshold in an envelope
LEAST_SD_SHARE = 0.01  # of an envelope's level, for one so coarse that it stands still


class Rest(NamedTuple):
    """One channel's feature at rest, and the value above which it counts toward an onset."""

    level: float
    threshold: float


class Features:
    """Bins of 5 ms: a raw signal's power above the heartbeat's band, or a smoothed envelope."""

    def __init__(self, info: SensorInfo) -> None:
        channels = len(info.channels)
        self.size = max(round(BIN_S * info.rate_hz), 1)
        self.bin_s = self.size / info.rate_hz
        self.per_block = round(BLOCK_S / self.bin_s)
        self._raw = info.signal == "raw"
        keep = math.exp(-1 / (SMOOTH_S * info.rate_hz))
        band = [highpass(min(BAND_HZ, info.rate_hz / 5), info.rate_hz)] * 2
        self._filter = CausalFilter(band if self._raw else [(1 - keep, 0, 0, -keep, 0)], channels)
        self._first: Array | None = None
        self._spare: Array = np.empty((0, 2 * channels))

    def process(self, conditioned: Array) -> tuple[Array, Array]:
        """A row for each bin completed: the feature, and a raw signal's whole power."""
        channels = conditioned.shape[1]
        if self._raw:
            rows = np.concatenate((self._filter.process(conditioned), conditioned), axis=1) ** 2
        else:
            if self._first is None and len(conditioned):
                self._first = conditioned[0].copy()
            first = 0.0 if self._first is None else self._first
            smooth = self._filter.process(conditioned - first) + first
            rows = np.concatenate((smooth, np.zeros(smooth.shape)), axis=1)
        if self.size > 1:
            rows = np.concatenate((self._spare, rows))
            whole = len(rows) // self.size * self.size
            self._spare = rows[whole:]
            rows = rows[:whole].reshape(-1, self.size, 2 * channels).sum(axis=1) / self.size
        return rows[:, :channels], rows[:, channels:]


def quiet_blocks(blocks: Array, raw: bool) -> NDArray[np.bool_]:
    """Which of one channel's blocks, a row of bins each, are rest. A fifth of them must be."""
    means = blocks.mean(axis=1)
    quiet: NDArray[np.bool_] = means <= np.quantile(means, 0.2)
    for _ in range(2):  # the quietest fifth is quieter than rest as a whole
        level = np.median(means[quiet])
        limit = ACTIVE_POWER * level if raw else level + ACTIVE_SD * _spread(blocks[quiet])
        quiet = means <= limit
    inside = quiet.copy()  # the block beside a burst holds some of it
    inside[1:] &= quiet[:-1]
    inside[:-1] &= quiet[1:]
    return inside if 3 * inside.sum() >= quiet.sum() else quiet


def rest_of(blocks: Array, raw: bool) -> Rest:
    """From blocks that are all rest."""
    means = np.sort(blocks.mean(axis=1))
    level = float(means[len(means) // 2])
    if raw:
        loud = float(means[int(0.9 * len(means))])
        spike = float(np.sort(blocks, axis=None)[int(0.99 * blocks.size)])
        return Rest(level, max(OVER_USUAL * level, OVER_LOUD * loud, SPIKE_SHARE * spike))
    return Rest(level, level + THRESHOLD_SD * _spread(blocks))


def _spread(blocks: Array) -> float:
    return max(float(blocks.std()), LEAST_SD_SHARE * abs(float(blocks.mean())))
