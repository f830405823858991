"""What must hold on any network: checked on random ones, converted from real SUMO runs."""

import subprocess
from dataclasses import replace
from random import Random

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from sumo_lwre.convert.build import build_model
from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.inputs.binaries import sumo_binary, sumo_environment
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.ltm.condense import condense, free_flows
from sumo_lwre.ltm.layout import storage
from sumo_lwre.ltm.neighbours import Neighbourhood
from sumo_lwre.ltm.simulator import Simulator
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.network import EXIT, Demand, Link, Movement
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.plan_file import plan_json, read_plan
from sumo_lwre.model.safety import plan_faults
from sumo_lwre.search.moves import Moves
from sumo_lwre.search.space import Space

QUICK = settings(max_examples=6, deadline=None, derandomize=True, phases=[Phase.generate])
NETWORKS = {
    "random": "--rand --rand.iterations 25 --rand.min-distance 30 --rand.random-lanenumber -L 2 --tls.guess"
    " --tls.guess.threshold 60 --seed 3",
    "spider": "--spider --spider.arm-number 5 --spider.circle-number 1 -j traffic_light --tls.allred.time 2",
    "bays": "--grid --grid.number 2 --grid.attach-length 90 -j traffic_light --turn-lanes 1 --sidewalks.guess"
    " --crossings.guess --lefthand",
}


@pytest.fixture(scope="module", params=NETWORKS)
def converted(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    command = [sumo_binary("netgenerate"), *NETWORKS[request.param].split(), "-o", "n.net.xml"]
    subprocess.run(command, cwd=folder, env=sumo_environment(), check=True, capture_output=True)
    scenario = load_scenario(folder / "n.net.xml", end=600, folder=folder / "out")
    recording = simulate(scenario, Plan(), seed=1, scratch=folder, emissions=False, journeys=True)
    return scenario, recording, build_model(scenario, recording)


def random_plan(model, seed, *, vary_cycle=False):
    """Where the search's own moves lead, if every one is taken."""
    space, random = Space(model, period=200.0), Random(seed)
    options = {"periods": dict.fromkeys(space.timed, 3), "vary_cycle": vary_cycle, "hold_cycles": False}
    moves = Moves(
        space, Neighbourhood(space.model, space.approaches), random, elite=[space.settings(Plan())], **options
    )
    chosen = space.settings(Plan())
    for n in range(min(150, 25 * len(space.timed))):
        s = random.choice(space.timed)
        chosen |= moves.draw(chosen, s, chosen) if n % 10 else moves.perturb(chosen, s)
    return space.plan(chosen)


def test_the_model_gets_every_vehicle_once(converted):
    _, recording, model = converted
    assert model.demand.inflow.sum() * model.demand.period == pytest.approx(recording.due)


@QUICK
@given(seed=st.integers(0, 10**6), load=st.floats(0.2, 12), small=st.booleans())
def test_vehicles_are_conserved_and_storage_is_never_exceeded(converted, seed, load, small):
    model = condense(converted[2]) if small else converted[2]
    network, offered = model.network, load * model.demand.inflow
    # Every exit leads into one more link, which keeps what it gets, and so counts it.
    count = len(network.links)
    movements = [replace(way, target=count) if way.target == EXIT else way for way in network.movements]
    network = replace(
        network,
        links=(*network.links, Link("sink", "sink", 1.0, 1e4, 1.0, 100.0, 1e7)),
        movements=(*movements, Movement(count, EXIT, 1.0)),
    )
    shares = np.pad(model.demand.shares, ((0, 0), (0, 1)), constant_values=1)
    demand = Demand(model.demand.period, np.pad(offered, ((0, 0), (0, 1))), shares)
    flows = Simulator(replace(model, network=network, demand=demand)).run([random_plan(model, seed)], interval=1)
    assert flows.outflow.min() >= 0
    assert (flows.present[0] <= [storage(link, 1.0) + 1e-3 for link in network.links]).all()
    due = offered[: round(model.steps / demand.period)].sum() * demand.period
    assert flows.present[0, -1].sum() + flows.outside_time[0, -1].sum() == pytest.approx(due, rel=1e-4)


@QUICK
@given(seed=st.integers(0, 10**6), vary_cycle=st.booleans())
def test_whatever_the_search_reaches_is_safe_and_survives_its_file(converted, tmp_path_factory, seed, vary_cycle):
    scenario, _, model = converted
    plan, path = random_plan(model, seed, vary_cycle=vary_cycle), tmp_path_factory.mktemp("plan") / "plan.json"
    assert plan.timings
    assert plan_faults(plan, scenario.signals) == []
    path.write_text(plan_json(plan, scenario))
    assert read_plan(path, scenario) == plan


def test_sumo_shows_such_a_plan_safely(converted, yardstick):
    scenario, _, model = converted
    folder = scenario.net.parent
    (folder / "plan.add.xml").write_text(programs_xml(scenario, random_plan(model, 1)))
    files = f'<net-file value="n.net.xml"/><route-files value="{scenario.routes[0]}"/><end value="900"/>'
    (folder / "c.sumocfg").write_text(f"<configuration>{files}</configuration>")
    assert yardstick(folder / "c.sumocfg", folder / "plan.add.xml")["unsafe"] == 0


def test_condensing_keeps_the_delay_and_the_edges_asked_for(converted):
    whole = converted[2]
    edge, plans = whole.network.links[0].edge, [random_plan(whole, seed) for seed in range(4)]
    small = condense(whole, {edge})
    assert len(small.network.links_of([edge])) == len(whole.network.links_of([edge]))
    quiet = (free_flows(whole).mean(axis=0) < 0.002).any()
    assert len(small.network.movements) < len(whole.network.movements) or not quiet
    before, after = (Simulator(own).run(plans).queue_time.sum(axis=(1, 2)) for own in (whole, small))
    assert after == pytest.approx(before, rel=0.08)
