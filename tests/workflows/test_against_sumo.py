"""On generated scenarios with SUMO's less common features, we accept what it accepts and count the same vehicles."""

import os
import random
import subprocess
import xml.etree.ElementTree as ET

import pytest

from sumo_lwre.inputs.binaries import sumo_binary, sumo_environment
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.plan import Plan
from sumo_lwre.workflows.inspect import inspect

SEEDS = int(os.environ.get("LWRE_SCENARIOS", "25"))
EAST, NORTH = 'from="left0A0" to="A0right0"', 'from="bottom0A0" to="A0top0"'
GAP = '<route edges="left0A0 A0right0 top0A0 A0bottom0"/>'
ADDITIONAL = """
<busStop id="halt" lane="A0right0_0" startPos="50" endPos="80"/>
<parkingArea id="park" lane="A0top0_0" startPos="50" endPos="90" roadsideCapacity="2"/>
<taz id="west" edges="left0A0"/><taz id="east" edges="A0right0"/>
<route id="long" edges="left0A0 A0right0 right0A0 A0top0"/><route id="up" edges="bottom0A0 A0top0"/>
<routeDistribution id="either" routes="long up"/>
<vType id="bus" vClass="bus"/><vType id="bike" vClass="bicycle"/><vType id="twice" scale="2"/>
<vType id="hidden">HIDE</vType>
"""
# Each is written with its name for `@` and its time for `$`. The names of cars whose drivers stay away hold "idle".
VALID = [
    '<flow id="@" from="left0A0" to="A0top0" begin="$" period="30"/>',
    '<vehicle id="@" depart="$" type="bus"><route edges="left0A0 A0top0"/></vehicle>',
    f'<flow id="@" {NORTH} begin="$" period="exp(0.2)"/>',
    f'<flow id="@" {EAST} begin="$" period="0.7" number="60"/>',
    f'<flow id="@" {EAST} begin="$" period="9" type="hidden"/>',
    f'<flow id="@" {NORTH} begin="$" period="19" type="twice"/>',
    '<flow id="@" route="either" begin="$" probability="0.1" type="bike"/>',
    '<flow id="@" fromTaz="west" toTaz="east" begin="$" number="4"/>',
    f'<trip id="@" {NORTH} depart="$">HIDE</trip>',
    f'<trip id="@" {NORTH} depart="$"><stop parkingArea="park" duration="20"/></trip>',
    f'<trip id="@" {EAST} depart="$" type="bus" line="1"><stop busStop="halt" until="$" speed="3"/></trip>',
    f'<trip id="@" {EAST} depart="$"><stop edge="A0right0" triggered="person"/></trip>',
    '<trip id="@" from="A0top0" to="A0top0" depart="$"/>',
    '<trip id="@" from="left0A0" to="A0bottom0" depart="$"><stop edge="A0right0" duration="1" jump="5"/>'
    '<stop edge="top0A0" duration="1"/></trip>',
    f'<vehicle id="@" depart="$">{GAP}<stop edge="A0right0" duration="2" jump="5"/></vehicle>',
    '<vehicle id="@" depart="$" route="long" departEdge="1" arrivalEdge="2"/>',
    '<vehicle id="@" depart="$"><route edges="left0A0 A0right0 right0A0 A0left0" repeat="2"/></vehicle>',
    f'<vehicle id="@" depart="triggered" route="up"/><person id="p@" depart="$"><ride {NORTH} lines="@"/></person>',
    '<vehicle id="idle@" depart="triggered" route="up"/>',
    '<vehicle id="idle@" depart="containerTriggered" route="long"/>',
    '<vehicle id="idle@" depart="split" route="long"/>',
    f'<vehicle id="@" depart="containerTriggered" route="up"/><container id="c@" depart="$">'
    f'<transport {NORTH} lines="@"/></container>',
    f'<personFlow id="@" begin="$" period="15"><personTrip {EAST} modes="car"/></personFlow>',
    f'<person id="@" depart="$"><personTrip {NORTH} vTypes="bike"/></person>',
    f'<vType id="t@" speedFactor="normc(1,0.1,0.5,2)" tau="0.5"/><trip id="@" {EAST} depart="$" type="t@"/>',
]
DOUBTFUL = [
    '<vehicle id="@" depart="$"><route edges="left0A0 A0top0"/></vehicle>',
    f'<vType id="t@" vClass="lorry"/><trip id="@" {EAST} depart="$" type="t@"/>',
    f'<trip id="@" {EAST} depart="$"><stop busStop="gone" duration="5"/></trip>',
    f'<vehicle id="@" depart="$">{GAP}</vehicle>',
    '<trip id="@" from="left0A0" to="nowhere" depart="$"/>',
    f'<trip id="@" {EAST} depart="$" type="lorry"/>',
    f'<trip id="@" {EAST} depart="$" departLane="4"/>',
    f'<flow id="@" {EAST} begin="$" period="0"/>',
    '<vehicle id="@" depart="$" route="unknown"/>',
    '<trip id="@" from="left0A0" to="nowhere" depart="900"/>',
    '<route id="unused@" edges="left0A0 top0A0"/>',
]
DEVICES = [
    '<calibrator id="c" edge="A0right0" pos="30">'
    '<flow begin="0" end="200" vehsPerHour="100" route="long"/></calibrator>',
    '<rerouter id="r" edges="left0A0">'
    '<interval begin="0" end="99"><destProbReroute id="A0top0"/></interval></rerouter>',
    '<vaporizer id="A0top0" begin="30" end="90"/>',
    '<inductionLoop id="inside" lane=":A0_0_0" pos="1" file="loop.xml"/>',
]
OPTIONS = [
    {"max-depart-delay": 5},
    {"time-to-teleport": 10, "time-to-teleport.remove": "true"},
    {"time-to-teleport": 10, "max-num-teleports": 0},
    {"max-num-vehicles": 8},
    {"scale": 0.6},
    {"step-length": 0.5},
    {"begin": 20},
    {"device.rerouting.probability": 1},
    {"device.tripinfo.probability": 0.3, "device.vehroute.explicit": "base.0"},
]
SWITCHES = "".join(f'<param key="has.{name}.device" value="false"/>' for name in ("tripinfo", "vehroute", "emissions"))
OVERRULED = ("max-depart-delay", "time-to-teleport.remove", "max-num-teleports", "device.tripinfo.probability")


