"""The two-link arm on the table. Points, velocities and forces are complex numbers."""

import cmath
import math
from collections.abc import Sequence

from rehab_protocol.therapies.base import Side
from rehab_protocol.therapies.reach_trigger import LINK_M, SHOULDER_M

LEAST_AREA_M2 = 0.1 * LINK_M**2  # with a nearly straight elbow, torques say little about force


def dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag


def hand_m(angle_deg: Sequence[float], side: Side) -> complex:
    return _sided(SHOULDER_M + _levers_m(angle_deg)[0], side)


def torques_nm(force_n: complex, angle_deg: Sequence[float], side: Side) -> tuple[float, float]:
    """The Jacobian's transpose."""
    whole, forearm = _levers_m(angle_deg)
    force_n = _sided(force_n, side)
    return dot(1j * whole, force_n), dot(1j * forearm, force_n)


def force_n(torque_nm: Sequence[float], angle_deg: Sequence[float], side: Side) -> complex:
    """The inverse of `torques_nm`."""
    whole, forearm = _levers_m(angle_deg)
    area_m2 = max(dot(1j * whole, forearm), LEAST_AREA_M2)
    return _sided((torque_nm[0] * forearm - torque_nm[1] * whole) / area_m2, side)


def _levers_m(angle_deg: Sequence[float]) -> tuple[complex, complex]:
    """To the right hand from its shoulder and from its elbow."""
    shoulder, elbow = map(math.radians, angle_deg)
    forearm = cmath.rect(LINK_M, shoulder + elbow)
    return cmath.rect(LINK_M, shoulder) + forearm, forearm


def _sided(vector: complex, side: Side) -> complex:
    return vector if side == "right" else -vector.conjugate()
