"""Fits the default estimator's blend: `python -m benchmarks.envelope_fit`.

It learns from synthetic EMG and from real signals that the benchmark does not score.
"""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import signal

from benchmarks import envelope_data as data
from benchmarks.envelope_data import Array, Emg
from edge_agent.signals import blend
from edge_agent.signals.blend import MIN_WEIGHT, MIXED, RUNGS_S, STEP_HZ, WEIGHT_SPAN, Ladder
from edge_agent.signals.envelope import BlendedEstimator

Single = NDArray[np.float32]

RUNGS = len(RUNGS_S)
WIDTHS = (RUNGS + 1, 16, 12, MIXED)
LANES, WINDOW, UPDATES = 64, 300, 2000  # a window is in steps
PATH_COST = 0.016  # chosen for a path of about 1 on unscored signals of people left out
STRIDE = STEP_HZ // 50  # path is measured at 50 Hz


def example(emg: Emg, truth: Array) -> Single:
    """A row per step: rungs, roughness, truth, and what a unit of travel costs."""
    scale = data.span(truth)
    ladder = Ladder(emg.rate_hz)
    rows = []
    rectified = np.abs(emg.conditioned()).mean(axis=1) / scale
    for value, wanted in zip(rectified.tolist(), (truth / scale).tolist(), strict=True):
        for mean in ladder.resample(value):
            ladder.step(mean)
            rows.append([*ladder.rungs, ladder.roughness, wanted, 0])
    table = np.array(rows, dtype=np.float32)
    # Travel costs more where the truth itself moves little, as in the score.
    table[:, -1] = 1 / np.abs(np.diff(table[::STRIDE, -2])).mean()
    return table


def real_examples(recordings: list[Emg], copies: int, rng: np.random.Generator) -> Iterator[Single]:
    """Each copy plays at another speed, with other gains on its channels."""
    for emg in recordings * copies:
        gains = rng.lognormal(0, 0.5, emg.samples.shape[1])
        rate_hz = emg.rate_hz * rng.uniform(0.75, 1.35)
        copy = replace(emg, samples=emg.samples * gains, rate_hz=rate_hz)
        yield example(copy, copy.truth())


def efforts(rate_hz: float, rng: np.random.Generator) -> Array:
    """Half a minute of rests, holds, ramps and jumps, either steady or wavering."""
    rest = np.exp(rng.uniform(np.log(0.02), np.log(1.0)))
    slowest_s = rng.choice([0.1, 0.5, 1.5])
    times_s, levels = [0.0], [rest]
    while times_s[-1] < 30:
        relaxes = levels[-1] > rest and rng.random() < 0.6
        levels += [levels[-1], rest if relaxes else rest + rng.uniform(0.1, 1)]
        held_s = times_s[-1] + rng.uniform(0.2, 3.5)
        times_s += [held_s, held_s + rng.uniform(0, slowest_s)]
    amplitude = np.interp(np.arange(0, 30, 1 / rate_hz), times_s, levels)
    waver = data.smooth(rng.standard_normal(len(amplitude)), rate_hz)
    depth = rng.choice([0, 0, 0.1, 0.25])
    return np.asarray(rest + (amplitude - rest) * np.exp(depth * waver / waver.std()))


def synthetic_examples(count: int, rng: np.random.Generator) -> Iterator[Single]:
    """Here the truth is the effort itself, so following noise or a spike earns nothing."""
    sensors = [(50, 8), (100, 4), (200, 1), (200, 2), (200, 8), (1000, 1), (1000, 2), (1000, 8)]
    for number in range(count):
        rate_hz, channels = sensors[number % len(sensors)]
        amplitude = efforts(rate_hz, rng)
        emg = data.synthetic(amplitude, rate_hz, channels, rng)
        if rng.random() < 0.25:
            gain = 1 - np.exp(-1 / (rate_hz * rng.uniform(0.005, 0.05)))
            envelope = signal.lfilter([gain], [1, gain - 1], np.abs(emg.samples), axis=0)
            if rng.random() < 0.4:
                envelope = amplitude[:, None]
            emg = Emg(np.asarray(envelope), rate_hz, kind="envelope")
        elif rng.random() < 0.5:
            emg.samples[rng.integers(len(amplitude), size=8)] += rng.normal(0, 6, (8, 1))
        yield example(emg, data.smooth(amplitude, rate_hz))


def forward(layers: list[Single], level: Single, rows: Single) -> tuple[Single, list[Single]]:
    """`Blend.next_level` on many rows at once, with every layer's activity."""
    inputs = rows[:, : RUNGS + 1].copy()
    inputs[:, :RUNGS] = (rows[:, :RUNGS] - level) / (rows[:, :RUNGS] + level)
    activity = [inputs]
    for layer in layers:
        activity.append(np.tanh(activity[-1] @ layer[:-1] + layer[-1]))
    weights = MIN_WEIGHT + WEIGHT_SPAN / 2 * (1 + activity[-1])
    ones = np.ones((MIXED, 1), np.float32)
    mixed = (level + (weights * rows[:, :MIXED]) @ ones) / (1 + weights @ ones)
    return np.asarray(mixed, np.float32), activity


def loss_slope(levels: Single, window: Single) -> Single:
    """The derivative of the loss by each level: a softened RMSE plus the cost of travel."""
    truth, travel_cost = window[..., -2:-1], window[..., -1:]
    miss = levels[1:] - truth
    slope = miss / np.sqrt(np.mean(miss**2, axis=0) + 0.05**2)
    moves = np.diff(levels[::STRIDE], axis=0) * travel_cost[::STRIDE]
    push = PATH_COST * STRIDE * travel_cost[::STRIDE] * moves / np.sqrt(moves**2 + 0.01)
    slope[STRIDE - 1 :: STRIDE] += push
    slope[STRIDE - 1 : -1 : STRIDE] -= push[1:]
    return np.asarray(slope)


