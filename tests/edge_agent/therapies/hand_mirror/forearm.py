"""Made-up forearms, and the therapy's estimates on them."""

from dataclasses import dataclass

import numpy as np

from edge_agent.devices.simulated.exoskeleton import screen_limb
from edge_agent.signals.conditioning import Conditioner
from edge_agent.therapies.base import Reading
from edge_agent.therapies.calibration import Take
from edge_agent.therapies.hand_mirror.therapy import HandMirror
from rehab_protocol.devices import SensorInfo
from rehab_protocol.therapies.base import FINGERS
from rehab_protocol.therapies.hand_mirror import GESTURES, HandMirrorSettings

LESSON = (0, 1, 0, 2, 0, 1, 0, 2, 0)
TRIAL = (0, 2, 0, 1, 2, 0, 1, 0)
CUE_S, REACTION_S = 4, 0.3
PAIR = np.array([[1, 0.15], [0.15, 1]])


def band(turn):
    facing = np.cos((np.arange(8) - turn) * np.pi / 4)
    return 0.1 + np.maximum([facing, -facing], 0)


@dataclass
class Forearm:
    pickup: np.ndarray
    rate_hz: int = 200
    signal: str = "raw"
    unit: float = 1.0
    offset: float = 0.0
    contrast: float = 15.0

    def record(self, cues, seed=0, tone=0.0, gain=1.0):
        """`tone` is the share of an effort that stays, fading over 15 s."""
        rng, rate_hz = np.random.default_rng(seed), self.rate_hz
        labels = np.repeat(cues, CUE_S * rate_hz)
        done = np.roll(labels, round(REACTION_S * rate_hz))
        effort = gain * np.column_stack([done == 1, done == 2])
        time_s = np.arange(len(done))[:, None] / rate_hz
        ended_s = np.maximum.accumulate(np.where(effort > 0, time_s, -np.inf))
        effort = np.maximum(effort, tone * gain * np.exp((ended_s - time_s) / 15))
        level = 1 + self.contrast * effort @ self.pickup
        noise = rng.standard_normal(level.shape)
        samples = level * (noise if self.signal == "raw" else 1 + 0.1 * noise)
        samples = (self.offset + self.unit * samples).astype(np.float32)
        return Take(samples, labels=np.array(GESTURES)[labels])

    def therapy(self, **settings):
        names = tuple(f"EMG {n + 1}" for n in range(self.pickup.shape[1]))
        sensor = SensorInfo(
            name="Forearm",
            source="replayed",
            channels=names,
            rate_hz=self.rate_hz,
            signal=self.signal,
        )
        parsed = HandMirrorSettings(**settings)
        return HandMirror(parsed, parsed.limits(), sensor, screen_limb(FINGERS).info, 0)

    def taught(self, tone=0.0, **settings):
        therapy = self.therapy(**settings)
        therapy.use(therapy.calibrate_from([self.record(LESSON, seed=1, tone=tone)]))
        return therapy


def decode(therapy, take, channels=None):
    """A decision every 40 ms."""
    emg, size = Conditioner(therapy.sensor).process(take.samples), int(therapy.sensor.rate_hz / 25)
    channels = channels or tuple(range(emg.shape[1]))
    decisions = []
    for n in range(0, len(emg), size):
        raw, clean = take.samples[n : n + size], emg[n : n + size]
        therapy.sense(Reading(0.04, raw, clean, channels, (), (), True, None, None, ()))
        decisions.append(GESTURES.index(therapy.gesture))
    return np.array(decisions)


def assert_follows(decisions, cues=TRIAL):
    held = decisions.reshape(len(cues), -1)[:, 23:]  # from 0.9 s after each cue
    assert np.mean(held == np.array(cues)[:, None]) >= 0.98
    assert np.count_nonzero(np.diff(decisions)) <= 1.3 * (len(cues) - 1)
