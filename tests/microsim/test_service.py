"""Delay, queues and arrivals on green, against closed forms on a uniform approach and against SUMO's detectors."""

import xml.etree.ElementTree as ET
from pathlib import Path

import numpy as np
import pytest

from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.microsim.passages import Passage
from sumo_lwre.microsim.service import measure_service
from sumo_lwre.model.junctions import signal_approaches
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.service import level_of_service
from sumo_lwre.report.sheets.service_table import figures, of_signal

TURN = ("left0A0", "A0B0")
CYCLE, GREEN, SPACING = 90, 45, 7.5
PLAN = Plan({"A0": Timing.periodic((CYCLE - GREEN - 6, 3, GREEN, 3), 0, 0)})
RED = CYCLE - GREEN


def group_of(scenario, service):
    (approach,) = (own for own in signal_approaches(scenario.roads)["A0"] if own.edge == TURN[0])
    return service.groups[approach.groups[0].turns[0].key]


def test_a_deterministic_queue_has_websters_uniform_delay(tiny_scenario):
    """Arrivals at q leave at s, so the delay is r² / 2C(1 - q/s), and the queue reaches back q r / (1 - q/s)."""
    q, s, passages, last = 0.17, 0.5, [], -np.inf
    for arrival in np.arange(0, 3600, 1 / q):
        last = max(arrival, last + 1 / s)
        last = last if last % CYCLE >= RED else last - last % CYCLE + RED
        passages.append(Passage(arrival, last, SPACING, True))
    changes = [
        (time + since, letter * 16) for time in range(0, 3700, CYCLE) for since, letter in ((0, "r"), (RED, "G"))
    ]
    service = measure_service(tiny_scenario.roads, {TURN: passages}, {}, {"A0": changes}, (0, 3600), 3700)
    group = group_of(tiny_scenario, service)
    assert service.turns[TURN].delay == pytest.approx(RED**2 / (2 * CYCLE * (1 - q / s)), rel=0.05)
    assert service.turns[TURN].green_share == pytest.approx(GREEN / CYCLE, abs=0.01)
    assert group.queue == pytest.approx(SPACING * q * RED / (1 - q / s), abs=1.5 * SPACING)
    assert group.saturation(len(passages), 1) == pytest.approx(q * CYCLE / (s * GREEN), rel=0.03)


def test_turns_on_red_are_no_demand_for_green(tiny_scenario):
    """Each green of 10 s passes five who queued, 2 s apart. Eight more turn on red, which fills no green."""
    starts = range(0, 3600, CYCLE)
    queued = [Passage(start + 70 + n, start + 80 + 2 * n, SPACING, True) for start in starts for n in range(5)]
    on_red = [Passage(start + 8 * n, start + 8 * n + 3, SPACING, True) for start in starts for n in range(8)]
    changes = [(start + since, letter * 16) for start in starts for since, letter in ((0, "s"), (80, "G"))]
    service = measure_service(tiny_scenario.roads, {TURN: queued + on_red}, {}, {"A0": changes}, (0, 3600), 3600)
    assert group_of(tiny_scenario, service).saturation(len(queued + on_red), 1) == pytest.approx(5 / 5.5)


def test_those_who_wait_to_enter_are_demand(load, tmp_path):
    """Of 1,600 veh/h, one lane with 26 s of green in a minute serves under half."""
    scenario = load(Path(__file__).parents[1] / "cases" / "saturation-demand" / "j.sumocfg")
    run = simulate(scenario, Plan(), seed=1, scratch=tmp_path, emissions=False, service=True)
    (west,) = (own for own in signal_approaches(scenario.roads)["J"] if own.edge == "WJ")
    found = figures(run.service, west.turns, west.groups)
    assert found.saturation == pytest.approx(1600 / found.volume, rel=0.07)
    assert found.saturation == pytest.approx(2.3, abs=0.15)


def test_a_joined_signal_counts_each_vehicle_once(make_config, load, tmp_path):
    """Sixty vehicles pass both of its junctions, and thirty pass one."""
    flows = """<flow id="a" from="left0A0" to="B0right0" begin="0" end="360" number="60"/>
        <flow id="b" from="bottom0A0" to="A0top0" begin="0" end="360" number="30"/>"""
    scenario = load(make_config(flows, end=None, netgenerate=("--tls.join", "--tls.join-dist", "250")))
    service = simulate(scenario, Plan(), seed=1, scratch=tmp_path, emissions=False, service=True).service
    (approaches,) = signal_approaches(scenario.roads).values()
    whole = of_signal(service, approaches)
    assert whole.volume * service.seconds / 3600 == pytest.approx(90)
    assert whole.delay == pytest.approx(sum(turn.seconds for turn in service.turns.values()) / 90)
    assert {approach.edge for approach in approaches if approach.inner} == {"A0B0", "B0A0"}


