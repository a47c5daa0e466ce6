"""A simulated patient wearing an eight-channel band: effort in, raw EMG out."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from edge_agent.devices.autopilot import Autopilot
from rehab_protocol.devices import SensorHealth, SensorInfo
from rehab_protocol.frames import Frame

RAILS = (-128.0, 127.0)
REST_COUNTS = 1.6
FULL_EFFORT_COUNTS = 45.0
ACTIVATION_S, RELAXATION_S = 0.04, 0.07
RECOVERY_S = 90.0


@dataclass(frozen=True)
class PatientProfile:
    strength: float = 0.6
    """The greatest EMG, as a share of a sound muscle's."""
    reaction_s: float = 0.28
    unsteadiness: float = 0.1
    """How far effort wanders, as a share of itself."""
    endurance_s: float = 240.0
    """At full effort, strength would fall to a third in this time."""


class SimulatedPatient:
    """Follows `effort` (0 to 1), or the autopilot while that is on."""

    def __init__(
        self,
        profile: PatientProfile | None = None,
        seed: int = 0,
        autopilot: bool = False,
        channels: int = 8,
        rate_hz: float = 200.0,
    ) -> None:
        self.effort = 0.0
        self.autopilot = autopilot
        self.freshness = 1.0
        self.buzzes = 0
        self._profile = profile or PatientProfile()
        self._pilot = Autopilot(self._profile.reaction_s, self._profile.unsteadiness, seed)
        self._rng = np.random.default_rng(seed)
        # The middle of the band lies over the muscle's belly and picks up the most.
        self._pickup = np.hanning(channels + 4)[2:-2] * self._rng.uniform(0.85, 1.15, channels)
        self._offset = self._rng.uniform(-2, 2, channels)
        self._hum = self._rng.uniform(0.3, 1.5, channels)
        self._activation = 0.0
        self._sent = 0
        self._info = SensorInfo(
            name="Simulated patient",
            source="simulated",
            channels=tuple(f"EMG {number + 1}" for number in range(channels)),
            rate_hz=rate_hz,
            unit="counts",
            rails=RAILS,
            mains_hz=50,
        )

    def open(self) -> SensorInfo:
        return self._info

    def read(self, now_s: float) -> NDArray[np.float32]:
        rate_hz = self._info.rate_hz
        due = math.floor(now_s * rate_hz + 1e-6)
        first, self._sent = max(self._sent, due - round(rate_hz)), max(due, self._sent)
        count = self._sent - first
        amplitude = self._contract(count / rate_hz) * FULL_EFFORT_COUNTS * self._pickup
        emg = self._rng.standard_normal((count, len(amplitude))) * np.hypot(amplitude, REST_COUNTS)
        mains = np.sin((first + np.arange(count)) * (2 * math.pi * 50.03 / rate_hz))
        emg += self._offset + mains[:, None] * self._hum
        return np.minimum(np.maximum(emg.round(), RAILS[0]), RAILS[1]).astype(np.float32)

    def health(self) -> SensorHealth:
        return SensorHealth()

    def buzz(self) -> None:
        self.buzzes += 1

    def observe(self, frame: Frame) -> None:
        self._pilot.observe(frame)

    def close(self) -> None:
        """There is nothing to disconnect."""

    def _contract(self, dt_s: float) -> float:
        effort = self._pilot.effort if self.autopilot else self.effort
        lag_s = ACTIVATION_S if effort > self._activation else RELAXATION_S
        self._activation += (effort - self._activation) * (1 - math.exp(-dt_s / lag_s))
        tiring = self._activation * self.freshness / self._profile.endurance_s
        self.freshness += dt_s * ((1 - self.freshness) / RECOVERY_S - tiring)
        return self._activation * self.freshness * self._profile.strength
