import pytest

from sumo_lwre.microsim.trajectories import trace
from sumo_lwre.model.plan import Plan, Timing


def test_a_trace_is_part_of_the_run_that_its_seed_records(tiny_scenario, tiny_recording, tmp_path):
    found = trace(tiny_scenario, Plan(), seed=1, scratch=tmp_path, edges=["A0B0"], signals=[], begin=120, end=239)
    sightings = [sighting for vehicle in found.vehicles.values() for sighting in vehicle]
    assert {sighting.edge for sighting in sightings} == {"A0B0"}
    assert min(s.time for s in sightings) >= 120 and max(s.time for s in sightings) <= 239
    recorded = tiny_recording.distance[2:4, tiny_recording.columns(("A0B0",))].sum()
    assert sum(sighting.speed for sighting in sightings) == pytest.approx(recorded, rel=0.03)
    assert not list(tmp_path.iterdir())


def test_the_states_are_those_of_the_plan(tiny_scenario, tmp_path):
    signal = next(signal for signal in tiny_scenario.signals if signal.id == "A0")
    plan = Plan({"A0": Timing.periodic((20, 3, 14, 3), 5, 0)})
    found = trace(tiny_scenario, plan, seed=1, scratch=tmp_path, edges=["A0B0"], signals=["A0"], begin=90, end=130)
    expected = zip((90, 105, 108, 122, 125), (0, 1, 2, 3, 0), strict=True)
    assert found.states == {"A0": tuple((time, signal.states[phase]) for time, phase in expected)}
