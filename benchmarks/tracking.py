"""How closely the simulated knee follows its target: the paper's PD loop beside ours.

The autopilot plays the game once. Its EMG then drives the live engine under each controller, so
both get the same target, the same limits and the same plant.
"""

from datetime import UTC, datetime
from typing import Any

import numpy as np
from numpy.typing import NDArray
from rich.console import Console
from rich.table import Table

from edge_agent.devices.simulated.limbs.knee import KneePlant, SimulatedKnee
from edge_agent.devices.simulated.patient import SimulatedPatient
from edge_agent.devices.simulated.presser import AutoPresser
from edge_agent.runtime.rig import Rig, new_header
from edge_agent.session.engine import TICK_HZ, Engine
from edge_agent.session.tracking import TrackingMeter
from edge_agent.therapies.calibration import Calibration
from edge_agent.therapies.knee_game.therapy import KneeGame
from rehab_protocol.devices import SensorInfo
from rehab_protocol.prescription import Exercise, Prescription
from rehab_protocol.therapies.knee_game import KneeGameSettings

PLAY_S = 120
PLANTS = {
    "nominal": KneePlant(),
    "heavy": KneePlant(inertia_kg_m2=3.6, gravity_nm=20.0, delay_s=0.025),
}
NAMES = {"pd": "Plain PD (Lyu 2019)", "default": "Default"}


def record_play(play_s: int) -> tuple[SensorInfo, Calibration, NDArray[np.float32]]:
    settings: dict[str, Any] = {"blocks": 1, "block_limit_s": play_s, "lives": 9}
    exercise = Exercise(therapy="knee-game", settings=settings)
    prescription = Prescription(version=1, issued_at=datetime.now(UTC), exercises=(exercise,))
    patient, knee = SimulatedPatient(seed=1, autopilot=True), SimulatedKnee()
    header = new_header(patient.open(), knee.info, prescription, seed=1)
    rig = Rig(header, patient, knee, AutoPresser())
    samples = [turn.cut.signals.samples for turn in rig.run_unclocked() if turn.cut]
    first = round(rig.session.results[0].start_s * header.sensor.rate_hz)
    assert rig.session.engine.muscles.calibration
    return header.sensor, rig.session.engine.muscles.calibration, np.concatenate(samples)[first:]


def follow(
    controller: str,
    plant: KneePlant,
    sensor: SensorInfo,
    calibration: Calibration,
    samples: NDArray[np.float32],
) -> dict[str, float]:
    settings = KneeGameSettings.model_validate({"controller": controller})
    knee = SimulatedKnee(plant=plant)
    engine = Engine(
        sensor, knee.info, KneeGame(settings, settings.limits(), sensor, knee.info, seed=0)
    )
    engine.calibrate(calibration)
    engine.mode = "follow"
    gated, ungated = TrackingMeter(TICK_HZ), TrackingMeter(TICK_HZ)
    angles_deg, commands_deg_s = [], []
    for tick in range(len(samples)):
        command = engine.step(1 / TICK_HZ, samples[tick : tick + 1], knee.read(tick / TICK_HZ))
        assert command
        assert engine.gate.stop_reason is None, engine.gate.stop_reason
        knee.write(command)
        gated.add(command.target_deg[0], engine.angle_deg[0])
        ungated.add(engine.therapy.goal_deg()[0], engine.angle_deg[0])
        angles_deg.append(engine.angle_deg[0])
        commands_deg_s.append(command.velocity_deg_s[0])
    return {
        "lag_ms": gated.metrics()["tracking_lag_ms"],
        "rmse_deg": gated.metrics()["tracking_rmse_deg"],
        "lag_from_muscle_ms": ungated.metrics()["tracking_lag_ms"],
        "rmse_from_muscle_deg": ungated.metrics()["tracking_rmse_deg"],
        "peak_speed_deg_s": float(np.abs(commands_deg_s).max()),
        "peak_acceleration_deg_s2": float(np.abs(np.diff(commands_deg_s)).max() * TICK_HZ),
        "beyond_range_deg": max(
            settings.min_flexion_deg - min(angles_deg),
            max(angles_deg) - settings.max_flexion_deg,
            0.0,
        ),
    }


def measure(play_s: int = PLAY_S) -> dict[str, Any]:
    play = record_play(play_s)
    plants = {
        name: {controller: follow(controller, plant, *play) for controller in NAMES}
        for name, plant in PLANTS.items()
    }
    ours, paper = plants["nominal"]["default"], plants["nominal"]["pd"]
    return {
        "lag_ratio": ours["lag_ms"] / paper["lag_ms"],
        "rmse_ratio": ours["rmse_deg"] / paper["rmse_deg"],
        "plants": plants,
    }


def show(result: dict[str, Any]) -> None:
    table = Table(
        "",
        title="Simulated knee: 36° to 90°, 90°/s, 600°/s²",
        caption="The heavy plant has more inertia, weight and delay than the controller assumes.",
    )
    columns = []
    for plant, controllers in result["plants"].items():
        for controller, figures in controllers.items():
            table.add_column(f"{NAMES[controller]}, {plant}", justify="right")
            columns.append(figures)
    rows = {
        "lag_ms": "Lag behind the target, ms",
        "rmse_deg": "RMSE from the target, °",
        "lag_from_muscle_ms": "Lag, gate included, ms",
        "rmse_from_muscle_deg": "RMSE, gate included, °",
        "peak_speed_deg_s": "Peak command, °/s",
        "peak_acceleration_deg_s2": "Peak command, °/s²",
        "beyond_range_deg": "Beyond the range, °",
    }
    for key, label in rows.items():
        digits = 2 if key.endswith("_deg") else 0
        table.add_row(label, *(f"{figures[key]:.{digits}f}" for figures in columns))
    console = Console()
    console.print(table)
    console.print(
        f"Default over plain PD: lag {result['lag_ratio']:.2f}, RMSE {result['rmse_ratio']:.2f} "
        "(target: at most 0.5)"
    )
