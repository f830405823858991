"""Read a sheet of what was measured on the street: travel times, queues and saturation flows."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from statistics import fmean

from sumo_lwre.inputs.counts.cells import TwoReadingsError, cell_number
from sumo_lwre.inputs.counts.grids import DELIMITERS, Tab, decoded, text_lines
from sumo_lwre.inputs.counts.workbooks import SIGNATURES, workbook_tabs
from sumo_lwre.inputs.faults import Faults, closest, quoted, some
from sumo_lwre.inputs.observed_places import Places
from sumo_lwre.inputs.reader import open_file
from sumo_lwre.inputs.values import SECONDS_IN
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.observed import CAR_SPACING, FieldMeasurement, Quantity
from sumo_lwre.model.scenario import Scenario

MOST_BYTES, MOST_ROWS = 4 << 20, 5000
SATURATION_FLOWS = (600.0, 2600.0)  # veh/h that one lane may be thought to pass
SLOWEST, FASTEST = 0.5, 50.0  # m/s along a corridor
LONGEST_QUEUE = 5000.0  # metres

_COLUMNS = {
    "measure": "measure quantity kind type what",
    "at": "at from signal junction intersection street corridor where location",
    "to": "to",
    "movement": "movement direction approach dir",
    "value": "value observed",
    "unit": "unit units",
}
_COLUMN_OF = {word: column for column, words in _COLUMNS.items() for word in words.split()}
_QUANTITIES: dict[str, Quantity] = {
    **dict.fromkeys(("travel time", "journey time", "traveltime"), "travel time"),
    **dict.fromkeys(("queue", "queue length", "95% queue", "95th percentile queue", "max queue"), "95% queue"),
    **dict.fromkeys(("mean queue", "average queue"), "mean queue"),
    **dict.fromkeys(("saturation flow", "sat flow", "saturation flow rate"), "saturation flow"),
}
_LENGTHS = {
    **dict.fromkeys(("m", "metres", "meters"), ("m", 1.0)),
    **dict.fromkeys(("ft", "feet"), ("ft", 0.3048)),
    **dict.fromkeys(("veh", "vehicles", "cars", "pcu"), ("veh", CAR_SPACING)),
}
_FLOWS = ("", "veh/h", "veh/hr", "vph", "pcu/h", "veh/h/lane", "veh/h/ln", "vphpl", "pcu/h/lane", "pc/h/ln")


def read_observed(path: str | Path, scenario: Scenario, progress: Callable[[str], None]) -> list[FieldMeasurement]:
    """Read a CSV file or a workbook. Rows that measure the same thing, such as several drives, are averaged."""
    path, faults, places = Path(path).expanduser(), Faults(), Places(scenario)
    alike: dict[object, list[FieldMeasurement]] = {}
    for place, row in _rows(path, faults):
        try:
            found = _measurement(row, places)
        except (InputError, ValueError) as error:
            faults.add(f"{place}: {error}")
            continue
        where = found.corridor.route if found.corridor else found.groups
        alike.setdefault((found.quantity, where), []).append(found)
    faults.check()
    if not alike:
        raise InputError(f"{path.name}: has a header, but no measurement under it")
    for note in faults.notes:
        progress(f"Note: {note}")
    return [replace(own[0], value=fmean(one.value for one in own), samples=len(own)) for own in alike.values()]


def _rows(path: Path, faults: Faults) -> Iterator[tuple[str, dict[str, str]]]:
    """Yield the place of each row under a header, and its cells by column."""
    tables = [(tab, start) for tab in _tabs(path, faults) if (start := _header_at(tab)) is not None]
    if not tables:
        raise InputError(f"{path.name}: has no header row with the columns measure, at, to, movement, value and unit")
    if sum(len(tab.lines) for tab, _ in tables) > MOST_ROWS:
        raise InputError(f"{path.name}: has more than the limit of {MOST_ROWS:,} rows")
    for tab, start in tables:
        number, header = tab.lines[start]
        columns = list(map(_column, header))
        if twice := [name for name in _COLUMNS if columns.count(name) > 1]:
            both = [cell for cell, name in zip(header, columns, strict=True) if name == twice[0]]
            raise InputError(f"{tab.place(number)}: the columns {some(both)} mean the same; keep one")
        if unused := [cell for cell, name in zip(header, columns, strict=True) if cell and not name]:
            faults.note(f"{tab.name}: these columns are not used: {some(unused)}")
        unit = re.search(r"[(\[](.*)[)\]]", header[columns.index("value")])
        for number, cells in tab.lines[start + 1 :]:
            row = {name: cell for name, cell in zip(columns, cells, strict=False) if name and cell}
            if any(cells[len(header) :]):
                faults.add(f"{tab.place(number)}: has more cells than the header; put a number with a comma in quotes")
            elif row and cells != header and not cells[0].startswith("#"):
                yield tab.place(number), {"unit": unit[1] if unit else ""} | row


def _tabs(path: Path, faults: Faults) -> list[Tab]:
    with open_file(path) as stream:
        content = stream.read(MOST_BYTES + 1)
    if len(content) > MOST_BYTES:
        raise InputError(f"{path.name}: is larger than the limit of {MOST_BYTES >> 20} MiB for observations")
    if not content.startswith(SIGNATURES):
        text = decoded(content)
        readings = (Tab(path.name, list(text_lines(path.name, text, mark))) for mark in DELIMITERS if mark in text)
        return next(([tab] for tab in readings if _header_at(tab) is not None), [])
    tabs, hidden = workbook_tabs(path.name, content)
    if skipped := [*hidden, *(tab.title for tab in tabs if _header_at(tab) is None)]:
        faults.note(f"{path.name}: these tabs are hidden or lack the header, and are skipped: {some(skipped)}")
    return tabs


def _column(heading: str) -> str:
    return _COLUMN_OF.get(re.sub(r"[(\[].*", "", heading).strip().casefold(), "")


def _header_at(tab: Tab) -> int | None:
    needed = {"measure", "at", "value"}
    return next((n for n, (_, cells) in enumerate(tab.lines) if needed <= set(map(_column, cells))), None)


def _measurement(row: Mapping[str, str], places: Places) -> FieldMeasurement:
    if missing := [name for name in ("measure", "at", "value") if name not in row]:
        raise InputError(f"has no {' and no '.join(map(repr, missing))}")
    words = " ".join(row["measure"].casefold().replace("_", " ").split())
    if words not in _QUANTITIES:
        known = "travel time, queue, mean queue or saturation flow"
        raise InputError(f"the measure {quoted(row['measure'])} is not {known}{closest(words, _QUANTITIES)}")
    quantity, (amount, unit) = _QUANTITIES[words], _amount_and_unit(row)
    if quantity == "travel time":
        return _travel_time(row, amount, unit, places)
    if "to" in row:
        raise InputError(f"a {quantity} is at one signal, so leave 'to' empty and give a movement such as EBT")
    is_flow = quantity == "saturation flow"
    place, groups = places.lanes(row["at"], row.get("movement", ""), one_group=is_flow)
    value = cell_number(amount, "none") if is_flow or unit in ("ft", "feet") else _number(amount)
    if is_flow:
        if unit not in _FLOWS or not SATURATION_FLOWS[0] <= value <= SATURATION_FLOWS[1]:
            raise InputError(
                "give a saturation flow in veh/h for one lane, from {:g} to {:,g}".format(*SATURATION_FLOWS)
            )
        return FieldMeasurement(quantity, place, value, "veh/h", groups=groups)
    if unit not in _LENGTHS:
        raise InputError(f"a queue needs the unit m, ft or veh{f', not {quoted(unit)}' if unit else ''}")
    name, size = _LENGTHS[unit]
    if not 0 <= value * size <= LONGEST_QUEUE:
        raise InputError(f"a queue of {value:g} {name} is not from 0 to {LONGEST_QUEUE / size:,.0f}")
    return FieldMeasurement(quantity, place, value * size, name, size, groups=groups)


def _number(text: str) -> float:
    try:
        return cell_number(text)
    except TwoReadingsError:
        raise InputError(
            f"{quoted(text)} may have decimals or a thousands separator; write it without either"
        ) from None


def _amount_and_unit(row: Mapping[str, str]) -> tuple[str, str]:
    """The unit may follow the number in its cell, or stand in a column or in the heading."""
    found = re.fullmatch(r"(.*?\d)\s*([a-zA-Z][a-zA-Z/]*)?", row["value"])
    if not found:
        raise InputError(f"the value {quoted(row['value'])} is not a number")
    own, beside = (found[2] or "").lower(), row["unit"].lower().replace(" ", "")
    if own and beside and own != beside:
        raise InputError(f"the value is in {quoted(own)}, but its unit is given as {quoted(beside)}")
    return found[1], own or beside


def _travel_time(row: Mapping[str, str], amount: str, unit: str, places: Places) -> FieldMeasurement:
    place, corridor = places.corridor(row["at"], row.get("to", ""), row.get("movement", ""))
    if clock := re.fullmatch(r"(?:(\d+):)?(\d+):([0-5]\d(?:\.\d+)?)", amount):
        seconds = 3600 * int(clock[1] or 0) + 60 * int(clock[2]) + float(clock[3])
    elif unit in ("", *SECONDS_IN):
        seconds = _number(amount) * SECONDS_IN.get(unit, 1.0)
    else:
        raise InputError(f"a travel time is in s, min or M:SS, not in {quoted(unit)}")
    if not corridor.metres / FASTEST <= seconds <= corridor.metres / SLOWEST:
        hint = "; a spreadsheet takes 1:35 for hours, so write 0:01:35" if clock else "; is its unit right?"
        raise InputError(f"{seconds:,g} s is no likely time for the {corridor.metres:,.0f} m of {place}{hint}")
    return FieldMeasurement("travel time", place, seconds, "s", corridor=corridor)
