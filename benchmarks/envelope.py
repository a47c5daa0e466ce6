"""Level estimators side by side: on real recordings, on steps of effort, and for speed."""

import time
from collections.abc import Callable
from typing import Any, get_args

import numpy as np
from rich.console import Console
from rich.table import Table
from scipy import signal

from benchmarks import envelope_data as data
from benchmarks.envelope_data import Array, Emg, Method
from edge_agent.signals.conditioning import Conditioner
from edge_agent.signals.envelope import make_estimator

Figures = dict[str, dict[str, dict[str, float]]]

METHODS: tuple[Method, ...] = get_args(Method)
REST, TRIALS = 0.1, 20  # rest is a share of the effort


def real_figures(recordings: list[Emg], method: Method) -> dict[str, float]:
    figures = []
    for emg in recordings:
        level, rectified = emg.level(method), emg.rectified()
        correlation = signal.correlate(level - level.mean(), rectified - rectified.mean())
        delay_ms = 1000 * (int(correlation.argmax()) - len(level) + 1) / emg.rate_hz
        figures.append((*data.score(level, emg.truth(), emg.rate_hz), delay_ms))
    names = ("error", "path", "correlation_delay_ms")
    return dict(zip(names, data.median_over_people(recordings, figures), strict=True))


def step_figures(
    method: Method, rate_hz: int, channels: int, trials: int = TRIALS
) -> dict[str, float]:
    """Times are medians over noisy trials. Percentages are of the step from rest to effort."""
    rng = np.random.default_rng(0)

    def respond(amplitudes: list[float], spike: float = 0) -> Array:
        """Holds each amplitude for 3 s. Gives `[trial, hold, sample]`, with rest 0 and effort 1."""
        levels = []
        for _ in range(trials):
            emg = data.synthetic(np.repeat(amplitudes, 3 * rate_hz), rate_hz, channels, rng)
            emg.samples[3 * rate_hz] += spike
            levels.append((emg.level(method) - REST) / (1 - REST))
        return np.reshape(levels, (trials, len(amplitudes), -1))

    def first_ms(reached: Any) -> float:
        samples = np.where(reached.any(axis=1), reached.argmax(axis=1), np.inf)
        return float(1000 * np.median(samples) / rate_hz)

    _, rise, hold, fall = respond([REST, 1, 1, REST]).swapaxes(0, 1)
    settled = hold.mean()  # the notches take a little of the signal
    nudged = respond([0.8, 1])
    spiked = respond([REST, REST], spike=10)[:, 1]
    return {
        "rise_50_ms": first_ms(rise > 0.5 * settled),
        "rise_90_ms": first_ms(rise > 0.9 * settled),
        "fall_50_ms": first_ms(fall < 0.5 * settled),
        "fall_90_ms": first_ms(fall < 0.1 * settled),
        "small_rise_50_ms": first_ms(nudged[:, 1] > (nudged[:, 0, -1].mean() + settled) / 2),
        "overshoot_percent": float(100 * max(0, rise.mean(axis=0).max() / settled - 1)),
        "hold_sd_percent": float(100 * hold.std(axis=1).mean() / settled),
        "spike_percent": float(100 * np.median(spiked.max(axis=1))),
    }


def tick_us(method: Method, rate_hz: int) -> float:
    """The median cost of conditioning and estimating 5 ms of 8 channels."""
    emg = data.synthetic(np.ones(10 * rate_hz), rate_hz, 8, np.random.default_rng(0))
    conditioner = Conditioner(emg.info)
    update: Callable[[Array], object]
    if method == "butterworth":
        sections, state = signal.butter(2, 3, fs=rate_hz, output="sos"), np.zeros((1, 2))

        def update(block: Array) -> None:
            _, state[:] = signal.sosfilt(sections, np.abs(block).mean(axis=1), zi=state)
    else:
        update = make_estimator(method, emg.info).update
    costs_s = []
    for block in np.split(emg.samples, 2000):
        start_s = time.perf_counter()
        update(conditioner.process(block))
        costs_s.append(time.perf_counter() - start_s)
    return float(1e6 * np.median(costs_s))


def measure() -> Figures:
    """Figures by section, then method, then name."""
    result: Figures = {}
    for name, recordings in data.scored_sets().items():
        result[name] = {method: real_figures(recordings, method) for method in METHODS}
        for figures in result[name].values():
            figures["error_over_kalman"] = figures["error"] / result[name]["kalman"]["error"]
    for rate_hz, channels in (200, 8), (1000, 2):
        result[f"step, {channels} channels at {rate_hz} Hz"] = {
            method: step_figures(method, rate_hz, channels) for method in METHODS
        }
    result["cost of a tick"] = {
        method: {f"at_{rate_hz}_hz_us": tick_us(method, rate_hz) for rate_hz in (200, 4000)}
        for method in METHODS
    }
    return result


def show(result: Figures) -> None:
    for section, by_method in result.items():
        table = Table(section, *by_method)
        for name in by_method["default"]:
            digits = {"ms": 0, "us": 0, "percent": 1}.get(name.split("_")[-1], 3)
            cells = (f"{figures[name]:.{digits}f}" for figures in by_method.values())
            table.add_row(name.replace("_", " "), *cells)
        Console().print(table)
