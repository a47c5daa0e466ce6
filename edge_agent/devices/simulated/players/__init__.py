"""How the simulated patient does each therapy: a module named after it, with a `PLAYER`."""

import importlib
import math
import random
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rehab_protocol.frames import Frame
from rehab_protocol.therapies import find_therapy

WANDER_S = 0.7


@dataclass(frozen=True)
class PatientProfile:
    strength: float = 0.6
    """The greatest EMG, as a share of a sound muscle's."""
    reaction_s: float = 0.28
    unsteadiness: float = 0.1
    """How far effort wanders, as a share of itself."""
    endurance_s: float = 240.0
    """At full effort, strength would fall to a third in this time."""


class Controls(NamedTuple):
    """From the person at the station page."""

    effort: float = 0.0
    aim: tuple[float, float] = (0.0, 0.0)
    autopilot: bool = False


class Player:
    """This one only lies relaxed. A therapy's own player overrides what it needs."""

    muscles: tuple[str, ...] = tuple(f"EMG {number}" for number in range(1, 9))
    """The sensor's channels, where this therapy is the session's first to use them."""
    rate_hz = 200.0

    def __init__(self, profile: PatientProfile, channels: int, seed: int) -> None:
        self.profile, self.channels = profile, channels
        self.rng = random.Random(seed)
        self._wander = 0.0

    def react(self, frame: Frame, dt_s: float) -> None:
        """Sees a frame, one reaction time late. The autopilot knows only what is on the screen."""

    def efforts(self, controls: Controls, dt_s: float) -> NDArray[np.float64]:
        """Each channel's intended activity, from 0 to about 1."""
        return np.zeros(self.channels)

    def push(
        self, angle_deg: Mapping[str, float], activation: NDArray[np.float64], dt_s: float
    ) -> Mapping[str, float]:
        """Torques on the simulated device, by joint, given each channel's true activation."""
        return {}

    def unsteadily(self, intent: float, dt_s: float) -> float:
        keep = math.exp(-dt_s / WANDER_S)
        self._wander = keep * self._wander + math.sqrt(1 - keep**2) * self.rng.gauss(0, 1)
        return min(max(intent * (1 + self.profile.unsteadiness * self._wander), 0.0), 1.0)


def player_for(therapy: str) -> type[Player]:
    player: type[Player] = importlib.import_module(
        f"{__name__}.{find_therapy(therapy).module}"
    ).PLAYER
    return player
