"""Medians are found in a converted network, and the search keeps queues off them."""

import pytest

from sumo_lwre.convert.build import build_model
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.problem import Problem
from sumo_lwre.scoring import score
from sumo_lwre.scoring.medians import medians
from sumo_lwre.scoring.tuning import Tuning
from sumo_lwre.search.local import SearchTask, search
from sumo_lwre.search.space import Space

EASTWARD = """
<flow id="a" from="left0A0" to="B0right0" end="600" vehsPerHour="300"/>
<flow id="b" from="bottom0A0" to="B0right0" end="600" vehsPerHour="100"/>
<flow id="c" from="top1B0" to="B0bottom1" end="600" vehsPerHour="600"/>
"""
BOTH_WAYS = EASTWARD + '<flow id="d" from="right0B0" to="A0left0" end="600" vehsPerHour="300"/>'


@pytest.fixture
def converted(make_config, tmp_path):
    def convert(demand, spacing):
        config = make_config(demand, end=600, netgenerate=("--grid.x-length", str(spacing)))
        scenario = load_scenario(config, folder=tmp_path)
        return scenario, build_model(scenario, simulate(scenario, Plan(), seed=1, scratch=tmp_path, journeys=True))

    return convert


@pytest.mark.parametrize(
    ("demand", "spacing", "edges"), [(BOTH_WAYS, 30, {"A0B0", "B0A0"}), (BOTH_WAYS, 100, set()), (EASTWARD, 30, set())]
)
def test_a_median_is_short_and_used_both_ways(converted, demand, spacing, edges):
    network = converted(demand, spacing)[1].network
    assert {network.links[i].edge for i in medians(network)} == edges


def test_the_charge_shortens_the_queues_on_a_median_in_sumo(converted, monkeypatch, tmp_path):
    scenario, model = converted(BOTH_WAYS, 30)
    model, friction = Tuning().apply(model)
    space = Space(model)
    start = space.plan({s: space.at_cycle(s, own, 60) for s, own in space.settings(Plan()).items()})

    def seconds_lost():
        task = SearchTask(Problem(model, friction=friction), start, 0, hold_cycles=True, perturb=True)
        run = simulate(scenario, search(task, batches=100).plan, seed=2, scratch=tmp_path, emissions=False)
        return run.time_loss[:, [run.edges.index(edge) for edge in ("A0B0", "B0A0")]].sum()

    charged = seconds_lost()
    monkeypatch.setattr(score, "LOCKING", 0.0)
    assert charged < 0.8 * seconds_lost()
