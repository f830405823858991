#!/usr/bin/env python3
"""Build the paper's test network as a SUMO scenario, with one configuration for each level of demand.

Three lanes of cars 7.5 m apart give the paper's jam density. Turns keep the street's speed, as in the paper.
Where a link splits, each branch has two of its lanes. Cars follow HBEFA3, under which hydrocarbons depend on
occupancy; under HBEFA4 they follow the distance driven, which no signal can change.
"""

from __future__ import annotations

import argparse
import re
import subprocess
import tempfile
import xml.etree.ElementTree as ET
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from paper import network
from paper.network import ENTRIES, LENGTH, SCENARIOS, SIGNALS, SPEED, STEP, STEPS, TURNS

from sumo_lwre.inputs.binaries import sumo_binary, sumo_environment

NODES = {"A": (0, 1), "B": (1, 1), "C": (1, 0), "D": (0, 0)}  # in link lengths
ENDS = {"in1": (-1, 1), "in2": (1, 2), "in10": (-0.7, -0.7), "out7": (0, 2), "out8": (2, 1), "out9": (1.7, -0.7)}
EDGES = {
    "1": ("in1", "A"),
    "2": ("in2", "B"),
    "3": ("D", "A"),
    "4": ("D", "C"),
    "5": ("A", "B"),
    "6": ("B", "C"),
    "7": ("A", "out7"),
    "8": ("B", "out8"),
    "9": ("C", "out9"),
    "10": ("in10", "D"),
}
RIGHT_BRANCH = {"1": "5", "2": "6", "3": "5", "5": "6", "10": "4"}
LANES = 3


def network_xml() -> str:
    nodes, edges, connections = ET.Element("nodes"), ET.Element("edges"), ET.Element("connections")
    for name, (x, y) in (NODES | ENDS).items():
        kind = "traffic_light" if name in SIGNALS else "priority"
        ET.SubElement(nodes, "node", id=name, x=str(x * LENGTH), y=str(y * LENGTH), type=kind)
    for name, (start, end) in EDGES.items():
        size = {"numLanes": str(LANES), "speed": f"{SPEED:.2f}", "length": f"{LENGTH:g}"}
        ET.SubElement(edges, "edge", {"id": name, "from": start, "to": end} | size)
    for source, targets in TURNS.items():
        for target in targets:
            lanes = range(LANES) if len(targets) == 1 else (0, 1) if RIGHT_BRANCH[source] == target else (1, 2)
            for lane in map(str, lanes):
                ET.SubElement(connections, "connection", {"from": source, "to": target}, fromLane=lane, toLane=lane)
    with tempfile.TemporaryDirectory() as folder:
        command = [sumo_binary("netconvert"), "-o", "net.xml", "--no-turnarounds", "--tls.layout", "incoming"]
        for option, root in {"-n": nodes, "-e": edges, "-x": connections}.items():
            ET.ElementTree(root).write(Path(folder, f"{root.tag}.xml"))
            command += [option, f"{root.tag}.xml"]
        command += ["--junctions.limit-turn-speed", "-1"]
        subprocess.run(command, cwd=folder, env=sumo_environment(), check=True, capture_output=True)
        text = Path(folder, "net.xml").read_text(encoding="utf-8")
    return re.sub(r"<!-- generated on.*?-->\s*", "", text, count=1, flags=re.DOTALL)


def routes(link: str) -> Iterator[tuple[list[str], float]]:
    """Each way from a link out of the network, with its probability."""
    if link not in TURNS:
        yield [link], 1.0
    for target, share in TURNS.get(link, {}).items():
        for rest, probability in routes(target):
            yield [link, *rest], share * probability


def routes_xml(name: str) -> str:
    root = ET.Element("routes")
    ET.SubElement(root, "vType", id="car", emissionClass="HBEFA3/PC_G_EU4")
    for entry in ENTRIES:
        choice = ET.SubElement(root, "routeDistribution", id=f"from{entry}")
        for edges, probability in routes(entry):
            ET.SubElement(choice, "route", id="-".join(edges), edges=" ".join(edges), probability=f"{probability:.4g}")
    rates = network.inflows(name)
    counts = {entry: np.diff(np.rint(STEP * np.cumsum(rates[entry])), prepend=0) for entry in ENTRIES}
    for k in range(STEPS):
        for entry in ENTRIES:
            when = {"begin": f"{k * STEP:g}", "end": f"{(k + 1) * STEP:g}", "number": f"{counts[entry][k]:g}"}
            flow = {"id": f"{entry}.{k + 1}", "type": "car", "route": f"from{entry}"}
            ET.SubElement(root, "flow", flow | when, departLane="best", departSpeed="max")
    return _text(root)


def config_xml(name: str) -> str:
    root = ET.Element("configuration")
    options = {"net-file": "paper.net.xml", "route-files": f"{name}.rou.xml", "begin": "0", "end": f"{STEP * STEPS:g}"}
    for option, value in options.items():
        ET.SubElement(root, option, value=value)
    return _text(root)


def _text(root: ET.Element) -> str:
    ET.indent(root, "    ")
    return ET.tostring(root, encoding="unicode") + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("-o", "--output", type=Path, default=network.FOLDER)
    output = parser.parse_args().output
    output.mkdir(parents=True, exist_ok=True)
    (output / "paper.net.xml").write_text(network_xml(), encoding="utf-8")
    for name in SCENARIOS:
        (output / f"{name}.rou.xml").write_text(routes_xml(name), encoding="utf-8")
        (output / f"{name}.sumocfg").write_text(config_xml(name), encoding="utf-8")
        print(output / f"{name}.sumocfg")


if __name__ == "__main__":
    main()
