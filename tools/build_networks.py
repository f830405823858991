#!/usr/bin/env python3
"""Build the examples: a junction, an arterial, a grid, a high street with crossings and buses, and a NEMA corridor.

Main streets have two lanes each way and a bay for left turns; side streets have one lane. The signals run
netconvert's default programs, uncoordinated. Trips are drawn once, with a fixed seed, from a gravity model whose
level rises to a peak and whose main direction turns round.
"""

from __future__ import annotations

import argparse
import random
import re
import subprocess
import tempfile
import xml.etree.ElementTree as ET
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from sumo_lwre.inputs.binaries import sumo_binary, sumo_environment

BAY_LENGTH = 70
FLEET = {  # share of the trips, and SUMO's attributes
    "petrol": (0.58, {"emissionClass": "HBEFA4/PC_petrol_Euro-4"}),
    "diesel": (0.30, {"emissionClass": "HBEFA4/PC_diesel_Euro-5"}),
    "van": (0.09, {"vClass": "delivery"}),
    "truck": (0.03, {"vClass": "truck"}),
    "bus": (0.0, {"vClass": "bus"}),
}
LEVEL = (0.75, 1.1, 1.15, 0.8)  # of the mean demand, at even steps through the window
TIDE = (0.3, -0.2)  # eastbound surplus at the window's start and end
DAY = {  # by hour: the level, and the eastbound surplus
    0: (0.1, 0.0), 3: (0.04, 0.0), 5: (0.12, 0.2), 6: (0.5, 0.35), 7.25: (1.45, 0.4), 8.5: (1.45, 0.4),
    9.75: (0.75, 0.1), 12.5: (0.8, 0.0), 15: (0.85, -0.1), 16.5: (1.5, -0.35), 18: (1.5, -0.35),
    19.25: (0.65, -0.1), 22: (0.3, 0.0), 24: (0.1, 0.0),
}  # fmt: skip


@dataclass(frozen=True)
class Street:
    """Runs both ways through `nodes`. Its two ends are where traffic enters, each at `inflow` vehicles per hour."""

    name: str
    nodes: Sequence[str]
    inflow: float
    main: bool = False
    bus_headway: int = 0
    priority: int = 0  # by default, its lanes


@dataclass(frozen=True)
class Example:
    """`through` is how much likelier a trip is to stay on its street than the gravity model alone makes it."""

    positions: Mapping[str, tuple[float, float]]
    streets: Sequence[Street]
    seconds: int
    through: float
    walkers: int = 0  # an hour, each way along each side street
    cycle: int = 90
    controller: str = "static"


def junction() -> Example:
    positions = {"A": (0, 0), "west": (-350, 0), "east": (350, 0), "south": (0, -250), "north": (0, 250)}
    streets = [
        Street("High Street", ["west", "A", "east"], 800, main=True, bus_headway=300),
        Street("Mill Lane", ["south", "A", "north"], 260),
    ]
    return Example(positions, streets, seconds=1800, through=3)


def arterial() -> Example:
    positions: dict[str, tuple[float, float]] = {"west": (-300, 0), "east": (1200, 0)}
    streets = [Street("Harbour Road", ["west", *"ABCD", "east"], 700, main=True, bus_headway=300)]
    sides = {"A": (0, "Mill Lane", 150), "B": (280, "School Street", 230), "C": (640, "Park Row", 110)}
    for node, (x, name, inflow) in (sides | {"D": (900, "Station Street", 190)}).items():
        positions |= {node: (x, 0), f"south{node}": (x, -180), f"north{node}": (x, 180)}
        streets.append(Street(name, [f"south{node}", node, f"north{node}"], inflow))
    return Example(positions, streets, seconds=1200, through=5)


def grid() -> Example:
    columns, rows = {"A": 0, "B": 220, "C": 480}, {"1": 0, "2": 200, "3": 380}
    positions: dict[str, tuple[float, float]] = {c + r: (x, y) for c, x in columns.items() for r, y in rows.items()}
    streets = []
    for (row, y), name in zip(rows.items(), ("Canal Street", "Market Street", "Hill Street"), strict=True):
        positions |= {f"west{row}": (-200, y), f"east{row}": (680, y)}
        nodes, main = [f"west{row}", *(column + row for column in columns), f"east{row}"], row == "2"
        streets.append(Street(name, nodes, 600 if main else 200, main=main, bus_headway=300 if main else 0))
    for column, x in columns.items():
        positions |= {f"south{column}": (x, -180), f"north{column}": (x, 560)}
        nodes = [f"south{column}", *(column + row for row in rows), f"north{column}"]
        streets.append(Street(f"Avenue {column}", nodes, 260 if column == "B" else 170))
    return Example(positions, streets, seconds=1200, through=8)


