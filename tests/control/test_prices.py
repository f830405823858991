"""Objectives and caps as prices."""

from __future__ import annotations

import pytest

from sumo_lwre.control.controller import Briefing
from sumo_lwre.control.prices import CapAccount, Prices
from sumo_lwre.ltm import kernel
from sumo_lwre.model.goals import Cap, Objective
from sumo_lwre.model.relation import Piece, Relation


def line(slope: float) -> Relation:
    return Relation("affine", (Piece((7.0, slope), (7.0, slope), (7.0, slope)),))


def queue_prices(briefing: Briefing, prices: Prices) -> dict[str, float]:
    table = prices.table()
    assert (table[kernel.OUTSIDE] == table[kernel.QUEUED]).all()
    return {link.edge: price for link, price in zip(briefing.model.network.links, table[kernel.QUEUED], strict=True)}


def test_a_queue_costs_what_it_emits(briefing: Briefing) -> None:
    relations = {"NOx": {"left0A0": line(3.0), "bottom0A0": line(1.0), "A0B0": line(9.0)}}
    objective = Objective("NOx", ("left0A0", "bottom0A0"))
    prices = queue_prices(briefing, Prices(briefing.model.network, objective, (), relations, 300))
    assert prices["left0A0"] == pytest.approx(3 * prices["bottom0A0"])
    assert 0 < prices["A0B0"] < prices["bottom0A0"] / 2


def test_equity_relieves_the_edge_that_has_emitted_most(briefing: Briefing) -> None:
    prices = Prices(briefing.model.network, Objective("equity", ("left0A0", "bottom0A0"), "CO2"), (), {}, 300)
    prices.spend(lambda pollutant, edges: 5.0 if edges == ("bottom0A0",) else 1.0, 1.0, 1.0)
    table = queue_prices(briefing, prices)
    assert table["bottom0A0"] > 2 * table["left0A0"]


@pytest.mark.parametrize(("rate", "priced"), [(0.9, False), (1.1, True)])
def test_a_cap_has_a_price_only_if_it_would_not_last(rate: float, priced: bool) -> None:
    budget = CapAccount(Cap("CO2", (), 1000.0), end=1000.0)
    for now in range(1, 301):
        budget.spend(rate, 1.0, now)
    assert budget.used == pytest.approx(300 * rate)
    assert (budget.price > 0) == priced
