"""The converted model against what SUMO does on the same roads."""

import pytest

from sumo_lwre.convert.build import build_model
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.ltm.simulator import Simulator
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.plan import Plan


def flow(name, start, goal, rate, more=""):
    return f'<flow id="{name}" from="{start}" to="{goal}" begin="0" end="900" vehsPerHour="{rate}" {more}/>'


@pytest.fixture
def both(make_config, tmp_path):
    """The scenario, and the vehicles that left an edge in SUMO and in the model."""

    def run(demand, edge="left0A0", **options):
        scenario = load_scenario(make_config(demand, end=900, **options), folder=tmp_path)
        recording = simulate(scenario, Plan(), seed=1, scratch=tmp_path, emissions=False, journeys=True)
        model = build_model(scenario, recording)
        modelled = Simulator(model).run([Plan()]).outflow[0][:, model.network.links_of([edge])].sum()
        return model, recording.left[:, recording.columns((edge,))].sum(), modelled

    return run


@pytest.mark.parametrize("kind", ["", 'sigma="0" speedDev="0"', 'tau="1.6"', 'vClass="truck"'])
def test_a_saturated_green_passes_what_it_does_in_sumo(both, kind):
    _, sumo, modelled = both(f'<vType id="t" {kind}/>' + flow("a", "left0A0", "B0right0", 1800, 'type="t"'))
    assert modelled == pytest.approx(sumo, rel=0.15)


def test_waiting_left_turners_block_their_lane(both):
    ahead = flow("a", "left0A0", "B0right0", 500) + flow("l", "left0A0", "A0top0", 250)
    _, _, unopposed = both(ahead)
    _, sumo, modelled = both(ahead + flow("o", "right0B0", "A0left0", 700))
    assert modelled < 0.8 * unopposed
    assert modelled == pytest.approx(sumo, rel=0.35)


def test_lanes_that_traffic_uses_alike_are_one_link_and_a_turn_sets_one_apart(both):
    ahead = flow("a", "left0A0", "B0right0", 900, 'departLane="best"')
    for demand, lanes in ((ahead, [(0, 1)]), (ahead + flow("l", "left0A0", "A0top0", 60), [(0,), (1,)])):
        network = both(demand, netgenerate=("-L", "2"))[0].network
        assert [network.links[i].lane_indices for i in network.links_of(["left0A0"])] == lanes


def test_turning_shares_follow_the_demand_in_time(both):
    early = flow("a", "left0A0", "B0right0", 400).replace('end="900"', 'end="450"')
    model, _, _ = both(early + flow("r", "left0A0", "A0bottom0", 400).replace('begin="0"', 'begin="450"'))
    network = model.network
    (turned,) = network.links_of(["A0bottom0"])
    (right,) = (m for m, way in enumerate(network.movements) if way.target == turned)
    shares = model.demand.shares[:, right]
    assert shares[int(200 // model.demand.period)] < 0.1
    assert shares[int(750 // model.demand.period)] > 0.9
