"""Make a SUMO network from a map: its streets, the driveways that have a signal, and crossings at every signal."""

from __future__ import annotations

import re
import shutil
from collections import defaultdict
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from sumo_lwre.inputs.binaries import sumo_home
from sumo_lwre.model.compass import LAST_METRES, bearing, turned
from sumo_lwre.model.errors import InputError
from sumo_lwre.street.netconvert import netconvert, points_of
from sumo_lwre.street.network.arrows import with_arrows
from sumo_lwre.street.network.lanes import with_lanes
from sumo_lwre.street.network.osm import RoadMap, read_map
from sumo_lwre.street.network.reading import read_signals, street_of

MEDIAN = 30.0  # metres: a service road this short, with a street at each end, crosses a median
ONE_ARM = 45.0  # degrees between two carriageways of one street, at most
SIDEWALK_WIDTH = "2.0"
_FROM_MAP = (
    "--osm-files roads.osm --type-files map.typ.xml,town.typ.xml,driveways.typ.xml --geometry.remove --junctions.join"
    " --tls.guess-signals --tls.discard-simple --tls.join --output.street-names --output.original-names"
    " --osm.annotate-defaults --remove-edges.isolated --no-turnarounds.except-turnlane"
)
_ESCAPED_TWICE = re.compile(rb"&amp;(?=(?:amp|apos|quot|lt|gt);)")
# netconvert closes service roads to cars, but those that stay are the arms of signals.
_DRIVEWAYS = """<types><type id="highway.service" numLanes="1" speed="8.33" priority="1" oneway="false"
    allow="passenger taxi delivery truck trailer bus coach motorcycle moped emergency bicycle pedestrian"/></types>"""


class MapNetwork(NamedTuple):
    """The network's `path`, whether the map's speeds are `metric`, and `notes` on what was left out."""

    path: Path
    metric: bool
    notes: tuple[str, ...]


class Carriageway(NamedTuple):
    """An `edge` that `arrives` at a junction or leaves it. Its `bearing` is towards the junction in either case."""

    bearing: float
    edge: str
    arrives: bool


def network_from_map(path: Path, scratch: Path, *, left_hand: bool = False) -> MapNetwork:
    """Write the network into `scratch`. Traffic keeps left on request, or if the map's roundabouts say so."""
    roads = read_map(path)
    left_hand = left_hand or roads.keeps_left
    options = [*_FROM_MAP.split(), *(["--lefthand"] if left_hand else [])]
    for name, own in (("map", "osmNetconvert"), ("town", "osmNetconvertUrbanDe")):  # the latter has 50 km/h
        shutil.copyfile(sumo_home() / "data" / "typemap" / f"{own}.typ.xml", scratch / f"{name}.typ.xml")
    (scratch / "driveways.typ.xml").write_text(_DRIVEWAYS, encoding="utf-8")

    # Only netconvert knows which nodes it joins into a signal, so a first network shows which driveways have one.
    candidates = _touching_streets(roads)
    roads.write(scratch / "roads.osm", candidates)
    netconvert([*options, "-o", "first.net.xml"], scratch)
    at_signals = {_way_of(edge.get("id", "")) for edge in _signal_arms(scratch / "first.net.xml")}
    if not at_signals:
        raise InputError(
            f"{path.name}: has no junction with traffic signals; mark them as highway=traffic_signals in the map"
        )
    kept = (candidates & at_signals) | _across_medians(roads)
    roads.write(scratch / "roads.osm", kept)
    netconvert([*options, "-o", "roads.net.xml"], scratch)
    _mend_names(scratch / "roads.net.xml")

    painted = _painted(scratch / "roads.net.xml", roads)
    _write_walkways(painted, scratch)
    with_crossings = "-e sidewalks.edg.xml -x crossings.con.xml --tls.rebuild -o map.net.xml"
    netconvert(["-s", painted.name, *with_crossings.split()], scratch)
    notes = [f"traffic keeps {'left' if left_hand else 'right'}{'' if left_hand else '; if not, give --left-hand'}"]
    if dropped := len(roads.service_roads) - len(kept):
        notes.append(
            f"paths, railways and service roads without a signal ({dropped:,} here) are left out of the network"
        )
    return MapNetwork(scratch / "map.net.xml", not roads.uses_miles, tuple(notes))


