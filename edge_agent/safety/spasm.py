"""A heuristic for muscle activity that the patient does not intend. It is no diagnosis."""

import math

import numpy as np
from numpy.typing import NDArray

from edge_agent.safety.watch import Persistence
from rehab_protocol.therapies.base import EmgSettings

BIN_S = 0.02
CHECK_EVERY_S = 0.1
RECENT_S = 0.4
RHYTHM_S = 1.2
CLONUS_HZ = np.arange(4.0, 8.26, 0.25)  # ordinary tremor in a hard effort begins near 9 Hz
CLONUS_SHARE = 0.5  # of the activity's variance that one frequency must explain
CLONUS_DEPTH = 0.55  # its amplitude over the mean activity: the muscle quietens between beats
COCONTRACTION_S = 0.8
CALM_S = 1.0


class SpasmGuard:
    """`reason` stays set until the muscle has been calm for a second."""

    def __init__(self, settings: EmgSettings, rate_hz: float) -> None:
        self.settings = settings
        self.reason: str | None = None
        self._size = max(round(BIN_S * rate_hz), 1)
        self._bin_s = self._size / rate_hz
        time_s = np.arange(round(RHYTHM_S / self._bin_s)) * self._bin_s
        self._waves = np.exp(2j * math.pi * np.outer(CLONUS_HZ, time_s)) * 2 / len(time_s)
        self._bins = np.zeros((len(time_s), 2))
        self._spare: NDArray[np.float64] = np.empty((0, 2))
        self._tight_s = 0.0
        self._opposed, self._calm = Persistence(COCONTRACTION_S), Persistence(CALM_S)

    def update(self, activity: NDArray[np.float64]) -> None:
        """Takes a row for each sample, about every `CHECK_EVERY_S`.

        The columns are the working muscle's and the antagonist's rectified EMG, scaled so that 0
        is rest and 1 is the working muscle's calibrated maximum.
        """
        rows = np.concatenate([self._spare, activity])
        whole = len(rows) // self._size
        self._spare = rows[whole * self._size :]
        fresh = rows[: whole * self._size].reshape(whole, self._size, 2).mean(axis=1)
        self._bins = np.concatenate([self._bins, fresh])[whole:]
        sign = self._sign(whole * self._bin_s)
        if sign and self.settings.spasm_guard:
            self.reason = self.reason or sign
        if self._calm(not (sign and self.settings.spasm_guard), whole * self._bin_s):
            self.reason = None

    def _sign(self, dt_s: float) -> str | None:
        settings = self.settings
        working, opposing = self._bins[-round(RECENT_S / self._bin_s) :].mean(axis=0)
        # A moment's dip does not end a spasm, so the time drains rather than starting over.
        self._tight_s += dt_s if working >= settings.spasm_level else -4 * dt_s
        self._tight_s = min(max(self._tight_s, 0.0), settings.spasm_s)
        if self._tight_s >= settings.spasm_s:
            return "spasm"
        if self._opposed(min(working, opposing) >= settings.cocontraction_level, dt_s):
            return "cocontraction"
        activity = self._bins[:, 0]
        mean = activity.mean()
        swing = np.abs(self._waves @ (activity - mean)).max()
        rhythmic = swing**2 / 2 >= CLONUS_SHARE * activity.var() and swing >= CLONUS_DEPTH * mean
        return "clonus" if rhythmic and swing >= settings.clonus_level else None
