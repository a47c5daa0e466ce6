"""The position loop over a velocity-controlled drive."""

import math
from typing import Literal

from edge_agent.safety.gate import Servo

GAIN_PER_S = 8.5  # a plain PD loop trails its target by nearly 1/gain: the 110 ms of Lyu et al.
DERIVATIVE_GAIN = 0.1
DERIVATIVE_FILTER_S = 0.02


class PlainPD:
    """The published controller: velocity from the position error and its rate of change."""

    def __init__(self) -> None:
        self._smooth_error_deg = 0.0

    def velocity_deg_s(
        self, target_deg: float, target_deg_s: float, angle_deg: float, dt_s: float
    ) -> float:
        error_deg = target_deg - angle_deg
        error_deg_s = (error_deg - self._smooth_error_deg) / (DERIVATIVE_FILTER_S + dt_s)
        self._smooth_error_deg += error_deg_s * dt_s
        return GAIN_PER_S * error_deg + DERIVATIVE_GAIN * error_deg_s


class FeedforwardPD:
    """The same PD loop, plus the target's own velocity.

    The loop compares the joint with where the target was one drive delay ago, which is where
    feedforward alone would have put it. It thus corrects only real errors, and does not overshoot.
    """

    def __init__(self, delay_s: float) -> None:
        self._delay_s = delay_s
        self._trail_deg = 0.0
        self._pd = PlainPD()

    def velocity_deg_s(
        self, target_deg: float, target_deg_s: float, angle_deg: float, dt_s: float
    ) -> float:
        blend = 1 - math.exp(-2 * dt_s / self._delay_s) if self._delay_s else 1.0
        self._trail_deg += blend * (target_deg_s * self._delay_s - self._trail_deg)
        expected_deg = target_deg - self._trail_deg
        return target_deg_s + self._pd.velocity_deg_s(expected_deg, 0.0, angle_deg, dt_s)


def make_servo(name: Literal["default", "pd"], delay_s: float) -> Servo:
    return PlainPD() if name == "pd" else FeedforwardPD(delay_s)
