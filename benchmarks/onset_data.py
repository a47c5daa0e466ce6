"""Synthetic EMG with known onsets, and heartbeat artefacts. Rest has an RMS of 1."""

from collections.abc import Callable

import numpy as np
from scipy import signal

from benchmarks.envelope_data import Array, Emg

CHANNELS = 4
CALIBRATION_S, PERIOD_S, BURST_S = 10.0, 4.0, 1.0
ENVELOPE_HZ = 100


def _bell(time_s: Array, at_s: float, sd_s: float) -> Array:
    return np.exp(-0.5 * ((time_s - at_s) / sd_s) ** 2)


BEATS: dict[str, Callable[[Array, float], Array]] = {
    # Of the time from the beat, and the width of its QRS complex.
    "pqrst": lambda t, w: (
        0.12 * _bell(t, -0.16, 0.025)
        - 0.15 * _bell(t, -w / 3, w / 10)
        + _bell(t, 0, w / 9)
        - 0.3 * _bell(t, w / 3, w / 10)
        + 0.3 * _bell(t, 0.25, 0.045)
    ),
    "biphasic": lambda t, w: np.sin(2 * np.pi * t / w) * (np.abs(t) < w / 2),
    "ricker": lambda t, w: (1 - (8 * t / w) ** 2) * _bell(t, 0, w / 8),
    "triangle": lambda t, w: np.maximum(1 - np.abs(4 * t / w), 0),
}


def rest(seconds: float, rate_hz: int, rng: np.random.Generator) -> Array:
    return rng.standard_normal((round(seconds * rate_hz), CHANNELS))


def bursts(count: int, rate_hz: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """Rest to calibrate on, then bursts of 2 to 4 times its amplitude. Also gives their starts."""
    samples = rest(CALIBRATION_S + count * PERIOD_S, rate_hz, rng)
    starts_s = CALIBRATION_S + PERIOD_S * np.arange(count) + rng.uniform(1.5, 2.0, count)
    starts = np.round(starts_s * rate_hz).astype(int)
    for start in starts:
        burst = samples[start : start + round(BURST_S * rate_hz), rng.integers(CHANNELS)]
        burst *= rng.uniform(2, 4)
    return samples, starts / rate_hz


def heartbeats(
    seconds: float, rate_hz: int, shape: str, size: float, rng: np.random.Generator
) -> Array:
    """A column for each channel, at 50 to 130 beats a minute and 60 to 120 ms wide."""
    time_s = np.arange(round(seconds * rate_hz), dtype=np.float64) / rate_hz
    interval_s, width_s = 60 / rng.uniform(50, 130), rng.uniform(0.06, 0.12)
    beats_s = np.cumsum(interval_s * rng.uniform(0.93, 1.07, int(seconds / interval_s) + 1))
    wave = np.zeros(len(time_s))
    for beat_s in beats_s:
        near = np.abs(time_s - beat_s) < 0.5
        wave[near] += BEATS[shape](time_s[near] - beat_s, width_s)
    return size * np.outer(wave, [1.0, -0.7, 0.4, 0.2])


def as_envelope(samples: Array, rate_hz: int) -> Emg:
    """What a sensor with its own rectifier and 5 Hz low-pass would send."""
    sections = signal.butter(1, 5, fs=rate_hz, output="sos")
    smooth = signal.sosfilt(sections, np.abs(samples) - 0.8, axis=0) + 0.8
    return Emg(smooth[:: rate_hz // ENVELOPE_HZ], ENVELOPE_HZ, kind="envelope")
