"""Give a scenario's vehicles the emission classes of a fleet, in copies of the files that define their types.

Each type that the fleet covers becomes a distribution of the same id, over types that differ in nothing else. So the
vehicles drive as they did, and SUMO draws each one's emission class by the seed.
"""

from __future__ import annotations

import copy
import subprocess
import xml.etree.ElementTree as ET
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import NamedTemporaryFile, TemporaryDirectory

from sumo_lwre.inputs.binaries import sumo_binary, sumo_environment
from sumo_lwre.inputs.faults import quoted, some
from sumo_lwre.inputs.fleets.classes import KINDS, emission_classes
from sumo_lwre.inputs.reader import Node, read_nodes
from sumo_lwre.inputs.vehicle_types import VehicleTypes
from sumo_lwre.model.emission_fleet import EmissionFleet, Engine
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.scenario import Scenario

FOLDER = "fleet"
BUILT_IN_TYPES = ("DEFAULT_VEHTYPE", "DEFAULT_TAXITYPE")
_DEFINITIONS = ("vType", "vTypeDistribution")
_FILE_ATTRIBUTES = ("file", "dest", "output", "imgFile", "osgFile")
_NO_FILES = ("", "NUL", "nul", "-", "stdout", "stderr")


def with_fleet(scenario: Scenario, fleet: EmissionFleet, folder: Path) -> Scenario:
    """Return the scenario under this fleet. The files that had to change are copied into `folder`/fleet."""
    _check_own_classes(fleet)
    copier = _Copier(scenario, fleet, folder.absolute() / FOLDER)
    additional, routes = (tuple(map(copier.copied, files)) for files in (scenario.additional, scenario.routes))
    days = tuple(day._replace(routes=copier.copied(day.routes)) for day in scenario.days)
    built_in = copier.built_in_types()
    return replace(
        scenario,
        additional=(*built_in, *additional),
        routes=routes,
        days=days,
        other_files=tuple(copier.copies.get(path.resolve(), path) for path in scenario.other_files),
        vehicle_types=copier.types,
        fleet=fleet,
        notes=(*scenario.notes, _note(scenario, fleet, copier.defined)),
    )


def _note(scenario: Scenario, fleet: EmissionFleet, defined: set[str]) -> str:
    covered = [kind for kind, classes in KINDS.items() if classes[0] in fleet.engines]
    others = {own.vehicle_class for name, own in scenario.vehicle_types.items() if name in defined}
    others -= {*fleet.engines, "pedestrian", "bicycle"}
    kept = f"; types of vClass {some(sorted(others), 8)} keep their own" if others else ""
    return f"the fleet {quoted(fleet.name)} sets the emission classes of all {', '.join(covered)}{kept}"


def _check_own_classes(fleet: EmissionFleet) -> None:
    """Ask SUMO about each emission class that the file gave by SUMO's name."""
    given = {
        engine.emission_class: None
        for vehicle_class, engines in fleet.engines.items()
        for engine in engines
        if engine.emission_class not in emission_classes(vehicle_class).values()
    }
    if unknown := [name for name in given if not is_emission_class(name)]:
        raise InputError(f"--fleet {quoted(fleet.name)}: SUMO has no emission class {some(unknown)}")


def is_emission_class(name: str) -> bool:
    """Return whether SUMO can work out the emissions of this class."""
    command = [str(sumo_binary("emissionsMap")), f"--emission-class={name}", "--v-max=0", "--output-file=map.csv"]
    with TemporaryDirectory() as folder:
        return not subprocess.run(command, cwd=folder, env=sumo_environment(), capture_output=True).returncode


