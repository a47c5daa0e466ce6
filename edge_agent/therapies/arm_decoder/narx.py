"""The paper's NARX network (equations 3 and 4), trained on its own feedback.

A row's output is the angle m rows later, so the paper's Y(t-m-k) is the output of m+k rows ago.
"""

import numpy as np
from numpy.typing import NDArray

from edge_agent.therapies.arm_decoder.envelopes import Array
from edge_agent.therapies.arm_decoder.model import LAGS, NarxWeights

HIDDEN = 3  # or one for each joint, where there are more
RUN_ROWS, WARM_ROWS = 40, 20  # a training run starts from the mean pose, and must soon forget it
MOST_RUNS = 100
DECAY = 1e-3  # for each row
ITERATIONS = 25


def sigmoid(value: Array) -> Array:
    return 0.5 + 0.5 * np.tanh(value / 2)


class NarxNetwork:
    def __init__(self, weights: NarxWeights, ahead_rows: int) -> None:
        self._a, self._b, self._b1, self._c, self._b2 = map(
            np.array, (weights.a, weights.b, weights.b1, weights.c, weights.b2)
        )
        self._inputs: list[Array] = []  # the newest first, like the outputs
        self._outputs = [np.zeros(len(self._b2))] * (ahead_rows + LAGS - 1)

    def process(self, inputs: Array, measured: Array | None = None) -> Array:
        """Feeds back its own outputs, unless it is given `measured` ones for comparison."""
        outputs = np.empty((len(inputs), len(self._b2)))
        for index, row in enumerate(inputs):
            self._inputs = [row, *self._inputs[:-1]] if self._inputs else [row] * LAGS
            x, y = np.concatenate(self._inputs), np.concatenate(self._outputs[-LAGS:])
            outputs[index] = self._c @ sigmoid(self._a @ x - self._b @ y + self._b1) + self._b2
            fed = outputs[index].copy() if measured is None else measured[index]
            self._outputs = [fed, *self._outputs[:-1]]
        return outputs


class Runs:
    """The recording as overlapping runs, which are simulated side by side."""

    def __init__(
        self, inputs: Array, targets: Array, counted: NDArray[np.bool_], ahead_rows: int, free: bool
    ) -> None:
        starts = np.array(
            [s for s in range(0, len(inputs), RUN_ROWS) if counted[s:][:RUN_ROWS].any()]
        )
        starts = starts[np.linspace(0, len(starts) - 1, min(len(starts), MOST_RUNS)).astype(int)]
        rows = np.arange(-WARM_ROWS, RUN_ROWS)[:, None] + starts

        def at(values: Array, back: int = 0) -> Array:
            return np.asarray(values[np.clip(rows - back, 0, len(values) - 1)])

        self._x = np.concatenate([at(inputs, lag) for lag in range(LAGS)], axis=2)
        self._y = at(np.nan_to_num(targets))
        self._counted = (at(counted.astype(float)) > 0) & (rows < len(inputs))
        self._counted[:WARM_ROWS] = False
        self._ahead, self._free = ahead_rows, free
        self._joints = targets.shape[1]
        self._hidden = max(HIDDEN, self._joints)
        self._first = self._hidden * (self._x.shape[2] + LAGS * self._joints + 1)
        self.size = self._first + self._joints * (self._hidden + 1)

    def layers(self, parameters: Array) -> tuple[Array, Array]:
        """A, B and b1 side by side; C and b2 side by side."""
        first, second = np.split(parameters, [self._first])
        return first.reshape(self._hidden, -1), second.reshape(self._joints, -1)

    def errors(self, parameters: Array, slopes: bool = False) -> tuple[Array, Array]:
        """With `slopes`, also each error's derivatives, through the feedback."""
        first, second = self.layers(parameters)
        (steps, runs, inputs), joints = self._x.shape, self._joints
        past, ones = self._ahead + LAGS - 1, np.ones((runs, 1))
        y = np.zeros((past + steps, runs, joints))
        dy = np.zeros((*y.shape, self.size if slopes else 0))
        fed = y if self._free else np.concatenate([y[:past], self._y])
        for step in range(steps):
            lags = range(step + LAGS - 1, step - 1, -1)
            given = np.concatenate([self._x[step], *(-fed[lag] for lag in lags), ones], axis=1)
            hidden = sigmoid(given @ first.T)
            passed = np.concatenate([hidden, ones], axis=1)
            y[past + step] = passed @ second.T
            if slopes:
                through = second[:, :-1] * (hidden * (1 - hidden))[:, None]
                now = dy[past + step]
                now[..., : self._first] = _outer(through, given)
                now[..., self._first :] = _outer(np.eye(joints)[None], passed)
                if self._free:
                    earlier = np.concatenate([dy[lag] for lag in lags], axis=1)
                    now -= through @ first[:, inputs:-1] @ earlier
        errors = (y[past:] - self._y)[self._counted].ravel()
        return errors, dy[past:][self._counted].reshape(len(errors), dy.shape[-1])


def _outer(each_joint: Array, values: Array) -> Array:
    product = each_joint[..., None] * values[:, None, None]
    return product.reshape(*product.shape[:2], -1)


def fit_narx(
    inputs: Array, targets: Array, counted: NDArray[np.bool_], ahead_rows: int, free: bool = True
) -> NarxWeights:
    """Levenberg-Marquardt. Without `free` it trains on measured angles, the usual shortcut."""
    runs = Runs(inputs, targets, counted, ahead_rows, free)
    parameters = np.random.default_rng(0).normal(0, 0.1, runs.size)
    rows, damping = int(counted.sum()), 0.01
    decay = DECAY * rows * (1 if free else 0.01)  # errors one step ahead are far smaller

    def cost(errors: Array, parameters: Array) -> float:
        return float(errors @ errors + decay * parameters @ parameters)

    for _ in range(ITERATIONS):
        errors, slopes = runs.errors(parameters, slopes=True)
        curvature, gradient = slopes.T @ slopes, slopes.T @ errors + decay * parameters
        while damping < 1e4:
            damped = curvature + (decay + damping * rows) * np.eye(runs.size)
            trial = parameters - np.linalg.solve(damped, gradient)
            if cost(runs.errors(trial)[0], trial) < cost(errors, parameters):
                parameters, damping = trial, damping / 4
                break
            damping *= 6
    first, second = runs.layers(parameters)
    a, b = np.split(first[:, :-1], [LAGS * inputs.shape[1]], axis=1)
    return NarxWeights(
        a=a.tolist(),
        b=b.tolist(),
        b1=first[:, -1].tolist(),
        c=second[:, :-1].tolist(),
        b2=second[:, -1].tolist(),
    )
