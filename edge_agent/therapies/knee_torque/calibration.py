"""A person's levels and torque model, and how rows of measurements become one."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from edge_agent.errors import CalibrationError
from edge_agent.therapies.calibration import Calibration, Progress
from edge_agent.therapies.knee_torque import fitting
from edge_agent.therapies.knee_torque.hill import Floats
from edge_agent.therapies.knee_torque.inputs import Groups, mixer
from edge_agent.therapies.knee_torque.models import ROW_HZ, TorqueModel, windows_of
from rehab_protocol.base import Model
from rehab_protocol.therapies.knee_torque import KneeTorqueSettings

MAX_NOISE = 0.5  # of a muscle's span
STEADY_NM = 1e-3
MAX_TORQUE_NM = 2000.0  # several times what any knee can bear

UNCALIBRATED = (
    "Torque is uncalibrated: none was measured, so it is scaled from body weight and the "
    "strongest efforts. Compare its shape, not its size."
)


class Conventions(Model):
    """How a file's columns become ours: flexion in degrees, and flexion torque positive."""

    angle_radians: bool = False
    angle_zero_deg: Literal[0, 180] = 0
    """What the file calls a straight leg."""
    angle_sign: Literal[1, -1] = 1
    torque_sign: Literal[1, -1] = 1

    def flexion_deg(self, angle: Floats) -> Floats:
        degrees = np.degrees(angle) if self.angle_radians else angle
        return self.angle_sign * (degrees - self.angle_zero_deg)

    def remarks(self) -> list[str]:
        found = {
            "The knee angle is in radians": self.angle_radians,
            "The knee angle is 180° when straight": self.angle_zero_deg,
            "The knee angle falls with flexion": self.angle_sign < 0,
            "By the muscles' activity, the file's torque is positive in extension": (
                self.torque_sign < 0
            ),
        }
        return [f"{finding}, so it was converted." for finding, holds in found.items() if holds]


class Score(Model):
    held_out_rmse_nm: float = Field(ge=0)
    held_out_r2: float = Field(le=1)
    max_extension_nm: float
    max_flexion_nm: float


class TorqueCalibration(Calibration):
    muscles: Groups
    noise: tuple[float, float, float]
    """The activation that each muscle may show at rest."""
    model: TorqueModel
    score: Score | None
    """None where no torque was measured."""
    conventions: Conventions = Conventions()

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if sorted(sum(self.muscles, ())) != sorted(self.channels) or not all(self.muscles[:2]):
            raise ValueError("muscles must share out the channels, to quadriceps and hamstrings")
        if any(top <= rest for rest, top in zip(self.channel_rest, self.channel_max, strict=True)):
            raise ValueError("each channel_max must be above its channel_rest")
        if not all(0 <= noise <= MAX_NOISE for noise in self.noise):
            raise ValueError(f"noise must be from 0 to {MAX_NOISE}")
        return self

    def figures(self) -> dict[str, float]:
        scored = self.score.model_dump() if self.score else {}
        return {"torque_calibrated": float(self.score is not None), **scored}

    def below(self, min_fit: float) -> bool:
        return self.score is not None and self.score.held_out_r2 < min_fit

    def remarks(self, min_fit: float) -> list[str]:
        remarks = self.conventions.remarks()
        if not self.muscles[2]:
            remarks.append("The model has no gastrocnemius.")
        if self.score is None:
            return [*remarks, UNCALIBRATED]
        rmse_nm, r2 = self.score.held_out_rmse_nm, self.score.held_out_r2
        remarks.append(f"On held-out data the RMSE is {rmse_nm:.1f} N m and R² is {r2:.2f}.")
        if self.below(min_fit):
            remarks.append(
                f"Warning: that is below min_fit={min_fit:g}, so this model may not drive a "
                "device. Check the muscles' channels, --signal and the torque column."
            )
        return remarks


class Levels(NamedTuple):
    """Of every channel's envelope. `noise` is how far it strays above `rest` when relaxed."""

    rest: Floats
    top: Floats
    noise: Floats

    def keeping(self, groups: Groups, usable: NDArray[np.bool_]) -> Groups:
        usable = usable & (self.top > self.rest)
        quadriceps, hamstrings, calf = (tuple(c for c in group if usable[c]) for group in groups)
        return quadriceps, hamstrings, calf


class Sample(NamedTuple):
    """Rows to fit to."""

    windows: Floats
    torque_nm: Floats

    @classmethod
    def of(cls, parts: Sequence[Floats], levels: Levels, groups: Groups) -> "Sample":
        """Each part's columns are the envelopes, the angle and the torque. Gaps are left out."""
        channels = sum(groups, ())
        mix = mixer(groups, channels, levels.top - levels.rest)[list(channels)]
        windows, torques = [], []
        for rows in parts:
            activation = np.maximum((rows[:, :-2] - levels.rest)[:, channels] @ mix, 0)
            windows.append(windows_of(np.column_stack([activation, rows[:, -2]])))
            torques.append(fitting.smoothed_nm(rows[:, -1], ROW_HZ))
        whole = cls(np.concatenate(windows), np.concatenate(torques))
        known = np.isfinite(whole.windows.sum(axis=(1, 2)) + whole.torque_nm)
        return cls(*(column[known] for column in whole))


def fit_and_score(
    sample: Sample, folds: NDArray[np.int_], settings: KneeTorqueSettings, progress: Progress
) -> tuple[TorqueModel, Score]:
    windows, torque_nm = sample
    if np.abs(torque_nm).max() > MAX_TORQUE_NM:
        raise CalibrationError(
            f"The torque reaches {np.abs(torque_nm).max():.3g}, which no knee can. "
            "Check that it is measured in N m."
        )
    predicted_nm = fitting.held_out_nm(windows, torque_nm, folds, settings, progress)
    rmse_nm, r2 = fitting.errors(predicted_nm, torque_nm)
    lowest_nm, highest_nm = np.percentile(torque_nm, [0.5, 99.5]).tolist()
    score = Score(
        held_out_rmse_nm=rmse_nm,
        held_out_r2=r2,
        max_extension_nm=max(-lowest_nm, 0),
        max_flexion_nm=max(highest_nm, 0),
    )
    return fitting.fit(windows, torque_nm, settings), score


def assemble(
    levels: Levels, groups: Groups, model: TorqueModel, score: Score | None
) -> TorqueCalibration:
    channels = sorted(sum(groups, ()))
    noise = levels.noise[channels] @ mixer(groups, channels, levels.top - levels.rest)[channels]
    return TorqueCalibration(
        channels=tuple(channels),
        channel_rest=tuple(levels.rest[channels].tolist()),
        channel_max=tuple(levels.top[channels].tolist()),
        muscles=groups,
        noise=tuple(noise.clip(0, MAX_NOISE).tolist()),
        model=model,
        score=score,
    )
