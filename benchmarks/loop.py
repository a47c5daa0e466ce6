"""Whether the control loop keeps time and the agent stays small, on real processes.

A real agent plays the simulated patient against a real server, while a station page and a
therapist take every frame. An empty sleep-to-deadline loop runs beside it at the same time.
"""

import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np
import psutil
from numpy.typing import NDArray
from rich.console import Console
from rich.table import Table

from benchmarks import loop_step
from benchmarks.loop_stack import Stack, running
from edge_agent.session.engine import TICK_HZ

TIMED_S = 40
LONG_MIN, SETTLED_MIN = 75, 10
MB = 1e6

Times = NDArray[np.float64]


def empty_loop(seconds: float) -> Times:
    """How late each tick woke, in seconds."""
    late_s = np.empty(round(seconds * TICK_HZ))
    start = time.perf_counter()
    for tick in range(len(late_s)):
        deadline = start + (tick + 1) / TICK_HZ
        time.sleep(max(deadline - time.perf_counter(), 0.0))
        late_s[tick] = time.perf_counter() - deadline
    return late_s


def resident_mb(stack: Stack) -> float:
    """Of the host, the control process and Python's helper together; shared pages count twice."""
    host = psutil.Process(stack.agent.pid)
    return sum(process.memory_info().rss for process in (host, *host.children())) / MB


def in_ms(seconds: Times) -> dict[str, float]:
    p50, p99, top = (1000 * np.percentile(seconds, [50, 99, 100])).tolist()
    return {"p50": p50, "p99": p99, "max": top}


def keep_time(folder: Path) -> dict[str, Any]:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        pool.submit(empty_loop, 0).result()  # its start-up must not disturb the measurement
        with running(folder, fast=False) as stack:
            stack.wait_for_play()
            first_s, frames = stack.session_s, stack.frames.copy()
            empty_late_s = pool.submit(empty_loop, TIMED_S).result()
            frames, memory_mb = stack.frames - frames, resident_mb(stack)
    deadline_s, woke_s, wrote_s = np.load(folder / "ticks.npy")
    timed = (woke_s > first_s) & (woke_s <= first_s + TIMED_S)
    deadline_s, woke_s, wrote_s = deadline_s[timed], woke_s[timed], wrote_s[timed]
    rate_hz = (len(woke_s) - 1) / (woke_s[-1] - woke_s[0])
    # A sample can come at any moment, and waits for the next tick to read it.
    arrived_s = np.linspace(woke_s[0], woke_s[-1], 100_003)
    ours, empty = in_ms(woke_s - deadline_s), in_ms(empty_late_s)
    return {
        "rate_hz": rate_hz,
        "rate_error": abs(rate_hz / TICK_HZ - 1),
        "lateness_ms": ours,
        "empty_lateness_ms": empty,
        "p99_ratio": ours["p99"] / empty["p99"],
        "wake_to_command_ms": in_ms(wrote_s - woke_s),
        "sample_to_command_ms": in_ms(wrote_s[np.searchsorted(woke_s, arrived_s)] - arrived_s),
        "frames_per_s": {reader: count / TIMED_S for reader, count in frames.items()},
        "memory_mb": memory_mb,
    }


def stay_small(folder: Path) -> dict[str, Any]:
    """The same processes, with the control process's clock run as fast as they can go."""
    samples = []
    with running(folder, fast=True) as stack:
        for minute in range(SETTLED_MIN, LONG_MIN + 1):
            stack.wait_until(60 * minute)
            samples.append(resident_mb(stack))
    return {
        "long_session_peak_mb": max(samples),
        "long_session_growth_mb": float(np.median(samples[-5:]) - np.median(samples[:5])),
    }


def measure() -> dict[str, Any]:
    result = loop_step.compare()
    for part in (keep_time, stay_small):
        with tempfile.TemporaryDirectory() as folder:
            result |= part(Path(folder))
    return result


def show(result: dict[str, Any]) -> None:
    table = Table("ms", "Median", "p99", "Worst", title=f"{TIMED_S} s of play at 200 Hz")
    for label, key in (
        ("Lateness of the control loop", "lateness_ms"),
        ("Lateness of an empty loop", "empty_lateness_ms"),
        ("Waking to motor command", "wake_to_command_ms"),
        ("Sample to motor command", "sample_to_command_ms"),
    ):
        table.add_row(label, *(f"{value:.3f}" for value in result[key].values()))
    console = Console(highlight=False)
    console.print(table)
    frames = ", ".join(f"{n:.0f} to the {who}" for who, n in result["frames_per_s"].items())
    console.print(
        f"Frames a second: {frames}\n"
        f"Rate: {result['rate_hz']:.3f} Hz, off by {result['rate_error']:.4%} (target 0.1%)\n"
        f"p99 lateness over the empty loop's: {result['p99_ratio']:.2f} (target 1.5)\n"
        f"{loop_step.describe(result)}\n"
        f"Memory: {result['memory_mb']:.0f} MB; at most {result['long_session_peak_mb']:.0f} MB "
        f"in {LONG_MIN} simulated minutes (target 250), "
        f"{result['long_session_growth_mb']:+.1f} MB from minute {SETTLED_MIN} on"
    )