def gradients(layers: list[Single], level: Single, window: Single) -> tuple[list[Single], Single]:
    """Back-propagates through one `[steps, lanes, columns]` window. Also gives its last level."""
    history = [level]
    for rows in window:
        history.append(forward(layers, history[-1], rows)[0])
    levels = np.array(history)
    rows, before = window.reshape(-1, window.shape[2]), levels[:-1].reshape(-1, 1)
    after, activity = forward(layers, before, rows)

    # How each step's new level depends on each layer, and on the level before it.
    total = 1 + (MIN_WEIGHT + WEIGHT_SPAN / 2 * (1 + activity[-1])).sum(axis=1, keepdims=True)
    back = (rows[:, :MIXED] - after) * (WEIGHT_SPAN / 2) / total
    by_layer: list[Single] = []
    for layer, output in zip(layers[::-1], activity[:0:-1], strict=True):
        by_layer.insert(0, back * (1 - output**2))
        back = by_layer[0] @ layer[:-1].T
    by_contrast = back[:, :RUNGS] * 2 * rows[:, :RUNGS] / (rows[:, :RUNGS] + before) ** 2
    carried = (1 / total - by_contrast.sum(axis=1, keepdims=True)).reshape(levels[1:].shape)

    slope = loss_slope(levels, window)
    for step in range(len(window) - 1, 0, -1):
        slope[step - 1] += slope[step] * carried[step]
    deltas = [local * slope.reshape(-1, 1) / len(rows) for local in by_layer]
    return [
        np.vstack((inputs.T @ delta, delta.sum(axis=0)))
        for inputs, delta in zip(activity, deltas, strict=False)
    ], levels[-1]


def descend(table: Single, rng: np.random.Generator) -> list[Array]:
    """Adam, with many lanes running through the examples side by side."""
    layers = [
        np.vstack((rng.normal(0, inputs**-0.5, (inputs, outputs)), np.zeros(outputs))).astype("f4")
        for inputs, outputs in pairwise(WIDTHS)
    ]
    layers[0][:-1] *= 2
    layers[-1][-1] = -1.5  # start nearly closed, as a slow average
    means, squares = ([np.zeros_like(layer) for layer in layers] for _ in range(2))
    positions = rng.integers(len(table), size=LANES)
    level = table[positions, MIXED : MIXED + 1] + np.float32(1e-3)
    for update in range(UPDATES):
        steps = positions + update * WINDOW + np.arange(WINDOW)[:, None]
        slopes, level = gradients(layers, level, table.take(steps, axis=0, mode="wrap"))
        clip = min(1, 0.05 / np.sqrt(sum(float((slope**2).sum()) for slope in slopes)))
        pace = 0.015 * min(1, (update + 1) / 100) * (1 - update / UPDATES)
        for layer, slope, mean, square in zip(layers, slopes, means, squares, strict=True):
            mean += 0.1 * (clip * slope - mean)
            square += 0.01 * ((clip * slope) ** 2 - square)
            layer -= pace * (mean / (np.sqrt(square) + 1e-9) + 0.003 * layer)
    return [layer.astype(np.float64).round(4) for layer in layers]


def fit(hamstrings: list[Emg], wrists: list[Emg]) -> list[Array]:
    rng = np.random.default_rng(0)
    examples = [
        *real_examples(hamstrings, 6, rng),
        *real_examples(wrists, 3, rng),
        *real_examples(data.elbow(), 6, rng),
        *synthetic_examples(96, rng),
    ]
    return descend(np.concatenate([examples[i] for i in rng.permutation(len(examples))]), rng)


def write(layers: list[Array]) -> None:
    text = "\n\n".join(
        "\n".join(" ".join(f"{weight:.4f}" for weight in unit) for unit in layer.T)
        for layer in layers
    )
    Path(blend.__file__).with_name("blend_weights.py").write_text(
        '"""Written by `python -m benchmarks.envelope_fit`. A line is a unit: weights, bias."""\n'
        f'# ruff: noqa: E501\n\nWEIGHTS = """\\\n{text}\n"""\n',
        encoding="utf-8",
    )


def leave_people_out() -> None:
    """Scores each half of the people with a blend that has seen no signal of theirs."""
    unscored = data.knee(data.HAMSTRINGS), data.forearm(data.WRIST_EXTENSION)
    scored = data.scored_sets()
    people = [person for group in unscored for person in sorted({emg.person for emg in group})]
    fitted: dict[str, list[Array]] = {}
    for left_out in people[::2], people[1::2]:
        layers = fit(*([emg for emg in group if emg.person not in left_out] for group in unscored))
        fitted.update(dict.fromkeys(left_out, layers))

    def level(emg: Emg) -> Array:
        return BlendedEstimator(emg.info, fitted[emg.person]).process(emg.conditioned())

    for name, recordings in scored.items():
        scores = [data.score(level(emg), emg.truth(), emg.rate_hz) for emg in recordings]
        error, path = data.median_over_people(recordings, scores)
        print(f"{name}: error {error:.3f}, path {path:.2f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.envelope_fit")
    parser.add_argument("--leave-people-out", action="store_true", help="score, and write nothing")
    if parser.parse_args().leave_people_out:
        leave_people_out()
    else:
        write(fit(data.knee(data.HAMSTRINGS), data.forearm(data.WRIST_EXTENSION)))
