"""`devices.toml`: this computer's devices and their hard limits. The agent only ever reads it."""

import codecs
import tomllib
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, StrictBool, ValidationError
from pydantic_core import ErrorDetails

from edge_agent.devices.actuators.cia402 import Cia402Config
from edge_agent.devices.actuators.maestro import MaestroConfig
from edge_agent.devices.config import DeviceConfig
from edge_agent.devices.sensors.brainflow_board import BrainFlowConfig
from edge_agent.devices.sensors.lsl import LslConfig
from edge_agent.devices.sensors.myo import MyoConfig
from edge_agent.devices.sensors.serial_lines import SerialConfig
from edge_agent.devices.stand_ins import (
    ScreenLimbConfig,
    SimulatedExoskeletonConfig,
    SimulatedPatientConfig,
)
from edge_agent.errors import AgentError

AnySensor = Annotated[
    MyoConfig | SerialConfig | BrainFlowConfig | LslConfig | SimulatedPatientConfig,
    Field(discriminator="kind"),
]
AnyActuator = Annotated[
    ScreenLimbConfig | SimulatedExoskeletonConfig | Cia402Config | MaestroConfig,
    Field(discriminator="kind"),
]


class DeviceFile(DeviceConfig):
    format: Literal[1]
    mains_hz: Literal[50, 60] | None = None
    bench_test: StrictBool = False
    """Nobody wears the exoskeleton, so a simulated or replayed signal may drive it."""
    sensor: AnySensor | None = None
    actuator: AnyActuator = ScreenLimbConfig()


def read_device_file(path: Path) -> DeviceFile:
    try:
        return DeviceFile.model_validate(_tables(path))
    except ValidationError as error:
        problems = error.errors()
        # A list whose only item is wrong is also reported as too short.
        causes = [p for p in problems if not (p["type"] == "too_short" and p["input"])]
        listed = "; ".join(dict.fromkeys(map(_explain, causes or problems)))
        raise AgentError(f"{path}: {listed}. Correct the file; see docs/devices.md.") from error


def _tables(path: Path) -> dict[str, Any]:
    try:
        data = path.read_bytes()
        utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return tomllib.loads(data.decode("utf-16" if utf16 else "utf-8-sig"))
    except FileNotFoundError:
        if path.is_symlink():
            raise AgentError(f"{path} links to a file that is gone. Restore it.") from None
        if (misnamed := path.with_name(f"{path.name}.txt")).exists():  # Notepad adds the ending
            raise AgentError(f"{misnamed} is not read. Rename it to {path.name}.") from None
        return {"format": 1}
    except OSError as error:
        raise AgentError(
            f"Cannot read {path}: {error.strerror}. It must be a file that this user may read."
        ) from error
    except UnicodeDecodeError as error:
        raise AgentError(f"{path} is not UTF-8 text. Save it again as UTF-8.") from error
    except tomllib.TOMLDecodeError as error:
        raise AgentError(
            f"{path}: {error}. Correct that line. Text needs 'quotes', as in port = 'COM3'."
        ) from error


def _explain(problem: ErrorDetails) -> str:
    parts = problem["loc"]
    if parts[0] in ("sensor", "actuator"):
        parts = parts[:1] + parts[2:]  # pydantic puts the table's kind second
    key = "".join(f"[{p + 1}]" if isinstance(p, int) else f".{p}" for p in parts).removeprefix(".")
    match problem["type"]:
        case "extra_forbidden":
            return f"{key} is not a known key (check its spelling and its table)"
        case _ if key == "format":
            return "the first line must be format = 1 (a higher format needs a newer MyoRehab)"
        case "missing":
            return f"{key} is missing"
        case "union_tag_not_found":
            return f"{key}.kind is missing"
        case "union_tag_invalid":
            return f"{key}.kind must be one of {problem['ctx']['expected_tags']}"
    return f"{key}: {problem['msg'].removeprefix('Value error, ')}"
