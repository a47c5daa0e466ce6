"""The robot's help: its path, its impedance, and how firm it is in each direction."""

import math

from edge_agent.games.reach_arm import dot
from rehab_protocol.therapies.reach_trigger import TARGETS, Reach, ReachTriggerSettings

MASS_KG = 4.0
DAMPING_N_S_M = 40.0  # above a tense arm's stiffness times the loop's delay, which keeps it stable
LEAST_N_M = 20.0
SOFTENING, FIRMING_PER_S = 0.4, 0.5  # of the stiffness's logarithm
NEIGHBOUR_SHARE = 0.5


class Path:
    """A straight minimum-jerk movement."""

    def __init__(self, start_m: complex, end_m: complex, duration_s: float) -> None:
        self.start_m, self.end_m, self.duration_s = start_m, end_m, duration_s
        self.elapsed_s = 0.0
        self._length_m = abs(end_m - start_m)
        self.along = (end_m - start_m) / self._length_m if self._length_m else 1j

    @property
    def point_m(self) -> complex:
        t = min(self.elapsed_s / self.duration_s, 1.0)
        return self.start_m + (self.end_m - self.start_m) * t**3 * (10 - 15 * t + 6 * t * t)

    def stretch_m(self, hand_m: complex) -> complex:
        """Of the spring. Its anchor slides along with a hand that is ahead, as far as the end."""
        due_m = dot(self.point_m - self.start_m, self.along)
        own_m = min(dot(hand_m - self.start_m, self.along), self._length_m)
        return self.start_m + self.along * max(due_m, own_m) - hand_m


class Mass:
    """The virtual mass and damper at the hand."""

    def __init__(self, at_m: complex = 0j) -> None:
        self.at_m, self.velocity_m_s = at_m, 0j

    def push(self, force_n: complex, dt_s: float) -> None:
        momentum = MASS_KG * self.velocity_m_s + force_n * dt_s
        self.velocity_m_s = momentum / (MASS_KG + DAMPING_N_S_M * dt_s)
        self.at_m += self.velocity_m_s * dt_s


class Stiffness:
    """Our rule, not the paper's: softer where the patient works, firmer where they are late."""

    def __init__(self) -> None:
        self._factors = [1.0] * len(TARGETS)

    def toward(self, target: int, settings: ReachTriggerSettings) -> float:
        if settings.assistance != "adaptive":
            return settings.stiffness_n_m if settings.assistance == "fixed" else 0.0
        return _bounded(settings.stiffness_n_m * self._factors[target], settings)

    def learn(self, reach: Reach, settings: ReachTriggerSettings) -> None:
        if settings.assistance != "adaptive" or reach.own_share is None:
            return
        late_s = max(reach.move_s - settings.move_s, 0.0) if reach.trigger != "none" else 0.0
        step = FIRMING_PER_S * late_s - SOFTENING * reach.own_share
        for offset, share in ((-1, NEIGHBOUR_SHARE), (0, 1.0), (1, NEIGHBOUR_SHARE)):
            target = (reach.target + offset) % len(TARGETS)
            wanted_n_m = self.toward(target, settings) * math.exp(share * step)
            self._factors[target] = _bounded(wanted_n_m, settings) / settings.stiffness_n_m


def _bounded(stiffness_n_m: float, settings: ReachTriggerSettings) -> float:
    return min(max(stiffness_n_m, LEAST_N_M), settings.max_stiffness_n_m)