def _mend_names(net: Path) -> None:
    """netconvert escapes a map's street names twice, so that King's Road would read King&apos;s Road."""
    mended = re.sub(rb' name="[^"]*"', lambda name: _ESCAPED_TWICE.sub(b"&", name[0]), net.read_bytes())
    net.write_bytes(mended)


def _painted(net: Path, roads: RoadMap) -> Path:
    """Return the network with the map's arrows on the lanes at its signals."""
    ways = {}
    for edge in _signal_arms(net):
        origin = edge.find("lane/param[@key='origId']")
        names = [_way_of(edge.get("id", ""))] if origin is None else origin.get("value", "").split()
        ways[edge.get("id", "")] = [roads.streets[name] for name in names if name in roads.streets]
    scenario = read_signals(net)
    street = street_of(scenario)
    return with_lanes(scenario.roads, street, with_arrows(street, ways), net.parent, pinned=False)[0]


def _street_nodes(roads: RoadMap) -> set[str]:
    return {ref for way in roads.streets.values() for ref in way.refs}


def _touching_streets(roads: RoadMap) -> set[str]:
    on_streets = _street_nodes(roads)
    return {way.id for way in roads.service_roads.values() if not on_streets.isdisjoint(way.refs)}


def _across_medians(roads: RoadMap) -> set[str]:
    on_streets = _street_nodes(roads)
    between = (way for way in roads.service_roads.values() if len(on_streets.intersection(way.refs)) > 1)
    return {way.id for way in between if roads.length(way) < MEDIAN}


def _way_of(edge: str) -> str:
    """Return the id of the way that netconvert made an edge of."""
    return edge.removeprefix("-").partition("#")[0]


def _signal_nodes(net: etree._Element) -> set[str]:
    return {node.get("id", "") for node in net.iterfind("junction") if node.get("type", "").startswith("traffic_light")}


def _signal_arms(net: Path) -> list[etree._Element]:
    root = etree.parse(str(net)).getroot()
    signals = _signal_nodes(root)
    return [edge for edge in root.iterfind("edge") if not signals.isdisjoint((edge.get("from"), edge.get("to")))]


def _write_walkways(net: Path, scratch: Path) -> None:
    """Give each arm of a signal its sidewalks, and one crossing over all its carriageways."""
    sidewalks, crossings = etree.Element("edges"), etree.Element("connections")
    edges = [edge for edge in _signal_arms(net) if edge.get("type") != "highway.motorway"]
    at_nodes = defaultdict[str, list[Carriageway]](list)
    for edge in edges:
        name, shape = edge.get("id", ""), points_of(edge.findall("lane")[-1].get("shape", ""))
        etree.SubElement(sidewalks, "edge", id=name, sidewalkWidth=SIDEWALK_WIDTH)
        at_nodes[edge.get("to", "")].append(Carriageway(bearing(shape, LAST_METRES), name, arrives=True))
        at_nodes[edge.get("from", "")].append(Carriageway(bearing(shape[::-1], LAST_METRES), name, arrives=False))
    for node in sorted(_signal_nodes(etree.parse(str(net)).getroot())):
        arms = _arms(at_nodes[node])
        for arm in arms if len(arms) > 2 else arms[:1]:  # a signal between junctions has one crossing
            etree.SubElement(crossings, "crossing", node=node, edges=" ".join(arm))
    etree.ElementTree(sidewalks).write(str(scratch / "sidewalks.edg.xml"), encoding="UTF-8")
    etree.ElementTree(crossings).write(str(scratch / "crossings.con.xml"), encoding="UTF-8")


def _arms(carriageways: Sequence[Carriageway]) -> list[list[str]]:
    """Pair each edge that arrives with the one that leaves beside it."""
    pairs = product((c for c in carriageways if c.arrives), (c for c in carriageways if not c.arrives))
    apart = sorted((abs(turned(one.bearing, other.bearing)), one.edge, other.edge) for one, other in pairs)
    free, arms = dict.fromkeys(carriageway.edge for carriageway in carriageways), []
    for degrees, *pair in apart:
        if degrees < ONE_ARM and free.keys() >= set(pair):
            arms.append(pair)
            free = {edge: None for edge in free if edge not in pair}
    return [*arms, *([edge] for edge in free)]
