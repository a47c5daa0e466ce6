"""Causal linear filters that are cheap on the few samples of one control tick."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Section = tuple[float, float, float, float, float]
"""A second-order section: b0, b1, b2, a1, a2, with a0 = 1."""

_MAX_BLOCK = 32  # samples; a block's cost grows with its square


def highpass(cutoff_hz: float, rate_hz: float) -> Section:
    """A second-order Butterworth high-pass."""
    k = math.tan(math.pi * cutoff_hz / rate_hz)
    gain = 1 / (1 + math.sqrt(2) * k + k * k)
    return gain, -2 * gain, gain, 2 * (k * k - 1) * gain, (1 - math.sqrt(2) * k + k * k) * gain


def lowpass(cutoff_hz: float, rate_hz: float) -> Section:
    """A second-order Butterworth low-pass, which has the poles of the high-pass."""
    *_, a1, a2 = highpass(cutoff_hz, rate_hz)
    gain = (1 + a1 + a2) / 4
    return gain, 2 * gain, gain, a1, a2


def notch(centre_hz: float, width_hz: float, rate_hz: float) -> Section:
    """A notch whose half-power points are `width_hz` apart."""
    if rate_hz / 2 - centre_hz < width_hz / 20:
        # On Nyquist the usual form has a pole on the unit circle, and one zero is enough.
        gain = 1 / (1 + math.tan(math.pi * width_hz / 2 / rate_hz))
        return gain, gain, 0, 2 * gain - 1, 0
    gain = 1 / (1 + math.tan(math.pi * width_hz / rate_hz))
    middle = -2 * gain * math.cos(2 * math.pi * centre_hz / rate_hz)
    return gain, middle, gain, middle, 2 * gain - 1


class CausalFilter:
    """A cascade of sections on every channel, starting from rest. Samples must be finite.

    A block's outputs and next state are linear in its inputs and present state, so each block
    length has one matrix, and filtering is one product however many sections there are.
    """

    def __init__(self, sections: Sequence[Section], channels: int) -> None:
        self._state = np.zeros((2 * len(sections), channels))
        self._matrices = _block_matrices(sections)

    def process(self, samples: NDArray[np.float64]) -> NDArray[np.float64]:
        """Filters the next `[n, channels]` samples."""
        filtered = np.empty(samples.shape)
        order = len(self._state)
        for start in range(0, len(samples), _MAX_BLOCK):
            block = samples[start : start + _MAX_BLOCK]
            result = self._matrices[len(block)].dot(np.concatenate((self._state, block)))
            self._state = result[:order]
            filtered[start : start + _MAX_BLOCK] = result[order:]
        return filtered


def _block_matrices(sections: Sequence[Section]) -> dict[int, NDArray[np.float64]]:
    """Runs transposed direct form II on unit vectors: (state, inputs) to (state, outputs)."""
    order = 2 * len(sections)
    rows = np.eye(order + _MAX_BLOCK)
    matrices = {}
    for index in range(_MAX_BLOCK):
        value = rows[order + index]
        for number, (b0, b1, b2, a1, a2) in enumerate(sections):
            output = b0 * value + rows[2 * number]
            rows[2 * number] = b1 * value - a1 * output + rows[2 * number + 1]
            rows[2 * number + 1] = b2 * value - a2 * output
            value = output
        rows[order + index] = value
        size = order + index + 1
        matrices[index + 1] = rows[:size, :size].copy()
    return matrices
