"""What every driver's configuration has in common."""

import importlib
from abc import abstractmethod
from types import ModuleType
from typing import Literal, NamedTuple

from pydantic import ConfigDict

from edge_agent.devices.base import Actuator, Sensor
from edge_agent.errors import DeviceError
from rehab_protocol.base import Model
from rehab_protocol.prescription import Prescription


class DeviceConfig(Model):
    """Plain data with a `kind`. A misspelt key is an error, never a silent default."""

    model_config = ConfigDict(extra="forbid")


class SensorConfig(DeviceConfig):
    @abstractmethod
    def make(self, mains_hz: Literal[50, 60] | None) -> Sensor:
        """Touches no hardware until `open`."""

    def make_for(self, mains_hz: Literal[50, 60] | None, prescription: Prescription) -> Sensor:
        """Only a simulated device can suit itself to the prescription."""
        return self.make(mains_hz)


class ActuatorConfig(DeviceConfig):
    @abstractmethod
    def make(self) -> Actuator:
        """Touches no hardware until `open`."""

    def make_for(self, prescription: Prescription) -> Actuator:
        return self.make()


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
