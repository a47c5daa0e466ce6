"""The default decoder: kernel ridge regression on the recent past of the envelopes.

No angle is fed back, so it cannot drift or oscillate, and it soon forgets any artefact.
"""

import math

import numpy as np
from numpy.typing import NDArray

from edge_agent.therapies.arm_decoder.envelopes import ROW_HZ, Array
from edge_agent.therapies.arm_decoder.model import MEMORY_S, KernelWeights

LINEAR_SHARE = 2.0  # of the kernel, so that it carries on sensibly beyond what it has seen
MOST_CENTRES, FEWEST_CENTRES, MOST_NUMBERS = 200, 60, 16_000  # the loop has to read the model
MOST_ROWS = 2400  # neighbours are alike, so a longer recording is thinned
LEAST_RELEVANCE = 0.2
# Each joint takes the shape and the ridge that do best on blocks left out of its training rows.
SHAPES = ((0, 0.1), (1, 0.5), (2, 0.1))  # power of a feature's correlation; inverse squared width
RIDGES = (0.003, 0.03, 0.3)
BLOCKS = 5


class Memory:
    """A chain of running averages over each input. Each begins as the mean of what it has seen."""

    def __init__(self, inputs: int) -> None:
        self._state = np.zeros((len(MEMORY_S), inputs))
        self._rows = 0
        self._gains = [1 - math.exp(-1 / (ROW_HZ * s)) if s else 1.0 for s in MEMORY_S]
        self._step = np.empty(0)

    def process(self, inputs: Array) -> Array:
        features = np.empty((len(inputs), self._state.size))
        for index, row in enumerate(inputs):
            if self._rows * min(self._gains) < 1:
                self._rows += 1
                self._step = self._chain()
            self._state[0] = row
            self._state = self._step @ self._state
            features[index] = self._state.ravel()
        return features

    def _chain(self) -> Array:
        step = np.eye(len(MEMORY_S))
        for link in range(1, len(step)):
            step[link] += max(self._gains[link], 1 / self._rows) * (step[link - 1] - step[link])
        return step


class Kernel:
    """Matérn 3/2 plus a linear term, between features and fixed centres."""

    def __init__(self, centres: Array, relevance: Array) -> None:
        self._relevance = relevance
        self._weighed = (centres * relevance).T
        self._lengths = centres**2 @ relevance

    def __call__(self, features: Array) -> Array:
        products = features @ self._weighed
        squares = (features**2 @ self._relevance)[:, None] + self._lengths - 2 * products
        distance = np.sqrt(3 * np.maximum(squares, 0))
        likeness: Array = (1 + distance) * np.exp(-distance) + LINEAR_SHARE * products
        return likeness


class KernelNetwork:
    def __init__(self, weights: KernelWeights) -> None:
        centres = np.array(weights.centres)
        self._memory = Memory(centres.shape[1] // len(MEMORY_S))
        self._kernels = [Kernel(centres, np.array(each)) for each in weights.relevance]
        self._weights = np.array(weights.weights)

    def process(self, inputs: Array) -> Array:
        features = self._memory.process(inputs)
        pairs = zip(self._kernels, self._weights, strict=True)
        return np.array([kernel(features) @ weights for kernel, weights in pairs]).T


def fit_kernel(inputs: Array, targets: Array, counted: NDArray[np.bool_]) -> KernelWeights:
    stride = math.ceil(counted.sum() / MOST_ROWS)
    features = Memory(inputs.shape[1]).process(inputs)[counted][::stride]
    room = max(min(MOST_CENTRES, MOST_NUMBERS // features.shape[1]), FEWEST_CENTRES)
    chosen = np.linspace(0, len(features) - 1, min(room, len(features) // 2)).astype(int)
    centres = features[chosen].round(2)
    joints = [_fit_joint(features, target, centres) for target in targets[counted][::stride].T]
    return KernelWeights(
        centres=centres.tolist(),
        relevance=tuple(relevance.tolist() for relevance, _ in joints),
        weights=tuple(weights.tolist() for _, weights in joints),
    )


def _fit_joint(features: Array, target: Array, centres: Array) -> tuple[Array, Array]:
    """The relevance of each feature, and the weight of each centre."""
    spread = features.std(axis=0) + 1e-3
    correlation = np.abs(target @ features) / (len(target) * spread)
    trials = []
    for power, closeness in SHAPES:
        shares = (correlation + LEAST_RELEVANCE) ** (2 * power)
        relevance = closeness * shares / shares.sum() / spread**2
        kernel = Kernel(centres, relevance)
        penalty = kernel(centres) + 1e-6 * np.eye(len(centres))
        error, weights = _best_ridge(kernel(features), target, penalty)
        trials.append((error, relevance, weights))
    return min(trials, key=lambda trial: trial[0])[1:]


def _best_ridge(basis: Array, target: Array, penalty: Array) -> tuple[float, Array]:
    from scipy.linalg import cho_factor, cho_solve

    blocks = list(zip(np.array_split(basis, BLOCKS), np.array_split(target, BLOCKS), strict=True))
    grams, moments = [x.T @ x for x, _ in blocks], [x.T @ y for x, y in blocks]
    gram, moment = np.sum(grams, axis=0), np.sum(moments, axis=0)
    steadying = 1e-12 * np.trace(gram) * np.eye(len(gram))

    def solve(gram: Array, moment: Array, ridge: float) -> Array:
        factor = cho_factor(gram + ridge * penalty + steadying, check_finite=False)
        return np.asarray(cho_solve(factor, moment, check_finite=False))

    def left_out_error(ridge: float) -> float:
        return sum(
            float(((x @ solve(gram - own_gram, moment - own_moment, ridge) - y) ** 2).sum())
            for (x, y), own_gram, own_moment in zip(blocks, grams, moments, strict=True)
        )

    error, ridge = min((left_out_error(ridge), ridge) for ridge in RIDGES)
    return error, solve(gram, moment, ridge)
