"""Signal timing for SUMO: least delay under emission caps.

The names here are the whole public interface. Each is imported on first use, so that start-up stays quick.
"""

from __future__ import annotations

import importlib
import typing

if typing.TYPE_CHECKING:
    from sumo_lwre.model.errors import EngineError, InfeasibleCapsError, InputError, LwreError
    from sumo_lwre.model.plan import Plan
    from sumo_lwre.workflows.adaptive import AdaptiveController
    from sumo_lwre.workflows.calibrate import CalibrateResult, calibrate
    from sumo_lwre.workflows.inspect import InspectResult, inspect
    from sumo_lwre.workflows.optimize import OptimizeResult, optimize
    from sumo_lwre.workflows.run import RunResult, run
    from sumo_lwre.workflows.tradeoff import TradeoffResult, tradeoff
    from sumo_lwre.workflows.validate import ValidateResult, validate

__all__ = [
    "AdaptiveController",
    "CalibrateResult",
    "EngineError",
    "InfeasibleCapsError",
    "InputError",
    "InspectResult",
    "LwreError",
    "OptimizeResult",
    "Plan",
    "RunResult",
    "TradeoffResult",
    "ValidateResult",
    "calibrate",
    "inspect",
    "optimize",
    "run",
    "tradeoff",
    "validate",
]

_HOMES = {
    "model.errors": ("EngineError", "InfeasibleCapsError", "InputError", "LwreError"),
    "model.plan": ("Plan",),
    "workflows.adaptive": ("AdaptiveController",),
    "workflows.calibrate": ("CalibrateResult", "calibrate"),
    "workflows.inspect": ("InspectResult", "inspect"),
    "workflows.optimize": ("OptimizeResult", "optimize"),
    "workflows.run": ("RunResult", "run"),
    "workflows.tradeoff": ("TradeoffResult", "tradeoff"),
    "workflows.validate": ("ValidateResult", "validate"),
}

if not typing.TYPE_CHECKING:  # so that type checkers still catch a misspelt name

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(importlib.import_module(f"{__name__}.{home}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
