"""Notices a limb that resists, with whatever the device can measure."""

import math
from collections.abc import Sequence

from edge_agent.safety.watch import Persistence
from edge_agent.therapies.base import Reading

BASELINE_S = 0.7  # the motor's load changes this slowly with gravity; a catch is quicker
PERSIST_S = 0.1
TRAIL_S = 0.03


class Resistance:
    """`share` is 1 at the prescribed limit. `felt` lasts until the limb has let go."""

    def __init__(self, delay_s: float) -> None:
        self.share = 0.0
        self.felt = False
        self._trail_s = delay_s + TRAIL_S
        self._baseline_nm: list[float] | None = None
        self._persists = Persistence(PERSIST_S)

    def update(
        self,
        reading: Reading,
        directions: Sequence[float],
        limit_nm: float,
        limit_deg: float,
        speed_deg_s: float,
    ) -> None:
        """`directions` is the way that each joint is being moved, or last was: 1 or -1."""
        against_nm = self._against_nm(reading, directions)
        behind_deg = 0.0
        if reading.driven:
            joints = zip(reading.target_deg, reading.angle_deg, directions, strict=True)
            behind_deg = max(way * (target - angle) for target, angle, way in joints)
            behind_deg -= speed_deg_s * self._trail_s
        self.share = max(0.0, against_nm / limit_nm, behind_deg / limit_deg)
        self.felt = self._persists(self.share > 1, reading.dt_s)

    def _against_nm(self, reading: Reading, directions: Sequence[float]) -> float:
        if reading.patient_nm:
            return max(-way * nm for nm, way in zip(reading.patient_nm, directions, strict=True))
        if not (reading.torque_nm and reading.driven):
            self._baseline_nm = None
            return 0.0
        blend = 1 - math.exp(-reading.dt_s / BASELINE_S)
        pairs = list(zip(reading.torque_nm, self._baseline_nm or reading.torque_nm, strict=True))
        self._baseline_nm = [usual + blend * (nm - usual) for nm, usual in pairs]
        return max(way * (nm - usual) for (nm, usual), way in zip(pairs, directions, strict=True))
