"""The paper's features on a converted network, from Python."""

from __future__ import annotations

from pathlib import Path

import pytest

from sumo_lwre.emissions.link_samples import sample_link
from sumo_lwre.emissions.modal import modal_emissions
from sumo_lwre.emissions.uncertainty import fit_relation
from sumo_lwre.milp.steps import solve_steps
from sumo_lwre.model.goals import Cap
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.problem import Problem
from sumo_lwre.model.safety import plan_faults
from sumo_lwre.search.free import anneal
from sumo_lwre.workflows.load_model import load_model

PAPER = Path(__file__).resolve().parents[2] / "networks" / "paper"


def test_the_papers_network_converts_with_its_jam_density_and_can_be_capped(tmp_path: Path) -> None:
    model = load_model(PAPER / "I.sumocfg", end=200, output=tmp_path)
    links = model.network.links
    assert sum(link.storage for link in links if link.edge == "1") == pytest.approx(160, rel=0.01)
    assert [signal.id for signal in model.network.signals] == ["A", "B", "C"]

    relation = fit_relation("affine", *sample_link(next(link for link in links if link.edge == "1"), runs=3))
    measured = Problem(model, caps=(Cap("HC", ("1",), 1e9),), relations={"HC": {"1": relation}}, interval=10.0)
    (before,) = solve_steps(measured, time_limit=0).worst_case
    capped = Problem(model, caps=(Cap("HC", ("1",), 0.9 * before),), relations=measured.relations, interval=10.0)
    plan, _ = anneal(capped, seed=0, batches=40)
    assert solve_steps(capped, plan, time_limit=0).worst_case[0] <= 0.9 * before
    assert modal_emissions(model, plan)["1"] < 0.95 * modal_emissions(model, Plan())["1"]
    assert not plan_faults(plan, model.network.signals)
