"""One reach outward: when it is triggered, and its measurements."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from edge_agent.games.reach_arm import dot
from edge_agent.games.reach_assist import Mass
from rehab_protocol.therapies.reach_trigger import Reach, ReachTriggerSettings, Trigger, direction

SPEED_SHARE, PEAK_OVER_MEAN = 0.1, 1.875  # equation 7: a tenth of a minimum-jerk path's top speed
RADIUS_M = 0.012  # of a target
SAMPLE_S = 0.02
SPARC_HZ, SPARC_FLOOR, SPARC_POINTS = 10.0, 0.05, 2048
LEAST_SPEED_M_S = 0.005


@dataclass
class Hand:
    """What is known of the hand in this tick."""

    at_m: complex = 0j
    velocity_m_s: complex = 0j
    patient_n: complex | None = None
    """None without force sensing."""
    assist_n: complex = 0j


def speed_threshold_m_s(distance_m: float, move_s: float) -> float:
    return SPEED_SHARE * PEAK_OVER_MEAN * distance_m / move_s


def spectral_arc_length(speeds_m_s: Sequence[float]) -> float | None:
    """SPARC (Balasubramanian et al. 2015), of speeds that are `SAMPLE_S` apart."""
    if max(speeds_m_s, default=0.0) < LEAST_SPEED_M_S:
        return None
    spectrum = np.abs(np.fft.rfft(speeds_m_s, SPARC_POINTS))
    spectrum = spectrum[: round(SPARC_HZ * SAMPLE_S * SPARC_POINTS)] / spectrum[0]
    spectrum = spectrum[: np.flatnonzero(spectrum >= SPARC_FLOOR)[-1] + 1]
    return -float(np.hypot(1 / (len(spectrum) - 1), np.diff(spectrum)).sum())


class Attempt:
    """`stale` are the channels that must relax before they can trigger it."""

    def __init__(self, target: int, distance_m: float, stale: Sequence[int]) -> None:
        self.target, self.end_m = target, distance_m * direction(target)
        self.trigger: Trigger | None = None
        self.stale = set(stale)
        self._along = direction(target)
        self._time_s = self._sampled_s = 0.0
        self._muscle: int | None = None
        self._muscle_s: float | None = None
        self._speed_s: float | None = None
        self._trigger_s: float | None = None
        self._unaided = Mass()
        self._own_j = self._robot_j = 0.0
        self._samples: list[tuple[float, float, float]] = []

    def step(
        self, dt_s: float, hand: Hand, active: Sequence[int], settings: ReachTriggerSettings
    ) -> None:
        """`active` holds the active channels among those that count for this target."""
        self._time_s += dt_s
        self.stale.intersection_update(active)
        if self._muscle is None and (fresh := [c for c in active if c not in self.stale]):
            self._muscle, self._muscle_s = fresh[0], self._time_s
        threshold_m_s = speed_threshold_m_s(abs(self.end_m), settings.move_s)
        if self._speed_s is None and self._own_speed_m_s(dt_s, hand, settings) > threshold_m_s:
            self._speed_s = self._time_s
        if self.trigger is None:
            self.trigger = self._fired(settings, sensed=hand.patient_n is not None)
            self._trigger_s = self._time_s if self.trigger else None
        if self.trigger or self._speed_s is not None:
            self._measure(dt_s, hand)

    def short_m(self, hand: Hand) -> float:
        return max(abs(hand.at_m - self.end_m) - RADIUS_M, 0.0)

    def result(self, hand: Hand, stiffness_n_m: float) -> Reach:
        speeds, errors_m, forces_n = np.array(self._samples or [(0.0, 0.0, 0.0)]).T
        muscle_s, speed_s, work_j = self._muscle_s, self._speed_s, self._own_j + self._robot_j
        own_share = self._own_j / work_j if work_j else 0.0
        return Reach(
            target=self.target,
            trigger=self.trigger or "none",
            trigger_s=_rounded(self._trigger_s),
            muscle=self._muscle,
            muscle_s=_rounded(muscle_s),
            lead_s=_rounded(speed_s - muscle_s if speed_s and muscle_s else None),
            reached=not self.short_m(hand),
            move_s=round(self._time_s - (self._trigger_s or self._speed_s or 0.0), 3),
            stiffness_n_m=round(stiffness_n_m, 1) if self.trigger else 0.0,
            assist_n=round(forces_n.mean(), 2),
            own_share=_rounded(None if hand.patient_n is None else own_share),
            path_error_mm=round(1000 * errors_m.mean(), 1),
            short_mm=round(1000 * self.short_m(hand), 1),
            smoothness=_rounded(spectral_arc_length(speeds.tolist())),
        )

    def _own_speed_m_s(self, dt_s: float, hand: Hand, settings: ReachTriggerSettings) -> float:
        """Once the robot pulls, this is the speed that the patient's force alone would give.

        Only its part toward the target counts then, because a limp arm drags the other way.
        """
        if hand.patient_n is None:
            return 0.0
        if self.trigger and settings.assistance != "off":
            self._unaided.push(hand.patient_n, dt_s)
            return dot(self._unaided.velocity_m_s, self._along)
        velocity_m_s = self._unaided.velocity_m_s = hand.velocity_m_s
        total = settings.speed_measure == "total"
        return abs(velocity_m_s) if total else dot(velocity_m_s, self._along)

    def _fired(self, settings: ReachTriggerSettings, sensed: bool) -> Trigger | None:
        if self._muscle is not None and (settings.trigger != "speed" or not sensed):
            return "muscle"
        if self._speed_s is not None and settings.trigger != "muscle":
            return "speed"
        return "timeout" if settings.auto_start and self._time_s >= settings.wait_s else None

    def _measure(self, dt_s: float, hand: Hand) -> None:
        forward_m = max(dot(hand.velocity_m_s, self._along), 0.0) * dt_s
        self._own_j += max(dot(hand.patient_n or 0j, self._along), 0.0) * forward_m
        self._robot_j += max(dot(hand.assist_n, self._along), 0.0) * forward_m
        self._sampled_s += dt_s
        if self._sampled_s >= SAMPLE_S - 1e-9:
            self._sampled_s -= SAMPLE_S
            aside_m = abs(dot(hand.at_m, 1j * self._along))
            self._samples.append((abs(hand.velocity_m_s), aside_m, abs(hand.assist_n)))


def _rounded(value: float | None) -> float | None:
    return None if value is None else round(value, 3)