def high_street() -> Example:
    """Cars take the ring road; the buses, and most who walk, must cross it."""
    positions: dict[str, tuple[float, float]] = {"west": (-300, 0), "east": (550, 0)}
    streets = [Street("Ring Road", ["west", "A", "B", "east"], 900, main=True)]
    for node, x, name, inflow, headway in (("A", 0, "High Street", 60, 107), ("B", 250, "Church Lane", 70, 0)):
        positions |= {node: (x, 0), f"south{node}": (x, -180), f"north{node}": (x, 180)}
        streets.append(Street(name, [f"south{node}", node, f"north{node}"], inflow, bus_headway=headway))
    return Example(positions, streets, seconds=1200, through=30, walkers=300, cycle=120)


def corridor() -> Example:
    """Eight phases where two main streets meet, and fewer at the side streets."""
    positions: dict[str, tuple[float, float]] = {"west": (-350, 0), "east": (1100, 0)}
    streets = [Street("Lincoln Avenue", ["west", *"ABC", "east"], 850, main=True, priority=3)]
    for node, x, name, inflow in (
        ("A", 0, "Oak Street", 160),
        ("B", 400, "Route 9", 450),
        ("C", 750, "Elm Street", 130),
    ):
        positions |= {node: (x, 0), f"south{node}": (x, -250), f"north{node}": (x, 250)}
        streets.append(Street(name, [f"south{node}", node, f"north{node}"], inflow, main=node == "B"))
    return Example(positions, streets, seconds=1200, through=6, controller="NEMA")


def network_xml(example: Example) -> str:
    signals = {node for street in example.streets for node in street.nodes[1:-1]}
    nodes, edges = ET.Element("nodes"), ET.Element("edges")
    for name, (x, y) in example.positions.items():
        ET.SubElement(
            nodes, "node", id=name, x=str(x), y=str(y), type="traffic_light" if name in signals else "priority"
        )
    for street in example.streets:
        lanes, speed = ("2", "13.89") if street.main else ("1", "11.11")
        for start, end in (*pairwise(street.nodes), *pairwise(street.nodes[::-1])):
            name = f"{start}_{end}"
            attributes = {"id": name, "from": start, "to": end, "numLanes": lanes, "speed": speed}
            edge = ET.SubElement(edges, "edge", attributes, name=street.name, priority=str(street.priority or lanes))
            if street.main and end in signals:
                bay = {"id": f"{name}.split", "idBefore": name, "idAfter": f"{name}.bay"}
                ET.SubElement(edge, "split", bay, pos=str(-BAY_LENGTH), lanes="0 1 2")
    with tempfile.TemporaryDirectory() as folder:
        ET.ElementTree(nodes).write(Path(folder, "nodes.xml"))
        ET.ElementTree(edges).write(Path(folder, "edges.xml"))
        command = [sumo_binary("netconvert"), "-n", "nodes.xml", "-e", "edges.xml", "-o", "net.xml"]
        options = ["--no-turnarounds", "--tls.allred.time", "1", "--tls.yellow.time", "3", "--tls.left-green.time", "9"]
        options += ["--tls.cycle.time", str(example.cycle), "--tls.default-type", example.controller]
        if example.walkers:
            options += ["--sidewalks.guess", "--crossings.guess"]
        subprocess.run([*command, *options], cwd=folder, env=sumo_environment(), check=True, capture_output=True)
        text = Path(folder, "net.xml").read_text(encoding="utf-8")
    return re.sub(r"<!-- generated on.*?-->\s*", "", text, count=1, flags=re.DOTALL)


def trips(example: Example) -> Iterator[tuple[float, str, str, str]]:
    """(departure, type, first edge, last edge), with Poisson arrivals at each street's ends."""
    draw = random.Random(1)
    ends = [(street, nodes[0], nodes[1]) for street in example.streets for nodes in (street.nodes, street.nodes[::-1])]
    for street, origin, inner in ends:
        others = [end for end in ends if end[1] != origin]
        exits = [f"{before}_{end}" for _, end, before in others]
        weights = [other.inflow * (example.through if other is street else 1) for other, _, _ in others]
        eastbound = np.sign(example.positions[inner][0] - example.positions[origin][0])
        for second in range(example.seconds):
            share = second / example.seconds
            level = np.interp(share, np.linspace(0, 1, len(LEVEL)), LEVEL)
            if draw.random() < street.inflow / 3600 * level * (1 + eastbound * np.interp(share, (0, 1), TIDE)):
                (kind,) = draw.choices(list(FLEET), [share for share, _ in FLEET.values()])
                yield second, kind, f"{origin}_{inner}", draw.choices(exits, weights)[0]
        if street.bus_headway:
            (terminus,) = (edge for edge, (other, _, _) in zip(exits, others, strict=True) if other is street)
            for second in range(draw.randrange(street.bus_headway), example.seconds, street.bus_headway):
                yield second, "bus", f"{origin}_{inner}", terminus


