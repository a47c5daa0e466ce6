"""Knee torque from EMG: fitted on the first half of a trial, replayed on the second."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from rich.console import Console
from rich.table import Table
from scipy.signal import butter, filtfilt

from benchmarks.data import data_folder
from edge_agent.recordings import read_recording
from edge_agent.recordings.exercise import parse_exercise
from edge_agent.recordings.jobs import calibrate_files, replay_file
from edge_agent.recordings.model import Floats
from edge_agent.recordings.selection import Choice
from edge_agent.therapies.knee_torque.fitting import errors
from rehab_protocol.therapies.knee_torque import MUSCLES

RATE_HZ = 100
TARGETS_NM = {"walk36": 5.2, "run81": 13.0}
FIT_DATA_S, FIT_TARGET_S = 180, 20.0
HEADER = ("time_s", *MUSCLES, "knee_deg", "torque_nm")
CHANNELS = (
    ("vas_lat_r", "rect_fem_r", "vas_med_r"),
    ("semimem_r", "bifemlh_r"),
    ("med_gas_r", "lat_gas_r"),
)
LABELS = {
    "mean": "The mean",
    "angle": "Angle alone (cubic)",
    "gains": "Three gains",
    "paper": "Peng 2016",
    "default": "Default",
}
ENVELOPES = Choice(signal="envelope")


def load(trial: str) -> Floats:
    """The three envelopes, flexion and flexion torque, which OpenSim counts the other way."""
    folder = data_folder("knee-torque") / trial
    emg, angles, moments = (
        {channel.name: channel.values for channel in read_recording(folder / name).channels}
        for name in ("emgFilt.sto", "ik.sto", "id.sto")
    )
    columns = [np.mean([emg[name] for name in names], axis=0) for names in CHANNELS]
    columns += [-angles["knee_angle_r"], -moments["knee_angle_r_moment"]]
    length = min(map(len, columns))
    return np.column_stack([column[:length] for column in columns])


def write_csv(path: Path, rows: Floats) -> Path:
    header = ",".join(HEADER[: rows.shape[1] + 1])
    table = np.column_stack([np.arange(len(rows)) / RATE_HZ, rows])
    np.savetxt(path, table, "%.6f", ",", header=header, comments="")
    return path


def calibrate(rows: Floats, method: str, folder: Path) -> Path:
    exercise, out = parse_exercise("knee-torque", [f"method={method}"]), folder / "model.json"
    recording = write_csv(folder / "first.csv", rows)
    calibrate_files([recording], None, ENVELOPES, exercise, out, lambda _: None)
    return out


def score_method(rows: Floats, method: str, folder: Path) -> dict[str, Any]:
    """Through `calibrate` and `replay`. The replayed file has no torque column."""
    half = len(rows) // 2
    model = calibrate(rows[:half], method, folder)
    second = write_csv(folder / "second.csv", rows[half:, :4])
    _, report = replay_file(
        second, None, ENVELOPES, "knee-torque", [], model, folder, lambda _: lambda _: None
    )
    trace = report.trace
    estimate_nm = np.interp(
        np.arange(len(rows) - half) / RATE_HZ, trace.time_s, trace.columns["torque_nm"]
    )
    return _score(estimate_nm, rows) | {"stops": [stop.reason for stop in trace.stops]}


def score_baselines(rows: Floats) -> dict[str, dict[str, float]]:
    half, one = len(rows) // 2, np.ones((len(rows), 1))
    terms = {
        "mean": one,
        "angle": np.vander(rows[:, 3] / 90, 4),
        "gains": np.hstack([rows[:, :3], one]),
    }
    return {
        name: _score(each[half:] @ np.linalg.lstsq(each[:half], rows[:half, 4])[0], rows)
        for name, each in terms.items()
    }


def _score(estimate_nm: Floats, rows: Floats) -> dict[str, float]:
    truth_nm = filtfilt(*butter(2, 6, fs=RATE_HZ), rows[:, 4])
    rmse_nm, r2 = errors(estimate_nm, truth_nm[len(rows) // 2 :])
    return {"rmse_nm": rmse_nm, "r2": r2}


def measure() -> dict[str, Any]:
    trials = {trial: load(trial) for trial in TARGETS_NM}
    result: dict[str, Any] = {"target_nm": TARGETS_NM, "fit_s": {}}
    result |= {trial: score_baselines(rows) for trial, rows in trials.items()}
    long = np.resize(trials["run81"], (FIT_DATA_S * RATE_HZ, 5))
    with TemporaryDirectory() as folder:
        for method in ("paper", "default"):
            began_s = time.perf_counter()
            calibrate(long, method, Path(folder))
            result["fit_s"][method] = time.perf_counter() - began_s
            for trial, rows in trials.items():
                result[trial][method] = score_method(rows, method, Path(folder))
    return result


def show(result: dict[str, Any]) -> None:
    table = Table("Second half: RMSE, R²", *TARGETS_NM, f"Fitting {FIT_DATA_S} s")
    for name, label in LABELS.items():
        scores = (result[trial][name] for trial in TARGETS_NM)
        cells = [
            f"{each['rmse_nm']:.2f} N m, {each['r2']:.2f}"
            + "".join(f"\nstop: {reason}" for reason in each.get("stops", ()))
            for each in scores
        ]
        fit_s = result["fit_s"].get(name)
        table.add_row(label, *cells, f"{fit_s:.1f} s" if fit_s else "")
    table.add_row("Target", *(f"{nm:g} N m" for nm in TARGETS_NM.values()), f"{FIT_TARGET_S:g} s")
    Console().print(table)
