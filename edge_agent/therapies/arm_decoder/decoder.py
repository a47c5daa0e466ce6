"""Runs a fitted model: rows of envelopes in, a smooth path of angles out."""

from collections import deque
from collections.abc import Sequence

import numpy as np

from edge_agent.therapies.arm_decoder.envelopes import ROW_HZ, Array, Method
from edge_agent.therapies.arm_decoder.kernel import KernelNetwork
from edge_agent.therapies.arm_decoder.model import ArmModel, NarxWeights, Scaling
from edge_agent.therapies.arm_decoder.narx import NarxNetwork

QUIET = 0.05  # of the usual level; the logarithm must not magnify what lies below
LARGEST_INPUT = 8.0  # standard deviations: beyond lies only artefact
MARGIN = 0.02  # of the recorded range, by which an estimate may leave it


def compress(levels: Array, method: Method) -> Array:
    """`levels` are shares of the usual level."""
    return levels if method == "narx" else np.log(np.maximum(levels, 0) + QUIET)


class Inputs:
    def __init__(self, scaling: Scaling, method: Method) -> None:
        self._method = method
        self._floor, self._usual = np.array(scaling.floor), np.array(scaling.usual)
        self._mean, self._spread = np.array(scaling.mean), np.array(scaling.spread)
        self._correlation = np.array(scaling.correlation)
        self._mending: Array | None = None

    def use(self, working: Sequence[bool]) -> None:
        """The inputs of a channel that is not working are estimated from the others."""
        kept = np.resize(working, len(self._mean))
        self._mending = None
        if not kept.all():
            among = self._correlation[kept][:, kept] + 0.01 * np.eye(kept.sum())
            self._mending = np.diag(kept.astype(float))
            guess = np.linalg.lstsq(among, self._correlation[kept][:, ~kept], rcond=None)[0]
            self._mending[np.ix_(kept, ~kept)] = guess

    def __call__(self, rows: Array) -> Array:
        levels = compress((rows - self._floor) / self._usual, self._method)
        inputs: Array = ((levels - self._mean) / self._spread).clip(-LARGEST_INPUT, LARGEST_INPUT)
        return inputs if self._mending is None else inputs @ self._mending


class Decoder:
    """Each row gives a point on the path, `lead_rows` ahead of that row's own time."""

    def __init__(self, model: ArmModel) -> None:
        self.inputs = Inputs(model.scaling, model.method)
        weights = model.network
        self.network = (
            NarxNetwork(weights, model.ahead_rows)
            if isinstance(weights, NarxWeights)
            else KernelNetwork(weights)
        )
        self.mean, self.spread, low, high = np.array(
            [(each.mean, each.spread, each.low, each.high) for each in model.outputs]
        ).T
        self._bounds = low - MARGIN * (high - low), high + MARGIN * (high - low)
        # One row of the interval, where it can be spared, pays for a centred average.
        self._averaged = model.ahead_rows > 1
        self.lead_rows = model.ahead_rows - self._averaged
        self._earlier = np.array([self.mean, self.mean])

    def process(self, rows: Array) -> Array:
        scaled = self.network.process(self.inputs(rows))
        angles: Array = (self.mean + self.spread * scaled).clip(*self._bounds)
        if not self._averaged:
            return angles
        joined = np.concatenate([self._earlier, angles])
        self._earlier = joined[-2:]
        return np.asarray((joined[:-2] + 2 * joined[1:-1] + joined[2:]) / 4)


class Glide:
    """Goes evenly to each point in one row's time, after holding it back for `wait_rows`.

    It sets out from where it is, so samples that come late or in bursts cause no jump.
    """

    def __init__(self, start: Array, wait_rows: int = 0) -> None:
        self.now: list[float] = start.tolist()
        self._points = deque([self.now] * (wait_rows + 1), wait_rows + 1)
        self._left_s = 0.0

    def step(self, dt_s: float, points: list[list[float]]) -> None:
        if self._left_s > 0:
            share = min(dt_s / self._left_s, 1.0)
            self.now = [a + share * (b - a) for a, b in zip(self.now, self._points[0], strict=True)]
            self._left_s -= dt_s
        if points:
            self._points.extend(points)
            self._left_s = 1 / ROW_HZ
