"""What the controller knows of demand."""

from __future__ import annotations

import numpy as np
import pytest

from sumo_lwre.control.averages import MeanFlows
from sumo_lwre.control.controller import Briefing


def per_hour(briefing: Briefing, flows: np.ndarray, edge: str) -> float:
    return 3600 * float(flows[briefing.model.network.links_of([edge])].sum())


def test_only_mean_flows_are_left_of_the_demand(briefing: Briefing) -> None:
    demand = briefing.model.demand
    assert len(demand.inflow) == len(demand.shares) == 1
    flows = MeanFlows(briefing.model)
    assert per_hour(briefing, flows.inflow, "left0A0") == pytest.approx(500, rel=0.05)
    assert per_hour(briefing, flows.through, "A0B0") == pytest.approx(500 + 100, rel=0.05)


@pytest.mark.parametrize("scale", [0.5, 2.0])
def test_counts_correct_the_means(briefing: Briefing, scale: float) -> None:
    flows = MeanFlows(briefing.model)
    for _ in range(900):
        flows.count(scale * briefing.model.demand.inflow[0], 1.0)
    flows.refresh()
    assert per_hour(briefing, flows.through, "A0B0") == pytest.approx(scale * 600, rel=0.15)
