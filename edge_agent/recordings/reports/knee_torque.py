"""The estimated torque beside the recorded one, and each muscle's force."""

from functools import cached_property

import numpy as np
from pydantic import JsonValue

from edge_agent.recordings.model import Floats
from edge_agent.recordings.reports import Line, Plot, Report, Score
from edge_agent.session.engine import TICK_HZ
from edge_agent.therapies.knee_torque.calibration import TorqueCalibration
from edge_agent.therapies.knee_torque.fitting import errors, smoothed_nm
from edge_agent.therapies.knee_torque.task import FORCE_KEYS
from rehab_protocol.therapies.knee_torque import MUSCLES


class KneeTorqueReport(Report):
    emg_names = MUSCLES
    joint = "knee"
    needs_limb = True
    calibration: TorqueCalibration

    @cached_property
    def measured_nm(self) -> Floats:
        """In our sign and smoothed, for each tick."""
        torque, time_s = self.emg.torque, self.trace.time_s
        if torque is None:
            return np.full(len(time_s), np.nan)
        smooth_nm = self.calibration.conventions.torque_sign * smoothed_nm(
            torque.values, torque.rate_hz
        )
        return np.interp(time_s, torque.times_s, smooth_nm, np.nan, np.nan)

    def metrics(self) -> dict[str, float]:
        columns = self.trace.columns
        peaks = {"extension_nm": -columns["torque_nm"], "flexion_nm": columns["torque_nm"]}
        peaks |= {key: columns[key] for key in FORCE_KEYS if np.isfinite(columns[key]).any()}
        return super().metrics() | {key: max(np.nanmax(v), 0.0) for key, v in peaks.items()}

    def scores(self) -> list[Score]:
        known = np.isfinite(self.measured_nm)
        if known.sum() < TICK_HZ:
            return []
        rmse_nm, r2 = errors(self.trace.columns["torque_nm"][known], self.measured_nm[known])
        return [Score("rmse_nm", "Torque RMSE", rmse_nm, "N m"), Score("r2", "Torque R²", r2, "%")]

    def fields(self) -> dict[str, JsonValue]:
        return {"torque_calibrated": self.calibration.score is not None}

    def headline(self) -> str:
        return "" if self.calibration.score else "Torque is uncalibrated."

    def plots(self) -> list[Plot]:
        time_s, angle = self.trace.time_s, self.emg.angles[0]
        torques = [self.line("torque_nm", "Estimated", "target")]
        if np.isfinite(self.measured_nm).any():
            torques.insert(0, Line("Recorded, smoothed", time_s, self.measured_nm, "measured", 1.8))
        text = " ".join(["Flexion is positive.", *self.calibration.remarks(self.settings.min_fit)])
        forces = [each for each in self.spec.traces if each.key in FORCE_KEYS]
        flexion_deg = self.calibration.conventions.flexion_deg(angle.values)
        return [
            Plot("Knee torque", torques, text, axis="N m", height_in=2.6),
            self.plot_of(
                [each for each in forces if np.isfinite(self.trace.columns[each.key]).any()]
            ),
            Plot(
                "Knee angle",
                [
                    Line("Recorded", angle.times_s, flexion_deg, "measured"),
                    self.line("angle_deg", "Simulated knee", width=2),
                ],
                "The model reads the recorded angle. The simulated knee follows the muscles.",
                axis="Flexion (°)",
            ),
        ]


REPORT = KneeTorqueReport
