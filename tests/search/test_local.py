"""The search against brute force, and the corrections against a known truth."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from sumo_lwre.convert.build import build_model
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.ltm.neighbours import Neighbourhood
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.network import EXIT, Demand, Link, Movement, Network, TrafficModel
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.problem import Problem
from sumo_lwre.model.signals import Phase, Signal
from sumo_lwre.optimizer.variation import shares_change, short_periods, volume_changes
from sumo_lwre.scoring.score import Scorer
from sumo_lwre.scoring.streams import Streams, observe
from sumo_lwre.scoring.tuning import Evidence, Tuning, tune
from sumo_lwre.search.local import SearchTask, search
from sumo_lwre.search.moves import Moves
from sumo_lwre.search.periods import PeriodTrials, merged
from sumo_lwre.search.space import Space

PHASES = (Phase("Gr", 30, 5, 120), Phase("yr", 3, 3, 3), Phase("rG", 24, 5, 120), Phase("ry", 3, 3, 3))


def corridor(signals, inflow, end=900.0):
    """A main road over `signals` junctions, 17 s apart, each with a side street. `inflow` is [period, (main, side)]."""
    links = tuple(Link(str(i), str(i), 200, 17, 40, 0.5, 30) for i in range(2 * signals))
    movements = tuple(
        Movement(i, i + 2 if i % 2 == 0 and i + 2 < len(links) else EXIT, 0.5, i // 2, i % 2) for i in range(len(links))
    )
    rates = np.array([[main, side, *[0, side] * (signals - 1)] for main, side in inflow], float)
    network = Network(links, movements, tuple(Signal(f"s{s}", PHASES) for s in range(signals)), 1.2)
    return TrafficModel(network, Demand(end / len(inflow), rates, np.ones((len(inflow), len(links)))), 0.0, end)


def problem_of(model):
    model, friction = Tuning().apply(model)
    return Problem(model, friction=friction)


def test_it_finds_the_cycle_and_split_that_enumeration_does():
    problem = problem_of(corridor(1, [(0.22, 0.12)]))
    plans = [Plan({"s0": Timing.periodic([a, 3, b, 3], 0, 0)}) for a in range(5, 70) for b in range(5, 45)]
    found = search(SearchTask(problem, Plan(), 0, perturb=True), batches=150)
    assert found.merit <= 1.002 * Scorer(problem).scores(plans).cost.min()
    assert Scorer(problem).scores([found.plan]).cost[0] == pytest.approx(found.merit)


def test_it_makes_a_green_wave_of_a_long_corridor():
    problem = problem_of(corridor(9, [(0.2, 0.08)]))
    found = search(SearchTask(problem, Plan(), 0, hold_cycles=True), batches=300)
    waves = [
        Plan({f"s{s}": Timing.periodic([green, 3, 54 - green, 3], 17 * s, 0) for s in range(9)})
        for green in range(28, 44)
    ]
    assert found.merit <= 1.03 * Scorer(problem).scores(waves).cost.min()


def test_blending_gives_each_district_the_timing_of_its_best_elite_plan():
    model = corridor(2, [(0.2, 0.1)])
    apart = tuple(replace(movement, target=EXIT) for movement in model.network.movements)
    demand = replace(model.demand, inflow=np.array([[0.27, 0.15, 0.03, 0.03]]))
    problem = problem_of(replace(model, network=replace(model.network, movements=apart), demand=demand))
    long, short = (Timing.periodic(durations, 0, 0) for durations in ([60, 3, 34, 3], [8, 3, 8, 3]))
    elite = [Plan({"s0": timing, "s1": timing}) for timing in (long, short)]
    assert search(SearchTask(problem, Plan(), 0, elite=elite), batches=2).plan == Plan({"s0": long, "s1": short})


def test_the_same_work_finds_the_same_plan():
    task = SearchTask(problem_of(corridor(4, [(0.2, 0.1)])), Plan(), 7, perturb=True)
    timed = search(task, seconds=0.3)
    assert search(task, batches=timed.batches).plan == timed.plan


def test_splits_vary_only_where_the_demand_does():
    counts = np.random.default_rng(0).poisson([6, 3], (120, 2)) / 30
    assert short_periods(corridor(1, counts, 3600.0), Plan(), shares_change)[1] == {}
    counts[60:] = counts[60:, ::-1]
    model = corridor(1, counts, 3600.0)
    period, periods = short_periods(model, Plan(), shares_change)
    assert (period, periods) == (900, {0: 4})
    assert short_periods(model, Plan(), volume_changes)[1] == {}
    found = search(SearchTask(problem_of(model), Plan(), 0, period=period, periods=periods), batches=200)
    first, *_, last = found.plan.timings["s0"].blocks
    assert first.cycle == last.cycle
    assert first.durations[0] > first.durations[2]
    assert last.durations[0] < last.durations[2]


def test_changes_in_many_periods_are_each_credited_as_if_tried_alone():
    scorer = Scorer(problem_of(corridor(1, [(0.18, 0.06), (0.06, 0.14), (0.12, 0.12)] * 4, 10_800.0)))
    space, periods = Space(scorer.problem.model, 900), {0: 12}
    moves = Moves(
        space,
        Neighbourhood(space.model, space.approaches),
        Random(1),
        periods=periods,
        vary_cycle=False,
        hold_cycles=True,
        elite=(),
    )
    base = space.settings(Plan())
    batch = PeriodTrials(moves, base, [0])
    lanes = [base, *(merged(base, own, periods) for own in zip(*batch.trials, strict=True))]
    scores = scorer.scores([space.plan(lane) for lane in lanes])
    credits = batch.credits(scores.by_interval, np.arange(36) // 3, np.zeros(2, int), {0: 0.0})
    assert len(credits) == 4
    for credit, trials in zip(credits, batch.trials, strict=True):
        before, *after = scorer.scores([space.plan(trial) for trial in (base, *trials)]).cost
        assert credit == pytest.approx(np.array(after) - before, rel=0.02, abs=2)


def test_streams_bear_the_delay_that_sumo_measures(tiny_scenario, tiny_recording):
    model = build_model(tiny_scenario, tiny_recording)
    observed = observe(model, Streams(model).keys, tiny_recording.journeys)
    # The rest is lost in dawdling, and after the last signal.
    assert 0.75 < observed.delay.sum() / (tiny_recording.delay * tiny_recording.due) < 1


def test_tuning_finds_a_capacity_that_the_converter_was_not_told_of(make_config, tmp_path):
    demand = '<vType id="t" tau="1.9"/><flow id="a" type="t" from="left0A0" to="A0B0" end="900" vehsPerHour="750"/>'
    scenario = load_scenario(make_config(demand, end=900), folder=tmp_path)
    recording = simulate(scenario, Plan(), seed=1, scratch=tmp_path, emissions=False, journeys=True)
    model = build_model(replace(scenario, vehicle_types={}), recording)
    evidence = Evidence(Plan(), model, observe(model, Streams(model).keys, recording.journeys))

    def delay(tuning):
        tuned, friction = tuning.apply(model)
        return Scorer(Problem(tuned, friction=friction)).scores([Plan()]).cost[0] / recording.due

    assert delay(Tuning()) < 0.5 * recording.delay
    assert delay(tune(Tuning(), [evidence], [1.0], seed=0, rounds=12)) == pytest.approx(recording.delay, rel=0.2)
