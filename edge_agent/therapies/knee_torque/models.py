"""The two torque models, as plain data.

Both read windows: `[n, len(LAGS), 4]`, the three activations and the knee angle, now and earlier.
"""

from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import Field

from edge_agent.therapies.knee_torque import hill
from edge_agent.therapies.knee_torque.hill import Floats
from rehab_protocol.base import Model

ROW_HZ = 100
LAGS = np.array([0, 3, 6, 10, 15, 21])  # in rows
SPAN_DEG = 110.0
MUSCLE_KNOTS, ANGLE_KNOTS = 4, 9
MUSCLE_TERMS, ANGLE_TERMS = 3 * len(LAGS) * MUSCLE_KNOTS, len(LAGS) * ANGLE_KNOTS
_TRAVEL_DEG = 20.0 + 2 * LAGS[1:]  # about the farthest that a walking knee goes in each lag

Gain = Annotated[float, Field(ge=0, le=1e6)]
Arm = Annotated[float, Field(gt=0, le=0.1)]


class Estimate(NamedTuple):
    forces_n: Floats
    muscle_nm: Floats
    """Zero while the muscles are at rest. Only this part may move the knee."""
    angle_nm: Floats

    @property
    def torque_nm(self) -> Floats:
        return self.muscle_nm + self.angle_nm


class PaperModel(Model):
    method: Literal["paper"] = "paper"
    format: Literal[1] = 1
    arms_m: tuple[Arm, Arm, Arm]
    """The paper's U."""
    gains: tuple[Gain, Gain, Gain]
    """Its K."""
    weight_kg: float = Field(gt=0, le=1000)
    shank_m: float = Field(gt=0, le=1)

    def estimate(self, windows: Floats) -> Estimate:
        arms_m = np.array(self.arms_m)
        forces_n = windows[:, 0, :3] * capacity_n(windows, arms_m)
        gravity_nm = hill.gravity_nm(windows[:, 0, 3], self.weight_kg, self.shank_m)
        return Estimate(forces_n, forces_n @ (hill.PULL * arms_m * self.gains), gravity_nm)


class DelayModel(Model):
    """Equation 1 with gains that depend on delay and angle, and a fitted term for gravity's."""

    method: Literal["default"] = "default"
    format: Literal[1] = 1
    muscle_weights: tuple[Gain, ...] = Field(min_length=MUSCLE_TERMS, max_length=MUSCLE_TERMS)
    """By muscle, lag and knot. None is negative, so no muscle can pull the wrong way."""
    angle_weights_nm: tuple[Annotated[float, Field(ge=-1e6, le=1e6)], ...] = Field(
        min_length=ANGLE_TERMS, max_length=ANGLE_TERMS
    )

    def estimate(self, windows: Floats) -> Estimate:
        by_muscle = np.array(self.muscle_weights).reshape(3, -1)
        forces_n = np.einsum("nmk,mk->nm", force_terms_n(windows), by_muscle)
        muscle_nm = forces_n @ (hill.PULL * hill.ARMS_M)
        return Estimate(forces_n, muscle_nm, angle_terms(windows) @ self.angle_weights_nm)


TorqueModel = Annotated[PaperModel | DelayModel, Field(discriminator="method")]


def windows_of(rows: Floats) -> Floats:
    """Before the first row, everything is taken to have been as it is there."""
    return np.asarray(rows[np.maximum(np.arange(len(rows))[:, None] - LAGS, 0)])


def capacity_n(windows: Floats, arms_m: Floats) -> Floats:
    angle_deg = windows[:, 0, 3]
    return hill.capacity_n(angle_deg, (angle_deg - windows[:, 1, 3]) * (ROW_HZ / LAGS[1]), arms_m)


def force_terms_n(windows: Floats) -> Floats:
    """`[n, muscle, lag and knot]`."""
    delayed_n = windows[:, :, :3].transpose(0, 2, 1) * capacity_n(windows, hill.ARMS_M)[:, :, None]
    terms = delayed_n[..., None] * _nearness(windows, MUSCLE_KNOTS)[:, None, None]
    return terms.reshape(len(windows), 3, -1)


def angle_terms(windows: Floats) -> Floats:
    """At each knot: a constant, and the knee's travel over each lag."""
    motion = np.ones((len(windows), len(LAGS), 1))
    motion[:, 1:, 0] = np.tanh((windows[:, :1, 3] - windows[:, 1:, 3]) / _TRAVEL_DEG)
    return (motion * _nearness(windows, ANGLE_KNOTS)[:, None]).reshape(len(windows), -1)


def _nearness(windows: Floats, knots: int) -> Floats:
    """The weights that interpolate between evenly spaced angles."""
    place = np.minimum(np.maximum(windows[:, :1, 3], 0), SPAN_DEG) * ((knots - 1) / SPAN_DEG)
    return np.asarray(np.maximum(1 - np.abs(place - np.arange(knots)), 0.0))