@pytest.fixture(scope="module")
def net(tmp_path_factory):
    """One signal, with U-turns at the ends of its arms, and a left turn from the west for buses only."""
    path = tmp_path_factory.mktemp("net") / "one.net.xml"
    options = "--grid --grid.number 1 --grid.attach-length 200 --tls.set A0"
    command = [sumo_binary("netgenerate"), *options.split(), "-o", path]
    subprocess.run(command, env=sumo_environment(), check=True, capture_output=True)
    tree = ET.parse(path)
    turn = tree.find("connection[@from='left0A0'][@to='A0top0']")
    edge = turn.get("via").rpartition("_")[0]
    for element in (turn, tree.find(f"edge[@id='{edge}']/lane")):
        element.set("allow", "bus")
    tree.write(path)
    return path


def write_scenario(folder, net, seed, *, for_counting):
    """`for_counting` leaves out what would hide or discard vehicles, so that SUMO's own output lists them all."""
    rng = random.Random(seed)
    parts = [VALID[seed % len(VALID)], *rng.sample(VALID, 4), *rng.sample(DOUBTFUL, seed % 2)]
    rng.shuffle(parts)
    demand = f'<flow id="base" {EAST} begin="0" period="12"/>\n' + "\n".join(
        part.replace("@", f"v{n}").replace("$", str(25 + 7 * n)) for n, part in enumerate(parts)
    )
    additional = ADDITIONAL + "".join(rng.sample(DEVICES, rng.randrange(2)))
    options = {"net-file": net, "route-files": "r.rou.xml", "additional-files": "a.add.xml", "end": 200}
    options |= rng.choice(OPTIONS) | {"ignore-route-errors": rng.choice(["true", "false"])}
    rows = (f'<{name} value="{value}"/>' for name, value in options.items() if not (for_counting and name in OVERRULED))
    hide = "" if for_counting else SWITCHES
    folder.mkdir()
    (folder / "r.rou.xml").write_text(f"<routes>{demand}</routes>".replace("HIDE", hide))
    (folder / "a.add.xml").write_text(f"<additional>{additional}</additional>".replace("HIDE", hide))
    (folder / "s.sumocfg").write_text(f"<configuration>{''.join(rows)}</configuration>")
    return folder / "s.sumocfg"


@pytest.mark.parametrize("seed", range(SEEDS))
def test_we_accept_what_sumo_accepts_and_count_the_same_vehicles(net, seed, tmp_path):
    ours, theirs = (write_scenario(tmp_path / name, net, seed, for_counting=name == "b") for name in "ab")
    outputs = "--tripinfo-output trips.xml --tripinfo-output.write-undeparted --statistic-output totals.xml"
    command = [sumo_binary("sumo"), "-c", theirs, "--seed", "0", *outputs.split()]
    command += ["--vehroute-output", "routes.xml"]  # SUMO refuses that device without its output
    done = subprocess.run(command, cwd=theirs.parent, env=sumo_environment(), capture_output=True, text=True)
    if done.returncode:
        with pytest.raises(InputError, match=r"r\.rou\.xml:\d+: "):
            inspect(ours, output=tmp_path / "out")
        return
    summary = inspect(ours, output=tmp_path / "out").summary
    own, totals = summary["own_programs"], next(ET.parse(theirs.with_name("totals.xml")).iter("vehicles")).attrib
    trips = [row.attrib for row in ET.parse(theirs.with_name("trips.xml")).iter("tripinfo")]
    # A person trip's car is made ahead of its person, and SUMO writes it as waiting since time 0.
    trips = [trip for trip in trips if "idle" not in trip["id"] and float(trip["departDelay"]) < 200]
    delay = sum(float(trip["timeLoss"]) + float(trip["departDelay"]) for trip in trips) / len(trips)
    assert (summary["vehicles"], own["delay"]) == (len(trips), pytest.approx(delay))
    assert own["arrived"] + own["driving"] + own["discarded"] == int(totals["inserted"])
    assert own["waiting"] == len(trips) - int(totals["inserted"])
    assert own["driving"] == int(totals["running"])
    assert own["discarded"] == sum(trip["vaporized"] in ("calibrator", "vaporizer") for trip in trips)
    other_day = simulate(load_scenario(ours, folder=tmp_path), Plan(), seed=0, scratch=tmp_path, other_day=True)
    assert other_day.due > 0  # whatever SUMO runs, it runs on another day too
