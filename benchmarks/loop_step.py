"""The cost of one step, beside libemg's filter, features and prediction on one window.

libemg takes 1 GB and needs an older NumPy, so it lives in an environment of its own:

    python -m venv libemg-env && libemg-env/bin/pip install libemg
    MYOREHAB_LIBEMG_PYTHON=libemg-env/bin/python python -m benchmarks loop
"""

import os
import subprocess
import time
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.data import MissingDataError
from edge_agent.devices.simulated.limbs.knee import SimulatedKnee
from edge_agent.devices.simulated.patient import SimulatedPatient
from edge_agent.devices.simulated.presser import AutoPresser
from edge_agent.runtime.rig import Rig, new_header
from edge_agent.session.recorder import recorded_ticks
from edge_agent.session.session import Session
from rehab_protocol.prescription import Exercise, Prescription

PEER = "MYOREHAB_LIBEMG_PYTHON"


def step_costs_s() -> list[float]:
    """Of each tick in play, for eight channels at 200 Hz, from the record of a session."""
    exercise = Exercise(therapy="knee-game", settings={"blocks": 1, "block_limit_s": 30})
    prescription = Prescription(version=1, issued_at=datetime.now(UTC), exercises=(exercise,))
    patient, knee = SimulatedPatient(autopilot=True), SimulatedKnee()
    header = new_header(patient.open(), knee.info, prescription, seed=1)
    turns = Rig(header, patient, knee, AutoPresser()).run_unclocked()
    ticks = [t for turn in turns if turn.cut for t in recorded_ticks(header, turn.cut.signals)]
    session, costs_s = Session(header), []
    for tick in ticks:
        start = time.perf_counter()
        session.step(tick)
        if session.block:
            costs_s.append(time.perf_counter() - start)
    return costs_s


def libemg_ms() -> float | None:
    if not (python := os.environ.get(PEER)):
        return None
    script = Path(__file__).with_name("libemg_peer.py")
    try:
        done = subprocess.run([python, "-P", script], stdout=subprocess.PIPE, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise MissingDataError(f"{PEER} must name a Python that has libemg: {error}") from error
    return float(done.stdout.split()[-1])


def compare() -> dict[str, Any]:
    costs_ms, peer_ms = 1000 * np.array(step_costs_s()), libemg_ms()
    median_ms = float(np.median(costs_ms))
    return {
        "step_median_ms": median_ms,
        "step_mean_ms": float(costs_ms.mean()),
        "libemg_median_ms": peer_ms,
        "step_ratio": median_ms / peer_ms if peer_ms else None,
    }


def describe(result: dict[str, Any]) -> str:
    ours = f"Step: median {result['step_median_ms']:.3f} ms, mean {result['step_mean_ms']:.3f} ms"
    if result["step_ratio"] is None:
        return f"{ours}. To compare with libemg, set {PEER}."
    return (
        f"{ours}; libemg {result['libemg_median_ms']:.3f} ms; "
        f"ratio {result['step_ratio']:.2f} (target 0.25)"
    )
