"""A simulated exoskeleton for each limb: every module here has a `LIMB`."""

import importlib
import pkgutil
from collections.abc import Callable
from functools import cache
from typing import NamedTuple, Protocol

from edge_agent.devices.base import Actuator
from rehab_protocol.devices import JointLimits


class Plant(Actuator, Protocol):
    def push(self, torque_nm: tuple[float, ...]) -> None:
        """What the wearer exerts on each joint, from now on."""


class Limb(NamedTuple):
    limits: tuple[JointLimits, ...]
    """The device's hard limits. No two limbs share a joint's name."""
    start_deg: tuple[float, ...]
    make: Callable[[tuple[JointLimits, ...], tuple[float, ...]], Plant]
    """From limits and starting angles."""


@cache
def all_limbs() -> tuple[Limb, ...]:
    names = (f"{__name__}.{module.name}" for module in pkgutil.iter_modules(__path__))
    return tuple(importlib.import_module(name).LIMB for name in names)
