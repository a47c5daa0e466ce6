"""One block of play and its measurements."""

import math
from collections.abc import Sequence

from edge_agent.session.tracking import TrackingMeter
from edge_agent.therapies.base import Task
from rehab_protocol.therapies.base import TherapySpec


class Block:
    def __init__(self, task: Task, spec: TherapySpec, start_s: float, tick_hz: float) -> None:
        self.task = task
        self.start_s = start_s
        self.active_s = 0.0
        self.counted = False
        """Whether the last tick went into the metrics."""
        tracked = any(metric.key == "tracking_rmse_deg" for metric in spec.metrics)
        self._tracking = TrackingMeter(tick_hz) if tracked else None  # of the first joint

    def step(self, dt_s: float, target_deg: Sequence[float], angle_deg: Sequence[float]) -> bool:
        """True to buzz the sensor."""
        self.counted = not self.task.waiting
        self.active_s += dt_s * self.counted
        if self._tracking:
            self._tracking.add(target_deg[0], angle_deg[0], self.counted)
        return self.task.step(dt_s, angle_deg)

    def metrics(self) -> dict[str, float]:
        tracking = self._tracking.metrics() if self._tracking else {}
        metrics = {"active_s": self.active_s, **self.task.metrics(), **tracking}
        return {key: value for key, value in metrics.items() if math.isfinite(value)}
