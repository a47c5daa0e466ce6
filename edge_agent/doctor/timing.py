"""Runs the real step on the real schedule, in a spawned process as a session does."""

import gc
import multiprocessing
import os
import signal
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from datetime import UTC, datetime

import numpy as np

from edge_agent.devices.simulated.limbs.knee import SimulatedKnee
from edge_agent.devices.simulated.patient import SimulatedPatient
from edge_agent.devices.simulated.presser import AutoPresser
from edge_agent.doctor.finding import Finding, judge
from edge_agent.runtime.control import TICK_S, Schedule
from edge_agent.runtime.rig import Rig, new_header
from edge_agent.session.engine import TICK_HZ
from rehab_protocol.prescription import Exercise, Prescription

MEASURE_S = 2.0


def check_timing(watchdog_s: float) -> Iterator[Finding]:
    """A tick later than the actuator's `watchdog_s` would have stopped a session."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        rate_hz, late_s = pool.submit(_measure).result()
    p99_s, worst_s = float(np.percentile(late_s, 99)), max(late_s)
    yield judge(
        "loop",
        f"{rate_hz:.1f} Hz of {TICK_HZ:g}; late by {1000 * p99_s:.1f} ms at the 99th percentile "
        f"and {1000 * worst_s:.1f} ms at worst.",
        "Close other programs, and turn power saving off.",
        warn=p99_s > TICK_S or rate_hz < 0.99 * TICK_HZ,
        fail=worst_s > watchdog_s or rate_hz < 0.9 * TICK_HZ,
    )


def _measure() -> tuple[float, list[float]]:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # it ends by itself in a moment
    sensor, actuator = SimulatedPatient(autopilot=True), SimulatedKnee()
    game = Exercise(therapy="knee-game")
    plan = Prescription(version=1, issued_at=datetime.now(UTC), exercises=(game,))
    header = new_header(sensor.open(), actuator.info, plan, seed=0)
    rig = Rig(header, sensor, actuator, AutoPresser(pause_s=0))
    for _ in rig.run_unclocked():  # calibrating costs less than playing
        if rig.session.phase == "playing":
            break
    gc.collect()
    gc.freeze()
    begun_s, now_s, schedule = rig.session.time_s, 0.0, Schedule()
    late_s = []
    while now_s < MEASURE_S:
        due_s = schedule.deadline_s + TICK_S
        now_s = schedule.wait()
        late_s.append(now_s - due_s)
        rig.turn(begun_s + now_s)
    return len(late_s) / now_s, late_s
