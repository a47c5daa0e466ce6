"""The default decoder: a linear discriminant on log amplitudes, which holds when unsure."""

import math
from itertools import combinations
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from edge_agent.therapies.base import Reading
from edge_agent.therapies.hand_mirror.amplitude import CLOSE, OPEN, REST, STEP_S, Floats, MovingMean
from rehab_protocol.base import Model
from rehab_protocol.devices import SensorInfo

WINDOWS_S = (0.06, 0.12, 0.2, 0.3)
# Of log amplitude: what a short calibration does not show, but the next minute or sitting will.
CHANNEL_SPREAD, COMMON_SPREAD = 0.12, 0.12
FLOOR_SHARE = 0.6  # of the quiet level, so that a dying channel looks no stranger than rest
LEAST_SEPARATION = 2.0  # in standard deviations
FULL_LEAD = 6.0  # in log likelihood; a smaller lead has to last for several steps
# Letting go of one gesture briefly works the muscles of the other.
REBOUND_S, REBOUND_EVIDENCE = 0.6, 8.0
LEAST_EFFORT = 0.15
RELEASE_SHARE = 0.52  # of the effort held; what a spastic muscle keeps up lies below
MOST_HELD = 1.3  # an effort often begins with a burst, and what follows it is no release
HELD_RISE_S, HELD_FALL_S = 0.8, 2.0
OVER_TONE, TONE_S = 1.8, 0.7

Row = tuple[float, ...]


class Patterns(Model):
    """Each row has a value for every calibrated channel. Triples go rest, open, close."""

    window_s: float = Field(gt=0, le=1)
    zero: Row
    """The amplitude from which logarithms are taken, a little below the resting one."""
    quiet: Row
    """The logarithm of a muscle that has fully let go, which `means` of rest may lie above."""
    means: tuple[Row, Row, Row]
    covariance: tuple[Row, ...]

    @model_validator(mode="after")
    def _usable(self) -> Self:
        rows = (self.quiet, self.covariance, *self.means, *self.covariance)
        if any(len(row) != len(self.zero) for row in rows):
            raise ValueError("every row needs one value for each channel")
        if not self.zero or np.linalg.eigvalsh(self.covariance).min() < 0:
            raise ValueError("the covariance must be positive")
        if np.abs([self.quiet, *self.means]).max() > 100:
            raise ValueError("the logarithms are out of range")
        return self

    @classmethod
    def fit(cls, amplitudes: list[Floats], zero: Floats, quiet: Floats, window_s: float) -> Self:
        """From each gesture's rows."""
        least = FLOOR_SHARE * (quiet - zero)
        logs = [np.log(np.maximum(rows - zero, least)) for rows in amplitudes]
        covariance = sum(np.cov(rows.T) for rows in logs) / len(logs)
        return cls.model_validate(
            {
                "window_s": window_s,
                "zero": zero.tolist(),
                "quiet": np.log(quiet - zero).tolist(),
                "means": [np.median(rows, axis=0).tolist() for rows in logs],
                "covariance": (covariance + 1e-6 * np.eye(len(zero))).tolist(),
            }
        )


class Discriminant:
    """The patterns as seen by some of their channels."""

    def __init__(self, patterns: Patterns, kept: list[int] | None = None) -> None:
        kept = list(range(len(patterns.zero))) if kept is None else kept
        self._zero = np.array(patterns.zero)[kept]
        self._quiet = np.exp(patterns.quiet)[kept]
        self._least = FLOOR_SHARE * self._quiet
        means = np.array(patterns.means)[:, kept]
        covariance = np.array(patterns.covariance)[np.ix_(kept, kept)]
        covariance += CHANNEL_SPREAD**2 * np.eye(len(kept)) + COMMON_SPREAD**2
        self._weights = np.linalg.solve(covariance, means.T).T
        self._bias = -0.5 * (self._weights * means).sum(axis=1)
        self.separation = min(
            math.sqrt(max((self._weights[a] - self._weights[b]) @ (means[a] - means[b]), 0.0))
            for a, b in combinations((REST, OPEN, CLOSE), 2)
        )
        """Between the two gestures that are most alike, in standard deviations."""
        levels = np.exp(means)
        rise = np.maximum(levels - self._quiet, 0.0)
        rise[REST] = 0.0
        weights = rise / levels.max(axis=0) ** 2
        self._to_effort = weights / np.maximum((weights * rise).sum(axis=1, keepdims=True), 1e-9)
        self.unmixing = np.linalg.pinv(self._to_effort @ rise.T)[[OPEN, CLOSE]]
        """Takes out of each gesture's effort what is only the other's crosstalk."""

    def judge(self, amplitudes: Floats) -> tuple[Floats, Floats]:
        """Each gesture's log likelihood, and its effort: 0 at rest and 1 as calibrated."""
        levels = np.maximum(amplitudes - self._zero, self._least)
        scores = np.log(levels) @ self._weights.T + self._bias
        return scores, (levels - self._quiet) @ self._to_effort.T


