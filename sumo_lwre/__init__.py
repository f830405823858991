"""Signal timing for SUMO: least delay under emission caps.

The names here are the whole public interface. Each is imported on first use, so that start-up stays quick.
"""

from __future__ import annotations

import importlib
import typing

if typing.TYPE_CHECKING:
    from sumo_lwre.emissions.link_samples import sample_link
    from sumo_lwre.emissions.modal import modal_emissions
    from sumo_lwre.emissions.uncertainty import covered, fit_relation
    from sumo_lwre.milp.result import MilpResult
    from sumo_lwre.milp.steps import solve_steps
    from sumo_lwre.model.errors import EngineError, InfeasibleCapsError, InputError, LwreError
    from sumo_lwre.model.goals import Cap, EquityBound, Objective
    from sumo_lwre.model.plan import Plan
    from sumo_lwre.model.problem import Problem
    from sumo_lwre.model.relation import Piece, Relation
    from sumo_lwre.search.free import anneal
    from sumo_lwre.workflows.adaptive import AdaptiveController
    from sumo_lwre.workflows.calibrate import CalibrateResult, calibrate
    from sumo_lwre.workflows.inspect import InspectResult, inspect
    from sumo_lwre.workflows.model import load_model
    from sumo_lwre.workflows.optimize import OptimizeResult, optimize
    from sumo_lwre.workflows.run import RunResult, run
    from sumo_lwre.workflows.tradeoff import TradeoffResult, tradeoff
    from sumo_lwre.workflows.validate import ValidateResult, validate

__all__ = [
    "AdaptiveController",
    "CalibrateResult",
    "Cap",
    "EngineError",
    "EquityBound",
    "InfeasibleCapsError",
    "InputError",
    "InspectResult",
    "LwreError",
    "MilpResult",
    "Objective",
    "OptimizeResult",
    "Piece",
    "Plan",
    "Problem",
    "Relation",
    "RunResult",
    "TradeoffResult",
    "ValidateResult",
    "anneal",
    "calibrate",
    "covered",
    "fit_relation",
    "inspect",
    "load_model",
    "modal_emissions",
    "optimize",
    "run",
    "sample_link",
    "solve_steps",
    "tradeoff",
    "validate",
]

_HOMES = {
    "emissions.link_samples": ("sample_link",),
    "emissions.modal": ("modal_emissions",),
    "emissions.uncertainty": ("covered", "fit_relation"),
    "milp.result": ("MilpResult",),
    "milp.steps": ("solve_steps",),
    "model.errors": ("EngineError", "InfeasibleCapsError", "InputError", "LwreError"),
    "model.goals": ("Cap", "EquityBound", "Objective"),
    "model.plan": ("Plan",),
    "model.problem": ("Problem",),
    "model.relation": ("Piece", "Relation"),
    "search.free": ("anneal",),
    "workflows.adaptive": ("AdaptiveController",),
    "workflows.calibrate": ("CalibrateResult", "calibrate"),
    "workflows.inspect": ("InspectResult", "inspect"),
    "workflows.model": ("load_model",),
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
