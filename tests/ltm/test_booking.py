"""What is booked on an edge, against SUMO's edgeData."""

import numpy as np
import pytest

from sumo_lwre.convert.build import build_model
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.ltm.booking import Booking
from sumo_lwre.ltm.simulator import Simulator
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.plan import Plan
from sumo_lwre.scoring.edges import EdgeMeter

THROUGH = '<flow id="a" from="left0A0" to="B0right0" begin="0" end="900" period="exp(0.12)" departSpeed="max"/>'


@pytest.fixture(scope="module")
def both(make_config, tmp_path_factory):
    """A run and the model's traffic, where the junctions are as long as the edge between them."""
    folder = tmp_path_factory.mktemp("booking")
    config = make_config(THROUGH, end=900, netgenerate=["--grid.x-length", "60", "--default.junctions.radius", "14"])
    scenario = load_scenario(config, folder=folder)
    run = simulate(scenario, Plan(), seed=1, scratch=folder, journeys=True, approaches=True)
    model = build_model(scenario, run)
    edges = ("left0A0", "A0B0", "B0right0")
    flows = Simulator(model).run([Plan()])
    links = [model.network.links_of([edge]) for edge in edges]
    return run, run.columns(edges), flows, links, EdgeMeter(Booking(model), links).read(flows, 60.0, None)


def test_a_junctions_interior_is_not_booked_on_the_edge_after_it(both):
    run, columns, flows, links, traffic = both
    measured = run.occupancy[:, columns].mean(axis=0)
    booked, on_link = traffic.occupancy[:, 0].mean(axis=1), flows.occupancy[0][:, links[1]].sum(axis=1).mean()
    assert abs(booked[1] - measured[1]) < (on_link - measured[1]) / 3
    assert booked == pytest.approx(measured, rel=0.25)


def test_stops_are_counted_as_sumo_counts_them(both):
    run, columns, _, _, traffic = both
    counted = run.stopped[:, columns].sum(axis=0)
    assert counted[0] == pytest.approx(run.stops * run.due, rel=0.2)  # by SUMO's own count; nearly all stop at A0
    assert np.asarray(traffic.stopped[:2, 0]) == pytest.approx(counted[:2], rel=0.25)