class PatternDecoder:
    """`efforts` are those of opening and closing."""

    def __init__(self, patterns: Patterns, channels: tuple[int, ...], sensor: SensorInfo) -> None:
        self.gesture = REST
        self.efforts = (0.0, 0.0)
        self._patterns, self._calibrated, self._raw = patterns, channels, sensor.signal == "raw"
        self._mean = MovingMean(patterns.window_s, sensor.rate_hz)
        self._rival, self._evidence, self._changed_s = REST, 0.0, math.inf
        self._held = self._tone = 0.0
        self._use(channels)

    @property
    def blind(self) -> bool:
        """The channels that are left cannot tell the gestures apart."""
        return len(self._used) < 2 or self._discriminant.separation < LEAST_SEPARATION

    def update(self, reading: Reading, confidence: float) -> None:
        if reading.channels != self._used:
            self._use(reading.channels)
        for amplitudes in self._mean.process(np.abs(reading.emg) if self._raw else reading.emg):
            scores, efforts = self._discriminant.judge(amplitudes.take(self._used))
            opening, closing = (self._discriminant.unmixing @ efforts).tolist()
            self.efforts = (max(opening, 0.0), max(closing, 0.0))
            self._decide(scores.tolist(), efforts.tolist(), confidence)

    def _use(self, channels: tuple[int, ...]) -> None:
        self._used = channels
        kept = [self._calibrated.index(channel) for channel in channels]
        self._discriminant = Discriminant(self._patterns, kept)

    def _decide(self, scores: list[float], efforts: list[float], confidence: float) -> None:
        rival, lead = self._challenge(scores, efforts, confidence)
        self._follow(efforts)
        self._changed_s += STEP_S
        if rival != self._rival:
            self._rival, self._evidence = rival, 0.0
        self._evidence = max(self._evidence + min(lead, 1.0), 0.0)
        # The longer the window, the less of each step is news.
        needed = self._patterns.window_s / WINDOWS_S[0]
        if rival != REST and (self.gesture != REST or self._changed_s < REBOUND_S):
            needed += REBOUND_EVIDENCE
        if rival != self.gesture and self._evidence >= needed:
            self.gesture, self._evidence, self._changed_s = rival, 0.0, 0.0

    def _challenge(
        self, scores: list[float], efforts: list[float], confidence: float
    ) -> tuple[int, float]:
        """The likeliest gesture, and the evidence for it in this step. 1 is enough."""
        best = scores.index(max(scores))
        # The bar is high while the last gesture may still linger.
        bar = max(LEAST_EFFORT, RELEASE_SHARE * self._held)
        other = scores[self.gesture] if best == REST else sorted(scores)[1]
        lead = (scores[best] - other - math.log(confidence / (1 - confidence))) / FULL_LEAD
        slack = 1 - efforts[self.gesture] / bar
        if best == REST:
            return REST, max(lead, slack)
        lead = min(lead, efforts[best] / bar - 1)
        return (REST, slack) if lead <= 0 < slack else (best, lead)

    def _follow(self, efforts: list[float]) -> None:
        self._tone += (max(efforts) - self._tone) * STEP_S / TONE_S
        if self.gesture == REST:
            self._held = min(self._held, OVER_TONE * self._tone / RELEASE_SHARE)
            return
        change = min(efforts[self.gesture], MOST_HELD) - self._held
        self._held += change * STEP_S / (HELD_RISE_S if change > 0 else HELD_FALL_S)
