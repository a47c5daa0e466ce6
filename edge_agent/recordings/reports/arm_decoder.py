"""Each decoded angle beside the recording's own, and the simulated arm that they drove."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from pydantic import JsonValue

from edge_agent.recordings.model import Channel
from edge_agent.recordings.reports import Line, Plot, Report, Score, Table
from edge_agent.recordings.reports.parts import amount
from edge_agent.recordings.selection import same_name
from edge_agent.therapies.arm_decoder.fitting import vaf
from edge_agent.therapies.arm_decoder.model import ArmCalibration
from rehab_protocol.therapies.arm_decoder import ArmDecoderSettings


class Decoded(NamedTuple):
    name: str
    held_out_vaf: float
    measured: Channel | None = None
    vaf: float | None = None
    rmse: float | None = None


class ArmDecoderReport(Report):
    free_settings = ("train_shoulder", "train_elbow", "train_wrist", "recording_s")
    settings: ArmDecoderSettings
    calibration: ArmCalibration

    @cached_property
    def angles(self) -> list[Decoded]:
        outputs = zip(self.calibration.model.outputs, self.calibration.vaf, strict=True)
        return [
            self._compared(Decoded(output.name, held_out))
            for output, held_out in outputs
            if f"decoded_{output.name}" in self.trace.columns
        ]

    def metrics(self) -> dict[str, float]:
        return super().metrics() | {
            f"{each.joint}_range_deg": np.ptp(self.trace.columns[f"{each.joint}_deg"])
            for each in self.settings.limits()
        }

    def scores(self) -> list[Score]:
        return [
            Score(f"vaf_{each.name}", f"VAF of {each.name}", each.vaf, "%")
            for each in self.angles
            if each.vaf is not None
        ]

    def fields(self) -> dict[str, JsonValue]:
        return {
            "decoded": [
                {"name": a.name, "held_out_vaf": a.held_out_vaf, "vaf": a.vaf, "rmse": a.rmse}
                for a in self.angles
            ]
        }

    def plots(self) -> list[Plot]:
        plots = []
        for each in self.angles:
            lines = [self.line(f"decoded_{each.name}", "Decoded from EMG")]
            if measured := each.measured:
                time_s = self.trace.time_s
                lines.insert(0, Line("Measured", time_s, measured.at(time_s), "#e5b765", 3))
            plots.append(Plot(each.name, lines, axis=measured.unit if measured else ""))
        joints = [
            self.line(f"{each.joint}_deg", each.joint.title(), colour)
            for each, colour in zip(
                self.settings.limits(), ("signal", "target", "fourth"), strict=False
            )
        ]
        text = "Each decoded angle's recorded range is laid over one joint's prescribed range."
        return [*plots, Plot("Simulated arm", joints, text, axis="Angle (°)")]

    def tables(self) -> list[Table]:
        header = ["Angle", "Held-out VAF in the calibration", "VAF here", "RMSE here"]
        rows = [
            [
                each.name,
                amount(each.held_out_vaf, "%", 1),
                "not measured" if each.vaf is None else amount(each.vaf, "%", 1),
                f"{each.rmse:.3g} {each.measured.unit}" if each.measured else "not measured",
            ]
            for each in self.angles
        ]
        text = "VAF is the share of the angle's variance that EMG alone accounts for."
        return [Table("Decoding", header, rows, text, scored=bool(self.scores()))]

    def _compared(self, angle: Decoded) -> Decoded:
        channel = next((c for c in self.emg.angles if same_name(c.name, angle.name)), None)
        if channel is None:
            return angle
        measured = channel.at(self.trace.time_s)
        known = np.isfinite(measured)
        if not known.any():
            return angle
        measured, decoded = measured[known], self.trace.columns[f"decoded_{angle.name}"][known]
        return angle._replace(
            measured=channel,
            vaf=float(vaf(measured[:, None], decoded[:, None])[0]) if np.ptp(measured) else None,
            rmse=math.sqrt(np.mean((measured - decoded) ** 2)),
        )


REPORT = ArmDecoderReport
