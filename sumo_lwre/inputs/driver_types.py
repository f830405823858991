"""Write fitted drivers into a scenario's vehicle types."""

from __future__ import annotations

import re
from pathlib import Path

from lxml import etree

from sumo_lwre.inputs.reader import open_file
from sumo_lwre.model.drivers import Drivers
from sumo_lwre.model.junctions import NOT_MOTORS
from sumo_lwre.model.roads import VehicleType
from sumo_lwre.model.scenario import Scenario

DEFAULT_TYPE = "DEFAULT_VEHTYPE"
DEFAULT_TIME_GAP = 1.0  # seconds: SUMO's jmTimegapMinor
SHORTEST_TAU = 0.7  # seconds
_RAILS = ("tram", "rail", "subway")


def files_with_drivers(scenario: Scenario, drivers: Drivers) -> tuple[dict[Path, bytes], bytes | None]:
    """Return the new content of each file that defines road vehicles' types, and a file for SUMO's default car.

    That one must be loaded first. It is None if the scenario defines the default car itself.
    """
    changed, defined = {}, set[str]()
    for path in (*scenario.additional, *scenario.routes, *scenario.other_files):
        with open_file(path) as stream:
            content = stream.read()
        if b"<vType" not in content.replace(b"\0", b""):
            continue
        root = etree.fromstring(content, etree.XMLParser(resolve_entities=False, no_network=True, huge_tree=True))
        for element in root.iter("vType"):
            defined.add(element.get("id", ""))
            _adjust(element, scenario, drivers)
        changed[path] = _text(root)
    if DEFAULT_TYPE in defined:
        return changed, None
    root = etree.Element("additional")
    _adjust(etree.SubElement(root, "vType", id=DEFAULT_TYPE), scenario, drivers)
    etree.indent(root, space="    ")
    return changed, _text(root)


def counted_fleet(made: bytes, default_car: bytes | None) -> bytes:
    """Return a file with SUMO's default types as the vehicles `made` from counts have them.

    Every verb makes those vehicles anew, and gives them the types of their class that the scenario's files define.
    """
    routes, root = etree.fromstring(made), etree.Element("additional")
    if default_car and any("type" not in vehicle.attrib for vehicle in routes.iter("vehicle")):
        root.extend(etree.fromstring(default_car))
    for element in routes.findall("vType"):
        if (name := element.get("id", "")).startswith("counted_"):
            element.set("id", name.replace("counted_", "fitted_"))
            root.append(element)
    etree.indent(root, space="    ")
    return _text(root)


def _text(root: etree._Element) -> bytes:
    """Comments before the root stay, since one of them may say where the window lies."""
    return etree.tostring(root.getroottree(), encoding="UTF-8", xml_declaration=True) + b"\n"


def _adjust(element: etree._Element, scenario: Scenario, drivers: Drivers) -> None:
    own = scenario.vehicle_types.get(element.get("id", ""), VehicleType())
    if own.vehicle_class in NOT_MOTORS or own.vehicle_class.startswith(_RAILS):
        return
    if drivers.headway != 1:
        following = next((child for child in element if str(child.tag).startswith("carFollowing-")), element)
        for name, value in _following(own, drivers.headway, scenario.step_length).items():
            (element if name == "minGap" else following).set(name, f"{value:.3g}")
    if drivers.speed != 1:
        element.set("speedFactor", _scaled_speeds(element.get("speedFactor", f"{own.speed_factor}"), drivers.speed))
    if drivers.gap != 1:
        element.set("jmTimegapMinor", f"{float(element.get('jmTimegapMinor', DEFAULT_TIME_GAP)) * drivers.gap:.3g}")


def _following(own: VehicleType, headway: float, step_length: float) -> dict[str, float]:
    """Return the parameters for a headway.

    SUMO's drivers collide if `tau` is under the step length. Beyond that, they stand closer and dawdle less.
    """
    tau = max(own.tau * headway, min(own.tau, max(step_length, SHORTEST_TAU)))
    rest = own.tau * headway / tau
    return {"tau": tau} if rest >= 1 else {"tau": tau, "minGap": own.min_gap * rest, "sigma": own.sigma * rest}


def _scaled_speeds(text: str, factor: float) -> str:
    """Scale a speed factor, or the mean, the deviation and the bounds of its distribution."""
    return re.sub(r"\d*\.?\d+(?:[eE][-+]?\d+)?", lambda found: f"{float(found[0]) * factor:.3f}", text)
