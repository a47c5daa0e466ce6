"""The therapies that a prescription can name: every module here that has a `SPEC`."""

import importlib
import pkgutil

from rehab_protocol.therapies.base import TherapySpec

_MODULES = [importlib.import_module(f"{__name__}.{m.name}") for m in pkgutil.iter_modules(__path__)]
_SPECS: list[TherapySpec] = [module.SPEC for module in _MODULES if hasattr(module, "SPEC")]

THERAPIES = {spec.name: spec for spec in sorted(_SPECS, key=lambda spec: spec.order)}


def find_therapy(name: str) -> TherapySpec:
    if name not in THERAPIES:
        raise ValueError(f"There is no therapy {name!r}. Choose from: {', '.join(THERAPIES)}")
    return THERAPIES[name]
