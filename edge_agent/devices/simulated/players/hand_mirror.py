"""Opens and closes the hand under an armband. A weak patient's muscles let go slowly."""

import math

import numpy as np
from numpy.typing import NDArray

from edge_agent.devices.simulated.players import Controls, PatientProfile, Player
from rehab_protocol.frames import Frame

CROSSTALK = 0.12
EFFORT = 0.8
TONE_S = 6.0
LAPSES_PER_S, LAPSE_S = 0.5, 0.6  # at an unsteadiness of 1


class HandPlayer(Player):
    """At the page, effort closes the hand, or opens it while the aim is upward."""

    def __init__(self, profile: PatientProfile, channels: int, seed: int) -> None:
        super().__init__(profile, channels, seed)
        turned = self.rng.uniform(0, math.tau) if channels > 2 else 0.0
        facing = np.cos(np.arange(channels) * math.tau / channels + turned)
        # Extensors and flexors lie on opposite sides of the forearm.
        self._pickup = CROSSTALK + (1 - CROSSTALK) * np.maximum([facing, -facing], 0)
        self._intent, self._tone = np.zeros(2), np.zeros(2)
        self._tone_share = max(0.6 * (0.6 - profile.strength), 0.0)
        self._lapse_s = 0.0

    def react(self, frame: Frame, dt_s: float) -> None:
        cue = frame.countdown.cue if frame.countdown else None
        if frame.task and not (frame.stop or frame.task.waiting):
            self._lapse_s -= dt_s
            if self.rng.random() < LAPSES_PER_S * self.profile.unsteadiness * dt_s:
                self._lapse_s = LAPSE_S
            cue = getattr(frame.task, "cue", None) if self._lapse_s <= 0 else None
        self._intent = np.array([cue == "open", cue == "close"]) * self.unsteadily(EFFORT, dt_s)

    def efforts(self, controls: Controls, dt_s: float) -> NDArray[np.float64]:
        intent = self._intent
        if not controls.autopilot:
            opening = controls.aim[1] > 0
            intent = controls.effort * np.array([opening, not opening])
        self._tone = np.maximum(self._tone * math.exp(-dt_s / TONE_S), self._tone_share * intent)
        efforts: NDArray[np.float64] = np.maximum(intent, self._tone) @ self._pickup
        return efforts


PLAYER = HandPlayer
