"""Delay by mode, per person and by approach, against the yardstick and closed forms."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from sumo_lwre.convert.build import build_model
from sumo_lwre.ltm.crossings import Crossings
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.goals import Objective
from sumo_lwre.model.network import Network, Walkers
from sumo_lwre.model.people import Group
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.problem import Problem
from sumo_lwre.model.rules import Rules
from sumo_lwre.model.signals import Phase, Signal
from sumo_lwre.scoring.score import Scorer

CASES = Path(__file__).parents[1] / "cases"


def test_people_and_approaches_are_measured_as_the_yardstick_does(example, load, yardstick, tmp_path):
    config = example("high_street")
    run, expected = simulate(load(config), Plan(), seed=1, scratch=tmp_path, approaches=True), yardstick(config)
    assert list(run.by_mode) == ["cars", "buses", "walkers"]
    assert run.people({}).mean == pytest.approx(expected["person_delay"])
    assert run.by_group[Group("walkers")].mean == pytest.approx(expected["walk_delay"])
    assert run.by_group[Group("transit")].mean == pytest.approx(expected["transit_delay"])
    judged = {edge: tally.mean for edge, tally in run.approaches.items() if tally.members >= 20}
    assert judged == pytest.approx(expected["approaches"], abs=0.1)


def test_the_scenarios_own_riders_can_be_the_occupancy(make_config, load, tmp_path):
    demand = """<vType id="bus" vClass="bus"/>
    <personFlow id="p" begin="0" end="1" number="6" departPos="100">
        <ride from="left0A0" to="B0right0" lines="7"/>
    </personFlow>
    <flow id="pool" end="100" number="4" personNumber="3" from="bottom0A0" to="A0top0"/>
    <trip id="b" type="bus" line="7" depart="10" from="left0A0" to="B0right0">
        <stop edge="left0A0" startPos="80" endPos="110" duration="20"/><stop edge="B0right0" duration="20"/>
    </trip>"""
    run = simulate(load(make_config(demand)), Plan(), seed=1, scratch=tmp_path, approaches=True)
    assert Rules(occupancy="riders").occupancy_in(run) == {"passenger": 3, "bus": 6}
    assert run.people({"passenger": 3, "bus": 6}).members == 18


def test_the_wait_at_a_crossing_is_half_the_red_squared():
    phases = tuple(Phase(state, seconds, seconds, seconds) for state, seconds in (("G", 10), ("r", 30)))
    network = Network((), (), (Signal("s", phases),), walkers=(Walkers(0, 0, 0.2),))
    starts = np.cumsum([0, *[10, 30] * 5])
    assert Crossings(network, 0).waiting(starts, 200, 1.0).sum() == pytest.approx(5 * 0.2 * 30**2 / 2)


def test_the_model_foresees_what_a_longer_red_costs_walkers(load, tmp_path):
    scenario = load(CASES / "pedestrians-lose" / "s.sumocfg")
    plans = [Plan(), Plan({"C": Timing.periodic((60, 3, 2, 15, 6), 0, 0)})]
    runs = [simulate(scenario, plan, seed=1, scratch=tmp_path, journeys=True) for plan in plans]
    scores = Scorer(Problem(build_model(scenario, runs[0]), Objective("people"))).scores(plans)
    before, after = (run.by_mode["walkers"].seconds for run in runs)
    assert np.diff(scores.walking.sum(axis=1))[0] == pytest.approx(after - before, rel=0.3)


def test_a_run_without_internal_links_has_no_crossings_to_count(load, tmp_path):
    scenario = load(CASES / "pedestrians-lose" / "s.sumocfg", end=100)
    bare = replace(scenario, options={"no-internal-links": "true"})
    counted = [simulate(own, Plan(), seed=1, scratch=tmp_path, journeys=True).crossed for own in (scenario, bare)]
    assert [bool(crossed) for crossed in counted] == [True, False]
