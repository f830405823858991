"""Loops of short edges are found, and once one has locked, the search keeps queues off them."""

from dataclasses import replace

import pytest

from sumo_lwre.convert.build import build_model
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.problem import Problem
from sumo_lwre.scoring.locks import locking_charges, short_loops
from sumo_lwre.scoring.tuning import Tuning
from sumo_lwre.search.local import SearchTask, search
from sumo_lwre.search.space import Space

DEMAND = """
<flow id="a" from="left0A0" to="B0right0" end="600" vehsPerHour="300"/>
<flow id="b" from="bottom0A0" to="B0right0" end="600" vehsPerHour="100"/>
<flow id="c" from="top1B0" to="B0bottom1" end="600" vehsPerHour="600"/>
<flow id="d" from="right0B0" to="A0left0" end="600" vehsPerHour="300"/>
"""
MEDIAN = {"A0B0", "B0A0"}


@pytest.fixture
def spaced(make_config, load):
    return lambda metres, **more: load(
        make_config(DEMAND, end=600, netgenerate=("--grid.x-length", str(metres)), **more)
    )


@pytest.mark.parametrize(("metres", "loops"), [(30, [MEDIAN]), (100, [])])
def test_a_loop_is_short_all_the_way_round(spaced, metres, loops):
    assert short_loops(spaced(metres).roads) == loops


def test_a_run_tells_where_traffic_stood_for_minutes(spaced, tmp_path):
    red = '<tlLogic id="B0" type="static" programID="red"><phase duration="600" state="{}"/></tlLogic>'
    scenario = spaced(30)
    closed = spaced(30, additional=red.format("r" * len(scenario.signals[1].states[0])))
    free, stuck = (simulate(own, Plan(), seed=1, scratch=tmp_path, approaches=True) for own in (scenario, closed))
    assert not free.locked
    assert "A0B0" in stuck.locked


def test_the_charge_shortens_the_queues_on_a_loop_in_sumo(spaced, tmp_path):
    scenario = spaced(30)
    model = build_model(scenario, simulate(scenario, Plan(), seed=1, scratch=tmp_path, journeys=True))
    (model, friction), space = Tuning().apply(model), Space(model)
    start = space.plan({s: space.at_cycle(s, own, 60) for s, own in space.settings(Plan()).items()})

    def seconds_lost(locked):
        charged = replace(friction, locking=locking_charges(scenario.roads, model.network, [locked]))
        task = SearchTask(Problem(model, friction=charged), start, 0, hold_cycles=True)
        run = simulate(scenario, search(task, batches=100).plan, seed=2, scratch=tmp_path, emissions=False)
        return run.time_loss[:, run.columns(tuple(MEDIAN))].sum()

    assert seconds_lost({"A0B0"}) < 0.8 * seconds_lost({"left0A0"})
