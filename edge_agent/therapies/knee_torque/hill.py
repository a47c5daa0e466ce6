"""Equations 1 to 5 of Peng et al. 2016. The last axis of an array follows `MUSCLES`.

Maximal forces, fibre lengths, their reference angles and top speed are those of the vasti,
hamstrings and gastrocnemius of Geyer and Herr 2010, doi:10.1109/TNSRE.2010.2047592.
"""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

PULL = np.array([-1.0, 1.0, 1.0])  # flexion is positive
MAX_FORCE_N = np.array([6000.0, 3000.0, 1500.0])
MODEL_WEIGHT_KG = 80.0  # of the person whom those forces describe
FIBRE_M = np.array([0.08, 0.10, 0.05])
OPTIMAL_RAD = np.radians([55.0, 0.0, 15.0])
FIBRE_SHARE = 0.7  # of a change in length; pennation takes the rest
MAX_FIBRES_PER_S = 12.0
SHAPE = 0.41  # gives equation 2 the width at half force of Geyer and Herr's curve
ARMS_M = np.array([0.025, 0.020, 0.007])  # the means of Peng's Table I


def force_length(length: Floats) -> Floats:
    return np.exp(-(((length - 1) / SHAPE) ** 2))


def force_velocity(velocity: Floats) -> Floats:
    """Lengthening is positive. Past its top speed a muscle is slack, and does not push."""
    return np.maximum(0.54 * np.arctan(5.69 * velocity + 0.51) + 0.745, 0.0)


def capacity_n(angle_deg: Floats, speed_deg_s: Floats, arms_m: Floats) -> Floats:
    """Each muscle's force at full activation, a row for each angle."""
    stretch_per_rad = -FIBRE_SHARE * PULL * arms_m / FIBRE_M
    length = 1 + stretch_per_rad * (np.radians(angle_deg)[:, None] - OPTIMAL_RAD)
    velocity = stretch_per_rad / MAX_FIBRES_PER_S * np.radians(speed_deg_s)[:, None]
    return np.asarray(MAX_FORCE_N * force_length(length) * force_velocity(velocity))


def gravity_nm(angle_deg: Floats, weight_kg: float, shank_m: float) -> Floats:
    """With the thigh level, the shank lies the angle of flexion below the horizontal."""
    return 0.02 * weight_kg * 9.8 * shank_m * np.cos(np.radians(angle_deg))
