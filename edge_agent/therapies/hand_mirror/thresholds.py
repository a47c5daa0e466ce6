"""The method of Cisnal et al. 2021, doi:10.1109/ACCESS.2021.3118281."""

from typing import Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from edge_agent.signals.conditioning import Conditioner
from edge_agent.signals.filters import CausalFilter, notch
from edge_agent.therapies.base import Reading
from edge_agent.therapies.hand_mirror.amplitude import CLOSE, OPEN, REST, STEP_S, Floats, MovingMean
from rehab_protocol.base import Count, Model
from rehab_protocol.devices import SensorInfo

NOTCH_Q = 20
RMS_S = 0.05
MARGIN = 0.1
# The paper gives its FIR filters' bands and ripples but no taps. These short ones meet them.
HIGHPASS_S, HIGHPASS_BETA = 0.24, 6.5
LOWPASS_S = 0.38
SETTLE_S = HIGHPASS_S + RMS_S + LOWPASS_S


def highpass_taps(rate_hz: float) -> Floats:
    """80 dB down at 0.01 Hz, and flat within 0.1 dB from 10 Hz."""
    half = round(HIGHPASS_S * rate_hz / 2)
    window = np.kaiser(2 * half + 1, HIGHPASS_BETA)
    taps: Floats = -window / window.sum()
    taps[half] += 1
    return taps


def lowpass_taps() -> Floats:
    """At 50 Hz: flat within 4 dB up to 1 Hz, and 10 dB down from 2 Hz."""
    count = round(LOWPASS_S / STEP_S)
    return np.full(count, 1 / count)


class _Fir:
    def __init__(self, taps: Floats, channels: int) -> None:
        self._taps, self._past = taps[::-1].copy(), np.zeros((len(taps) - 1, channels))

    def process(self, rows: Floats) -> Floats:
        joined, size = np.concatenate([self._past, rows]), len(self._taps)
        self._past = joined[len(rows) :]
        return np.array([self._taps @ joined[n : n + size] for n in range(len(rows))])


class Rectifier:
    """Figure 4: notch, high-pass, RMS and low-pass. An envelope skips the first two."""

    def __init__(self, sensor: SensorInfo) -> None:
        channels, rate_hz, mains_hz = len(sensor.channels), sensor.rate_hz, sensor.mains_hz or 50
        self._bands: list[CausalFilter | _Fir] = []
        if sensor.signal == "raw":
            if mains_hz <= rate_hz / 2:
                section = notch(mains_hz, mains_hz / NOTCH_Q, rate_hz)
                self._bands.append(CausalFilter([section], channels))
            self._bands.append(_Fir(highpass_taps(rate_hz), channels))
        self._mean = MovingMean(RMS_S, rate_hz)
        self._lowpass = _Fir(lowpass_taps(), channels)
        # Told that it has an envelope, a conditioner only fills the gaps.
        self._gapless = Conditioner(sensor.model_copy(update={"signal": "envelope"}))
        self._offset: Floats | None = None

    def process(self, samples: NDArray[np.float32]) -> list[Floats]:
        """The rectified EMG, a row every 20 ms. A gap repeats the last sample."""
        if not len(samples):
            return []
        values = self._gapless.process(samples)
        if self._bands:  # taking the first reading off spares the filters a step at start-up
            self._offset = values[0].copy() if self._offset is None else self._offset
            values -= self._offset
        for band in self._bands:
            values = band.process(values)
        powers = self._mean.process(values * values)
        return list(self._lowpass.process(np.sqrt(powers))) if powers else []


class Muscle(Model):
    channel: Count
    mvc: float = Field(gt=0)
    threshold: float

    @classmethod
    def measure(cls, channel: int, rectified: Floats) -> Self:
        """Equations 1 to 3."""
        mvc = float(rectified[:, channel].max())
        least = float(rectified[:, channel].min())
        return cls(channel=channel, mvc=mvc, threshold=least / mvc + MARGIN)


def recognise(extensor: float, flexor: float, epsilon: float, mu: float) -> int:
    """Equations 4 to 9."""
    a, b, c = extensor > epsilon, flexor > mu, extensor > flexor
    if a and (not b or c):
        return OPEN
    return CLOSE if b and (not a or not c) else REST


class ThresholdDecoder:
    """`efforts` are the extensor's and the flexor's normalised EMG."""

    def __init__(self, extensor: Muscle, flexor: Muscle, sensor: SensorInfo) -> None:
        self.gesture = REST
        self.efforts = (0.0, 0.0)
        self.blind = False
        self._extensor, self._flexor = extensor, flexor
        self._rectifier = Rectifier(sensor)

    def update(self, reading: Reading, confidence: float) -> None:
        """The published logic has no use for `confidence`."""
        extensor, flexor = self._extensor, self._flexor
        self.blind = not {extensor.channel, flexor.channel}.issubset(reading.channels)
        for row in self._rectifier.process(reading.raw):
            self.efforts = (
                float(row[extensor.channel]) / extensor.mvc,
                float(row[flexor.channel]) / flexor.mvc,
            )
            self.gesture = recognise(*self.efforts, extensor.threshold, flexor.threshold)
