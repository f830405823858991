"""A timing plan lays its phases out in rings and barriers."""

from sumo_lwre.street.timing import TimedPhase, TimingPlan


def test_a_short_ring_holds_its_last_phase_to_the_barrier() -> None:
    phases = (
        TimedPhase(2, 30, 4, 1, 5),
        TimedPhase(1, 10, 3, 1, 5),
        TimedPhase(4, 20, 3, 2, 5, barrier=2),
        TimedPhase(6, 25, 4, 2, 5, ring=2),
    )
    plan = TimingPlan("A", ("A",), "pretimed", phases)
    places = {slot.phase.number: (slot.start, slot.green_end, slot.end) for slot in plan.slots()}
    assert places == {2: (0, 25, 30), 1: (30, 36, 40), 6: (0, 34, 40), 4: (40, 55, 60)}
    assert plan.cycle == 60