class _Copier:
    """`copies` has the copy of each file that needed one, `defined` the ids seen, and `types` all types by id."""

    def __init__(self, scenario: Scenario, fleet: EmissionFleet, folder: Path) -> None:
        self._fleet, self._folder = fleet, folder
        self.types = dict(scenario.vehicle_types)
        self.copies: dict[Path, Path] = {}
        self.defined: set[str] = set()
        self._weights: dict[str, str] = {}  # the probability that each type has where a distribution gives none

    def copied(self, path: Path) -> Path:
        """Return the file to load in place of this one: itself, unless it or one that it includes has to change."""
        if path.resolve() in self.copies:
            return self.copies[path.resolve()]
        if not any(node.tag in (*_DEFINITIONS, "include") for node in read_nodes(path)):
            return path
        root = _tree(path)
        for parent in list(root.iter()):
            if parent.tag not in _DEFINITIONS:
                parent[:] = [new for child in parent for new in self._in_place_of(child, path.parent)]
        self.copies[path.resolve()] = self._write(root, f"{len(self.copies) + 1}-{path.name.removesuffix('.gz')}")
        return self.copies[path.resolve()]

    def built_in_types(self) -> list[Path]:
        """Return a file that redefines those of SUMO's own types which the scenario has not. It must load first."""
        root = ET.Element("additional")
        for name in (name for name in BUILT_IN_TYPES if name not in self.defined):
            vehicle_class = VehicleTypes().types[name].vehicle_class
            if vehicle_class in self._fleet.engines:
                root.extend(self._split(ET.Element("vType", id=name, vClass=vehicle_class)))
        return [self._write(root, "default-types.add.xml")] if len(root) else []

    def _in_place_of(self, element: ET.Element, folder: Path) -> list[ET.Element]:
        if element.tag == "include":
            element.set("href", str(self.copied(folder / element.attrib["href"])))
            return [element]
        for part in element.iter() if element.tag in _DEFINITIONS else [element]:
            _anchor(part, folder)
        if element.tag == "vTypeDistribution":
            return list(self._distribution(element))
        return list(self._split(element)) if element.tag == "vType" else [element]

    def _distribution(self, element: ET.Element) -> Iterator[ET.Element]:
        """Yield the distribution's own types on their own, and then the distribution, which names all with weights."""
        self.defined.add(element.attrib["id"])
        names, weights = element.get("vTypes", "").split(), element.get("probabilities", "").split()
        weights = [*weights, *(self._weights.get(name, "1") for name in names[len(weights) :])][: len(names)]
        for member in element.findall("vType"):
            names.append(member.attrib["id"])
            weights.append(member.get("probability", "1"))
            yield from self._split(member)
        yield _named_distribution(element.attrib["id"], names, weights)

    def _split(self, vehicle_type: ET.Element) -> Iterator[ET.Element]:
        """Yield a type for each engine and their distribution, or the type alone if the fleet does not cover it."""
        name = vehicle_type.attrib["id"]
        self.defined.add(name)
        self._weights[name] = vehicle_type.get("probability", "1")
        # A type cannot refer to a distribution, so it refers to the first of its members.
        if base_engines := self._engines(base := vehicle_type.get("refId", "")):
            vehicle_type.set("refId", f"{base}#{base_engines[0].label}")
        if not (engines := self._engines(name)):
            yield vehicle_type
            return
        members = [f"{name}#{engine.label}" for engine in engines]
        for member, engine in zip(members, engines, strict=True):
            variant = copy.deepcopy(vehicle_type)
            variant.attrib |= {"id": member, "emissionClass": engine.emission_class}
            self.types[member] = replace(self.types[name], emission_class=engine.emission_class)
            yield variant
        yield _named_distribution(name, members, [f"{engine.share:.6g}" for engine in engines])

    def _engines(self, name: str) -> tuple[Engine, ...]:
        return self._fleet.engines.get(self.types[name].vehicle_class, ()) if name in self.types else ()

    def _write(self, root: ET.Element, name: str) -> Path:
        ET.indent(root)
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            with NamedTemporaryFile(dir=self._folder, delete=False) as stream:  # another run may be reading the last
                ET.ElementTree(root).write(stream, encoding="utf-8")
            Path(stream.name).chmod(self._folder.stat().st_mode & 0o666)
            return Path(stream.name).replace(self._folder / name)
        except OSError as error:
            raise InputError(f"{self._folder}: cannot take the fleet's files ({error.strerror})") from None


def _named_distribution(name: str, members: list[str], weights: list[str]) -> ET.Element:
    return ET.Element("vTypeDistribution", id=name, vTypes=" ".join(members), probabilities=" ".join(weights))


def _tree(path: Path) -> ET.Element:
    """Return the file's root, without the attributes that name its schema."""
    made: dict[Node | None, ET.Element] = {None: ET.Element("file")}
    for node in read_nodes(path):
        attributes = {key: value for key, value in node.attributes.items() if not key.startswith("{")}
        made[node] = ET.SubElement(made[node.parent], node.tag, attributes)
    return made[None][0]


def _anchor(element: ET.Element, folder: Path) -> None:
    """Make the names of files absolute, so that they mean in the copy what they meant in this folder."""
    names_file = element.tag == "param" and element.get("key", "").lower().endswith("file")
    for key in ("value",) if names_file else _FILE_ATTRIBUTES:
        if element.get(key, "") not in _NO_FILES:
            element.set(key, str(folder / element.attrib[key]))
