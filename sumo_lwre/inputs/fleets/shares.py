"""Read a fleet from a small TOML file, or take one of the presets."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from sumo_lwre.inputs.faults import Faults, closest, quoted, some
from sumo_lwre.inputs.fleets.classes import KINDS, emission_classes
from sumo_lwre.inputs.rules_file import read_toml
from sumo_lwre.model.emission_fleet import EmissionFleet, Engine
from sumo_lwre.model.errors import InputError

PRESETS = {path.stem: path for path in sorted(Path(__file__).parent.glob("*.toml"))}
ROUNDING = 0.011  # of the whole, by which rounded shares may miss it
_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4", "v": "5", "vi": "6"}
_FUELS = {"gasoline": "petrol", "bev": "electric"}


def read_emission_fleet(given: str | Path) -> EmissionFleet:
    """Return the preset of this name, or else the fleet in this file. Raises one `InputError` with all faults."""
    preset = PRESETS.get(given.strip().lower()) if isinstance(given, str) else None
    path = preset or Path(given).expanduser()
    if not (preset or path.suffix or path.exists()):
        hint = closest(str(given), PRESETS)
        raise InputError(f"--fleet {quoted(str(given))}: is no file, nor one of the presets {', '.join(PRESETS)}{hint}")
    tables, faults = {key.lower(): value for key, value in _parsed(path).items()}, Faults()
    name, source = (tables.pop(key, default) for key, default in (("name", path.stem), ("source", "")))
    if not (isinstance(name, str) and isinstance(source, str)):
        faults.add(f"{path.name}: name and source must be text in quotes")
    if not tables:
        faults.add(f"{path.name}: has no shares; give a table such as [cars], with lines such as diesel.euro5 = 20")
    engines: dict[str, tuple[Engine, ...]] = {}
    for kind, table in tables.items():
        if kind in KINDS and isinstance(table, dict):
            shares = _shares(f"{path.name}: [{kind}]", table, emission_classes(KINDS[kind][0]), faults)
            engines |= {vehicle_class: _engines(vehicle_class, shares) for vehicle_class in KINDS[kind]}
        else:
            faults.add(f"{path.name}: {quoted(kind)} is not one of the tables {', '.join(KINDS)}{closest(kind, KINDS)}")
    faults.check()
    return EmissionFleet(name, source, engines)


def _parsed(path: Path) -> dict[str, Any]:
    tables = read_toml(path)
    if len({key.lower() for key in tables}) < len(tables):
        raise InputError(f"{path.name}: has a table twice, in different cases")
    return tables


def _shares(place: str, table: Mapping[str, Any], known: Mapping[str, str], faults: Faults) -> dict[str, float]:
    """Return the shares from 0 to 1, by a key of `known` or by one of SUMO's emission classes."""
    shares: dict[str, float] = {}
    before = len(faults.lines)
    for written, value in _entries(table):
        key = written if "/" in written else _plain(written)
        if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value < 1e9:
            faults.add(f"{place} {quoted(written)}: a share must be a number, 0 or more")
        elif key in shares:
            faults.add(f"{place} {quoted(written)}: is given twice")
        elif key in known or "/" in key:
            shares[key] = float(value)
        else:
            alike = [own for own in known if own.partition(".")[0] == key.partition(".")[0]]
            fuels = dict.fromkeys(own.partition(".")[0] for own in known)
            faults.add(f"{place} {quoted(written)}: is unknown; there are {some(alike or fuels, 10)}")
    total = math.fsum(shares.values())
    if len(faults.lines) == before and not any(abs(total / whole - 1) <= ROUNDING for whole in (1, 100)):
        faults.add(f"{place}: the shares add up to {total:g}, and not to 100 or 1")
    return {key: share / total for key, share in shares.items() if share}


def _entries(table: Mapping[str, Any]) -> Iterator[tuple[str, object]]:
    """Yield the values with their dotted keys, however the file nests them."""
    for key, value in table.items():
        if isinstance(value, dict):
            yield from ((f"{key}.{inner}", share) for inner, share in value.items())
        else:
            yield key, value


def _plain(key: str) -> str:
    """Return a key in one spelling: `Diesel.Euro VI` is `diesel.euro6`."""
    fuel, dot, euro = key.lower().partition(".")
    number = re.sub(r"^euro[ _-]*", "", euro.strip())
    number = _ROMAN.get(number, number.removesuffix("ab").replace("_", "-"))
    return _FUELS.get(fuel.strip(), fuel.strip()) + (f".euro{number}" if dot else "")


def _engines(vehicle_class: str, shares: Mapping[str, float]) -> tuple[Engine, ...]:
    classes = emission_classes(vehicle_class)
    return tuple(Engine(re.sub(r"[^\w.-]", "_", key), classes.get(key, key), share) for key, share in shares.items())
