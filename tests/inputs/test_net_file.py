"""Lanes, connections and vehicle types, against what SUMO makes of the same files."""

import contextlib
import math

import libsumo
import pytest

from sumo_lwre.inputs.vehicle_types import VEHICLE_CLASSES

ONE_TRIP = '<trip id="t" depart="0" fromJunction="left0" toJunction="right0"/>'


@contextlib.contextmanager
def running(config):
    libsumo.start(["sumo", "-c", str(config), "--no-warnings", "--no-step-log"])
    try:
        yield
    finally:
        libsumo.close()


@pytest.mark.parametrize(
    "options",
    [
        "",
        "-L 2 --turn-lanes 1 --turn-lanes.length 40 --tls.group-signals",
        "--sidewalks.guess --bikelanes.guess --crossings.guess",
        "--sidewalks.guess --lefthand",
        "--no-internal-links",
        "--tls.join --tls.join-dist 250",
    ],
)
def test_connections_are_sumos(make_config, load, options):
    config = make_config(ONE_TRIP, netgenerate=options.split(), options={"junction-taz": "true"})
    roads = load(config).roads
    assert sum(bool(c.yields_to) for c in roads.connections) >= 20
    with running(config):
        for c in roads.connections:
            lane, target = f"{c.from_edge}_{c.from_lane}", f"{c.to_edge}_{c.to_lane}"
            via, chain = next(link[4] for link in libsumo.lane.getLinks(lane) if link[0] == target), []
            while via:
                chain.append(via)
                via = libsumo.lane.getLinks(via)[0][4]
            assert c.length == pytest.approx(sum(map(libsumo.lane.getLength, chain)))
            assert c.waits_inside == (len(chain) > 1)
            assert {roads.interiors[libsumo.lane.getEdgeID(inner)] for inner in chain} <= {c.from_edge}
            foes = sorted(f"{roads.connections[y].from_edge}_{roads.connections[y].from_lane}" for y in c.yields_to)
            driven = (
                foe
                for foe in libsumo.lane.getFoes(lane, target)
                if foe[0] != ":" and libsumo.lane.getAllowed(foe) != ("pedestrian",)
            )
            assert foes == sorted(driven)
            if c.signal:
                links = libsumo.trafficlight.getControlledLinks(c.signal)[c.link_index]
                assert (lane, target) in [link[:2] for link in links]
        for edge in roads.edges.values():
            for index, lane in enumerate(edge.lanes):
                assert lane.allowed == VEHICLE_CLASSES - set(libsumo.lane.getDisallowed(f"{edge.id}_{index}"))


def test_a_level_crossing_is_no_signal_to_time_and_grades_are_read(tool, load, tmp_path):
    (tmp_path / "n.xml").write_text(
        '<nodes><node id="x" x="0" y="0" z="0" type="rail_crossing"/><node id="w" x="-200" y="0" z="10"/>'
        '<node id="e" x="200" y="0" z="0"/><node id="s" x="0" y="-200" z="0"/>'
        '<node id="n" x="0" y="200" z="0"/></nodes>'
    )
    (tmp_path / "e.xml").write_text(
        '<edges><edge id="wx" from="w" to="x" name="Hill Road"/><edge id="xe" from="x" to="e"/>'
        '<edge id="sx" from="s" to="x" allow="rail"/><edge id="xn" from="x" to="n" allow="rail"/></edges>'
    )
    tool("netconvert", "-n", "n.xml", "-e", "e.xml", "-o", "x.net.xml", "--output.street-names")
    (tmp_path / "a.xml").write_text('<a><tlLogic id="x" programID="0"><param key="time-gap" value="9"/></tlLogic></a>')
    tool("sumo", "-n", "x.net.xml", "-a", "a.xml", "-e", 1)
    scenario = load(tmp_path / "x.net.xml", additional=tmp_path / "a.xml", end=60)
    assert scenario.signals == ()
    assert [c.signal for c in scenario.roads.connections] == [""] * 4
    assert any("rail signals and level crossings" in note and "'x'" in note for note in scenario.notes)
    assert scenario.roads.edges["wx"].name == "Hill Road"
    assert scenario.roads.edges["wx"].grade == pytest.approx(-0.05, abs=0.003)


def test_vehicle_types_have_sumos_defaults(make_config, load):
    types = [f'<vType id="{name}" vClass="{name}"/>' for name in (*VEHICLE_CLASSES, "ignoring", "public_transport")]
    types += [
        '<vType id="DEFAULT_VEHTYPE" length="4" tau="1.3"/>',
        '<vType id="nested"><carFollowing-Krauss accel="1.1" sigma="0.2" tau="1.5"/></vType>',
        '<vTypeDistribution id="mix"><vType id="m1" minGap="1" speedFactor="normc(1.1,.1,.2,2)"/></vTypeDistribution>',
        '<vType id="copy" refId="bus" length="18"/>',
    ]
    config = make_config(additional="".join(types))
    ours = load(config).vehicle_types
    with running(config):
        known = libsumo.vehicletype
        assert set(ours) == set(known.getIDList()) - {"mix"}
        for name, kind in ours.items():
            getters = known.getLength, known.getMinGap, known.getAccel, known.getTau, known.getImperfection
            numbers = kind.length, kind.min_gap, kind.accel, kind.tau, kind.sigma, kind.speed_factor
            assert numbers == pytest.approx([get(name) for get in (*getters, known.getSpeedFactor)]), name
            assert kind.vehicle_class == known.getVehicleClass(name)
            assert kind.max_speed <= known.getMaxSpeed(name) + 0.01


@pytest.mark.parametrize(
    "attributes",
    ['vClass="bicycle"', 'vClass="bicycle" maxSpeed="8"', 'vClass="scooter"', 'vClass="truck"', 'desiredMaxSpeed="9"'],
)
def test_a_types_speed_is_what_it_drives_on_a_free_road(make_config, load, plain_sumo, attributes):
    vehicle = '<trip id="t" type="k" depart="0" from="left0A0" to="left0A0" departSpeed="desired"/>'
    config = make_config(f'<vType id="k" sigma="0" speedDev="0" {attributes}/>{vehicle}', netgenerate=["-S", "60"])
    (trip,) = plain_sumo(config).trips
    assert math.isclose(load(config).vehicle_types["k"].max_speed, float(trip["arrivalSpeed"]), abs_tol=0.01)
