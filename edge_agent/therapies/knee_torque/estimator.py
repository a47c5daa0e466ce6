"""The calibrated model, run tick by tick."""

import math
from collections import deque

import numpy as np

from edge_agent.therapies.base import Reading
from edge_agent.therapies.knee_torque.calibration import TorqueCalibration
from edge_agent.therapies.knee_torque.hill import Floats
from edge_agent.therapies.knee_torque.inputs import Envelope, RowClock, mixer
from edge_agent.therapies.knee_torque.models import LAGS
from rehab_protocol.devices import SensorInfo

SEATED_DEG = 90.0  # until an angle is known


class TorqueEstimator:
    """Lists follow `MUSCLES`. A muscle with no working channel has a force of NaN."""

    def __init__(self, calibration: TorqueCalibration, sensor: SensorInfo) -> None:
        self.calibration = calibration
        self.activation = [0.0] * 3
        self.forces_n = [math.nan] * 3
        self.muscle_nm = self.torque_nm = 0.0
        self._envelope, self._clock = Envelope(sensor), RowClock()
        self._rest, self._span = np.zeros((2, len(sensor.channels)))
        self._rest[list(calibration.channels)] = calibration.channel_rest
        self._span[list(calibration.channels)] = calibration.channel_max
        self._span -= self._rest
        self._rows: deque[list[float]] = deque(maxlen=int(LAGS[-1]) + 1)
        self._lags: list[int] = LAGS.tolist()
        self._use(calibration.channels)

    @property
    def one_sided(self) -> bool:
        """Quadriceps or hamstrings are lost, so tensing both would pass for a push."""
        return not (self._present[0] and self._present[1])

    def update(self, reading: Reading) -> int:
        """Returns how many rows were due. The estimates change only with a row."""
        self._envelope.process(reading.emg)
        if not (due := self._clock.due(reading.dt_s)):
            return 0
        if reading.channels != self._channels:
            self._use(reading.channels)
        rows = self._rows
        self.activation = np.maximum((self._envelope.level - self._rest) @ self._mix, 0).tolist()
        angle_deg = float(self.calibration.conventions.flexion_deg(np.array(reading.limb_deg[0])))
        known = math.isfinite(angle_deg)
        row = [*self.activation, angle_deg if known else rows[0][3] if rows else SEATED_DEG]
        if known:
            rows.extendleft([row] * (due if rows else self._lags[-1] + 1))
        window = [rows[lag] for lag in self._lags] if known else [row] * len(self._lags)
        forces_n, muscle_nm, angle_nm = self.calibration.model.estimate(np.array([window]))
        self.forces_n = np.where(self._present, forces_n[0], math.nan).tolist()
        self.muscle_nm = float(muscle_nm[0])
        self.torque_nm = self.muscle_nm + float(angle_nm[0])
        return due

    def intent(self, relaxed_level: float) -> float:
        """0 while every muscle is relaxed, rising to 1 by the time one is at twice that level."""
        pairs = zip(self.activation, self.calibration.noise, strict=True)
        return min(max(max(a / max(noise, relaxed_level) for a, noise in pairs) - 1, 0.0), 1.0)

    def _use(self, channels: tuple[int, ...]) -> None:
        self._channels = channels
        self._mix: Floats = mixer(self.calibration.muscles, channels, self._span)
        self._present = np.asarray(self._mix.any(axis=0))