def routes_xml(example: Example) -> str:
    root = ET.Element("routes")
    for name, (_, attributes) in FLEET.items():
        ET.SubElement(root, "vType", {"id": name} | attributes)
    for street in example.streets if example.walkers else ():
        for before, node, after in zip(street.nodes, street.nodes[1:], street.nodes[2:], strict=False):
            for start, end in ((before, after), (after, before)) if not street.main else ():
                rate = {"begin": "0", "end": str(example.seconds), "period": f"exp({example.walkers / 3600:.4f})"}
                flow = ET.SubElement(root, "personFlow", rate, id=f"walk_{start}", departPos="-30")
                ET.SubElement(flow, "walk", {"from": f"{start}_{node}", "to": f"{node}_{end}", "arrivalPos": "30"})
    for number, (depart, kind, first, last) in enumerate(sorted(trips(example))):
        ET.SubElement(root, "trip", {"id": str(number), "type": kind, "depart": str(depart), "from": first, "to": last})
    return _text(root)


def day_of_counts(example: Example) -> str:
    """A day of 15-minute turning counts at each signal of an arterial, as an agency would publish them."""
    draw, main, sides = np.random.default_rng(1), example.streets[0], example.streets[1:]
    codes = [heading + turn for heading in ("NB", "SB", "EB", "WB") for turn in "LTR"]
    rows: dict[str, list[str]] = {side.name: [] for side in sides}
    for quarter in range(96):
        hour = (quarter + 0.5) / 4
        level, tide = (np.interp(hour, list(DAY), [pair[n] for pair in DAY.values()]) for n in (0, 1))
        counts = [dict.fromkeys(codes, 0) for _ in sides]
        for own, side in zip(counts, sides, strict=True):
            for heading, eastward in (("NB", 1), ("SB", -1)):
                shares = (0.3 * (1 - eastward * tide), 0.4, 0.3 * (1 + eastward * tide))
                vehicles = draw.poisson(side.inflow * level / 4 * np.array(shares))
                own |= {heading + turn: count for turn, count in zip("LTR", vehicles, strict=True)}
        for heading, eastward, joining in (("EB", 1, ("NBR", "SBL")), ("WB", -1, ("NBL", "SBR"))):
            vehicles = draw.poisson(main.inflow * level * (1 + eastward * tide) / 4)
            for own in counts[::eastward]:
                turning = draw.multinomial(vehicles, (0.06, 0.87, 0.07))
                own |= {heading + turn: count for turn, count in zip("LTR", turning, strict=True)}
                vehicles = turning[1] + sum(own[code] for code in joining)
        for own, side in zip(counts, sides, strict=True):
            time = f"{quarter // 4:02d}:{quarter % 4 * 15:02d}"
            rows[side.name].append(
                ",".join([f"{main.name} & {side.name}", "2025-03-04", time, *map(str, own.values())])
            )
    header = ",".join(["Intersection", "Date", "Time", *codes])
    return "\n".join(["Made-up 15 minute counts", header, *(row for own in rows.values() for row in own)]) + "\n"


def config_xml(name: str, example: Example) -> str:
    root = ET.Element("configuration")
    sections = {
        "input": {"net-file": f"{name}.net.xml", "route-files": f"{name}.rou.xml"},
        "time": {"begin": "0", "end": str(example.seconds)},
        # Without this, vehicles that meet inside a junction can lock it for five minutes.
        "processing": {"ignore-junction-blocker": "15"},
    }
    for title, options in sections.items():
        section = ET.SubElement(root, title)
        for option, value in options.items():
            ET.SubElement(section, option, value=value)
    return _text(root)


def _text(root: ET.Element) -> str:
    ET.indent(root, "    ")
    return ET.tostring(root, encoding="unicode") + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("-o", "--output", type=Path, default=Path(__file__).resolve().parents[1] / "networks")
    output = parser.parse_args().output
    for build in (junction, arterial, grid, high_street, corridor):
        name, example = build.__name__, build()
        (output / name).mkdir(parents=True, exist_ok=True)
        files = {"net.xml": network_xml(example), "rou.xml": routes_xml(example), "sumocfg": config_xml(name, example)}
        for suffix, text in files.items():
            (output / name / f"{name}.{suffix}").write_text(text, encoding="utf-8")
        if build is arterial:
            (output / name / "day-counts.csv").write_text(day_of_counts(example), encoding="utf-8")
        print(output / name / f"{name}.sumocfg")


if __name__ == "__main__":
    main()