def test_a_movement_whose_queue_always_clears_is_not_over_capacity(tiny_scenario):
    """Two who stopped leave 8 s apart, as when they give way. Ten more drive through each green unhindered."""
    starts = range(0, 3600, CYCLE)
    slow = [Passage(start + 30 + n, start + RED + 1 + 8 * n, SPACING, True) for start in starts for n in range(2)]
    free = [Passage(start + 60 + 3 * n, start + 60 + 3 * n, SPACING, True) for start in starts for n in range(10)]
    changes = [(start + since, letter * 16) for start in starts for since, letter in ((0, "r"), (RED, "G"))]
    service = measure_service(tiny_scenario.roads, {TURN: slow + free}, {}, {"A0": changes}, (0, 3600), 3600)
    (approach,) = (own for own in signal_approaches(tiny_scenario.roads)["A0"] if own.edge == TURN[0])
    found = figures(service, [turn for turn in approach.turns if turn.key == TURN], approach.groups, single=True)
    assert found.saturation <= 1
    assert found.level == "A"


@pytest.mark.parametrize("uniform", [True, False])
def test_sumos_detectors_measure_the_same(make_config, load, tool, tmp_path, uniform):
    driver = '<vType id="car" sigma="0" speedDev="0"/>'
    flow = f'period="{6.1 if uniform else "exp(0.16)"}" from="left0A0" to="A0B0" departSpeed="max" type="car"'
    config = make_config(f'{driver}<flow id="a" begin="0" end="1800" {flow}/>', end=None)
    scenario = load(config)
    service = simulate(scenario, PLAN, seed=1, scratch=tmp_path, emissions=False, service=True).service
    (tmp_path / "plan.xml").write_text(programs_xml(scenario, PLAN))
    (tmp_path / "detectors.xml").write_text(
        f"""<additional>
        <entryExitDetector id="zone" file="zone.xml"><detEntry lane="left0A0_0" pos="6"/>
            <detExit lane="A0B0_0" pos="1"/></entryExitDetector>
        <laneAreaDetector id="queue" lane="left0A0_0" pos="0" endPos="-0.1" period="{CYCLE}" file="queue.xml"
            timeThreshold="0" jamThreshold="200"/>
        <instantInductionLoop id="entry" lane="left0A0_0" pos="6" file="entry.xml"/>
        </additional>"""
    )
    tool("sumo", "-c", config, "-a", "plan.xml,detectors.xml", "--seed", 1, "--fcd-output", "fcd.xml", "--no-step-log")
    zone, turn, lane = (
        ET.parse(tmp_path / "zone.xml").find("interval"),
        service.turns[TURN],
        scenario.roads.edges[TURN[0]],
    )
    assert turn.crossed == int(zone.get("vehicleSum"))
    assert turn.delay == pytest.approx(float(zone.get("meanTimeLoss")), rel=0.08)

    entered = ET.parse(tmp_path / "entry.xml").iterfind("instantOut[@state='enter']")
    in_cycle = np.array([float(row.get("time")) + (lane.length - 6) / lane.lanes[0].speed for row in entered]) % CYCLE
    assert turn.green_share == pytest.approx(np.mean((in_cycle >= RED - 3) & (in_cycle < CYCLE - 3)), abs=0.03)

    # A detector's jam shrinks from the front while it grows at the back, so it is a lower bound of the reach.
    jams = [float(row.get("maxJamLengthInMeters")) for row in ET.parse(tmp_path / "queue.xml").iter("interval")]
    reach = np.zeros(len(jams))
    for step in ET.parse(tmp_path / "fcd.xml").iter("timestep"):
        for car in (car for car in step if car.get("lane") == "left0A0_0" and float(car.get("speed")) < 1.4):
            cycle = int(float(step.get("time")) // CYCLE)
            reach[cycle] = max(reach[cycle], lane.length - float(car.get("pos")) + 5)
    queue = group_of(scenario, service).queue
    assert queue >= np.quantile(jams, 0.95) - SPACING
    assert queue == pytest.approx(np.quantile(reach, 0.95), rel=0.2)
    if uniform:
        flow_ratio = group_of(scenario, service).saturation(turn.arrived, 1) * GREEN / CYCLE
        assert turn.delay == pytest.approx((RED + 2) ** 2 / (2 * CYCLE * (1 - flow_ratio)), rel=0.15)


@pytest.mark.parametrize(
    ("delay", "saturation", "level"), [(10, 0.5, "A"), (10.1, None, "B"), (55, 1, "D"), (81, 0, "F"), (9, 1.1, "F")]
)
def test_levels_have_the_manuals_thresholds(delay, saturation, level):
    assert level_of_service(delay, saturation) == level
