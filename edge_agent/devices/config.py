"""What every driver's configuration has in common."""

import importlib
from abc import abstractmethod
from types import ModuleType
from typing import Literal, NamedTuple

from pydantic import ConfigDict

from edge_agent.devices.base import Actuator, Sensor
from edge_agent.errors import DeviceError
from rehab_protocol.base import Model


class DeviceConfig(Model):
    """Plain data with a `kind`. A misspelt key is an error, never a silent default."""

    model_config = ConfigDict(extra="forbid")


class SensorConfig(DeviceConfig):
    @abstractmethod
    def make(self, mains_hz: Literal[50, 60] | None) -> Sensor:
        """Touches no hardware until `open`."""


class ActuatorConfig(DeviceConfig):
    @abstractmethod
    def make(self) -> Actuator:
        """Touches no hardware until `open`."""


class Found(NamedTuple):
    """A sensor that a driver's `scan` offers to the patient."""

    label: str
    detail: str
    config: SensorConfig


def require(module: str, extra: str) -> ModuleType:
    """Imports an optional library, or says how to install it."""
    try:
        return importlib.import_module(module)
    except (ImportError, OSError, RuntimeError) as error:  # the last two: its native part
        raise DeviceError(
            f"This device needs the {module} library ({error}). In MyoRehab's source folder, "
            f'install it with: pip install ".[{extra}]"'
        ) from error
