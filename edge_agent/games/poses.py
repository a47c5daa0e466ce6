"""Pose matching: bring every joint near a pose and hold it there."""

import math
import random
from collections.abc import Sequence
from statistics import fmean

from pydantic import JsonValue

from rehab_protocol.devices import JointLimits
from rehab_protocol.therapies.arm_decoder import ArmDecoderSettings, PoseResult, PoseView

Pose = tuple[float, ...]

INSET = 0.1  # of the range: a decoder seldom reaches the very ends
CHOICES = 4  # of which the pose furthest from the arm is taken
SHOW_S = 0.8  # a finished pose stays this long


class PoseGame:
    def __init__(
        self,
        settings: ArmDecoderSettings,
        limits: tuple[JointLimits, ...],
        poses: Sequence[Pose],
        rng: random.Random,
        model_vaf: float,
    ) -> None:
        self.waiting = True
        self.over = False
        self._settings, self._limits, self._poses, self._rng = settings, limits, poses, rng
        self._model_vaf = model_vaf
        self._joints = [each.joint for each in limits]
        self._results: list[PoseResult] = []
        self._pose: Pose = ()
        self._near = [False] * len(limits)
        self._tried_s = self._held_s = self._shown_s = 0.0
        self._closest_deg = math.inf
        self._low, self._high = [math.inf] * len(limits), [-math.inf] * len(limits)

    def retune(self, settings: ArmDecoderSettings, limits: tuple[JointLimits, ...]) -> None:
        self._settings, self._limits = settings, limits
        self._pose = self._pose and self._inside(self._pose)

    def proceed(self) -> None:
        self.waiting = False

    def pause(self) -> None:
        self.waiting, self._held_s = True, 0.0

    def step(self, dt_s: float, angle_deg: Sequence[float]) -> bool:
        if not self._pose:
            self._choose(angle_deg)
        errors_deg = [abs(a - b) for a, b in zip(angle_deg, self._pose, strict=True)]
        self._near = [error <= self._settings.tolerance_deg for error in errors_deg]
        if self.waiting or self.over:
            return False
        self._low = list(map(min, self._low, angle_deg))
        self._high = list(map(max, self._high, angle_deg))
        if self._shown_s <= 0:
            return self._attempt(dt_s, max(errors_deg))
        self._shown_s -= dt_s
        if self._shown_s <= 0:
            self.over = len(self._results) >= self._settings.poses
            if not self.over:
                self._choose(angle_deg)
        return False

    def view(self) -> PoseView:
        return PoseView(
            waiting=self.waiting,
            score=sum(result.matched for result in self._results),
            pose_deg=self._named(self._pose),
            near=tuple(joint for joint, near in zip(self._joints, self._near, strict=True) if near),
            held=round(min(self._held_s / self._settings.hold_s, 1.0), 3),
            outcomes=tuple(result.matched for result in self._results),
            poses=max(self._settings.poses, len(self._results)),
            model_vaf=self._model_vaf,
        )

    def metrics(self) -> dict[str, float]:
        times_s = [result.time_s for result in self._results if result.matched]
        metrics: dict[str, float] = {"score": len(times_s)}
        if self._results:
            metrics["success_rate"] = len(times_s) / len(self._results)
            metrics["pose_error_deg"] = fmean(result.error_deg for result in self._results)
        if times_s:
            metrics["pose_time_s"] = fmean(times_s)
        for joint, low, high in zip(self._joints, self._low, self._high, strict=True):
            if high >= low:
                metrics[f"{joint}_range_deg"] = high - low
        return metrics

    def details(self) -> dict[str, JsonValue]:
        return {"poses": [result.model_dump(mode="json") for result in self._results]}

    def _attempt(self, dt_s: float, error_deg: float) -> bool:
        self._tried_s += dt_s
        self._closest_deg = min(self._closest_deg, error_deg)
        # A moment's tremor drains the hold rather than starting it over.
        self._held_s = max(self._held_s + (dt_s if all(self._near) else -dt_s), 0.0)
        matched = self._held_s >= self._settings.hold_s
        if matched or self._tried_s >= self._settings.pose_limit_s:
            self._shown_s = SHOW_S
            self._results.append(
                PoseResult(
                    pose_deg=self._named(self._pose),
                    matched=matched,
                    time_s=round(self._tried_s, 2),
                    error_deg=round(self._closest_deg, 1),
                )
            )
        return matched

    def _choose(self, angle_deg: Sequence[float]) -> None:
        choices = map(self._inside, self._rng.choices(self._poses, k=CHOICES))
        self._pose = max(choices, key=lambda pose: math.dist(pose, angle_deg))
        self._tried_s, self._held_s, self._closest_deg = 0.0, 0.0, math.inf

    def _inside(self, pose: Pose) -> Pose:
        insets = (INSET * (each.max_deg - each.min_deg) for each in self._limits)
        return tuple(
            min(max(angle, each.min_deg + inset), each.max_deg - inset)
            for angle, each, inset in zip(pose, self._limits, insets, strict=True)
        )

    def _named(self, pose: Pose) -> dict[str, float]:
        return {joint: round(angle, 1) for joint, angle in zip(self._joints, pose, strict=False)}
