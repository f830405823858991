"""From the files of counts that a user names to route files."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.counts.amounts import join_classes
from sumo_lwre.inputs.counts.answers import Answers, ReadAs
from sumo_lwre.inputs.counts.chains import NOT_COUNTED, Chains
from sumo_lwre.inputs.counts.count import Count
from sumo_lwre.inputs.counts.days import Days, days_of, hourly_span, on_dates
from sumo_lwre.inputs.counts.ledger import Ledger
from sumo_lwre.inputs.counts.margins import around
from sumo_lwre.inputs.counts.plain import write_table
from sumo_lwre.inputs.counts.resolve import resolve_counts
from sumo_lwre.inputs.counts.suspect import warn_of_gaps, warn_of_neighbours, warn_of_running_totals, without_outages
from sumo_lwre.inputs.counts.table import read_counts
from sumo_lwre.inputs.counts.users_word import Matches, UsersWord
from sumo_lwre.inputs.faults import Faults, quoted, some
from sumo_lwre.inputs.fleet import Fleet
from sumo_lwre.inputs.net_file import NetFile
from sumo_lwre.inputs.routing import CAR, Route, Vehicle, write_demand
from sumo_lwre.inputs.warm_up import Window
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.counts import Counts, Match
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.names import Names
from sumo_lwre.model.scenario import Day

UNPLACED = "vehicles on turns that the network lacks"
NAMED_TURNS = 4
SHOWN_FAULTS = limits.FAULTS // 2
PASSAGES = 10  # counted for each vehicle, at the limit of those that are made


class Counted(NamedTuple):
    """Counts on the network's edges, from the files that go by this `name`, and the `ledger` of their reading.

    `walkers` are the pedestrians of the chosen dates whose crossing is known, by the sheet's junction and approach.
    """

    name: str
    counts: list[Count]
    matches: tuple[Match, ...]
    ledger: Ledger
    walkers: tuple[Count, ...] = ()


def read_all(
    paths: Sequence[Path],
    dates: str | Iterable[str],
    match: Matches,
    read_as: ReadAs,
    net: NetFile | None,
    folder: Path,
    faults: Faults,
) -> Counted:
    """Read the counts and match them. Suggestions for unclear matches are written into `folder`.

    Without a sound network, the files are still checked on their own.
    """
    counts: list[Count] = []
    ledger, known = Ledger(faults, Answers(read_as)), len(faults.lines)
    for path in paths:
        with faults.collecting():
            counts += read_counts(path, faults, ledger)
    name = paths[0].name + (f" and {len(paths) - 1} more files" if paths[1:] else "")
    if not (counts and net):
        return Counted(name, [], (), ledger)
    counts = join_classes(counts, name, ledger)
    if not faults.lines[known:]:
        ledger.answers.check_used()
    listed = dates.split(",") if isinstance(dates, str) else [str(date) for date in dates]
    dated = on_dates([*counts, *ledger.walkers.values()], [date.strip() for date in listed if date.strip()])
    counts = [count for count in dated if not count.is_on_foot]
    said = UsersWord(match)
    # A long sheet may have more unclear matches than are shown, and the file must have a suggestion for each.
    unclear = Faults(most=math.inf)
    resolved, matches = resolve_counts(counts, net, said, unclear)
    faults.take_notes(unclear)
    unplaced = math.fsum(count.vehicles for count in counts) - math.fsum(count.vehicles for count in resolved)
    if unplaced:
        ledger.left_out[UNPLACED] = unplaced
    shown, hidden = unclear.lines[:SHOWN_FAULTS], unclear.lines[SHOWN_FAULTS:]
    more = f"{name}: has {len(hidden)} more such faults" if hidden else ""
    faults.add(*filter(None, (*shown, more, said.write_suggestions(folder))))
    return Counted(name, resolved, matches, ledger, tuple(count for count in dated if count.is_on_foot))


def counted_demand(
    counted: Counted,
    net: NetFile,
    window: Window,
    *,
    fleet: Fleet,
    folder: Path,
    seed: int,
    faults: Faults,
) -> tuple[Path, Counts, tuple[Day, ...]]:
    """Write vehicles that make the counted turns within the window: for the mean of the dates, and for single ones.

    The files also have the traffic of the warm-up, and that which was counted just after the window.
    """
    ledger, span = counted.ledger, (window.begin, math.inf if window.end is None else window.end)
    warn_of_gaps(counted.counts, span, ledger)
    warn_of_running_totals(counted.counts, ledger)
    sound = without_outages(counted.counts, span, ledger)
    days = days_of(sound, window.begin, window.end, counted.name, faults)
    margins = around(sound, days, window)
    tables = np.array(list(days.mean.values()))
    volumes = np.where(np.isnan(tables).all(axis=0), np.nan, np.nansum(tables, axis=0))
    if np.nansum(volumes) > PASSAGES * limits.MADE_VEHICLES:
        raise InputError(f"{counted.name}: passes the limit of {PASSAGES * limits.MADE_VEHICLES:,} counted vehicles")
    chains = {kind: Chains(days.turns, net.roads, kind) for kind in days.mean}
    warn_of_neighbours(days.times, days.turns, volumes, chains[CAR].links, ledger)
    for kind, own in chains.items():
        lost = np.nansum(days.mean[kind], axis=0)
        if closed := [t for t in own.closed if lost[t]]:
            faults.left_out(
                f"{lost[closed].sum():.0f} vehicles of class {kind} were counted on turns closed to them, and are left"
                f" out: {_turns_text([days.turns[t] for t in closed], counted.matches, net)}. If they do drive there,"
                " allow them on those connections"
            )
    if missing := dict.fromkeys(c.movement.code if c.movement else c.place for c in counted.counts if not c.counted):
        faults.note(f"some values are missing ({some(missing)}); only traffic between counted junctions fills those in")
    random = np.random.default_rng(seed)
    # Neither the fleet nor the traffic around the window changes a route or a departure within it.
    random_types, random_margins = random.spawn(2)

    def made(span: Days, date: str | None, random: np.random.Generator) -> list[Vehicle]:
        own = span.mean if date is None else span.single.get(date, span.mean)
        return [one for kind in own for one in _vehicles(span.times, own[kind], chains[kind], kind, random)]

    def written(stem: str, date: str | None) -> tuple[Path, list[Vehicle]]:
        vehicles = made(days, date, random)
        if not 0 < len(vehicles) <= limits.MADE_VEHICLES:
            raise InputError(f"{counted.name}: gives {len(vehicles):,} vehicles, not 1 to {limits.MADE_VEHICLES:,}")
        vehicles = fleet.dress(vehicles, net.roads, random_types)
        types = [own.definition for own in fleet.types]
        others = [one for margin in margins for one in made(margin, date, random_margins)]
        comment = f"Made from turning counts, seed {seed}." + (f" {window.mark}" if others else "")
        everyone = [*vehicles, *fleet.dress(others, net.roads, random_margins)]
        return write_demand(folder, stem, comment, everyone, types), vehicles

    path, vehicles = written("counts", None)
    table = write_table(sound, hourly_span(window.begin, window.end), folder)
    faults.note(f"{table.name} lists the counts as they were read; check it, and pass it to --counts if you correct it")
    counts = Counts(
        days.times,
        days.turns,
        volumes,
        tuple(days.dates),
        counted.matches,
        table=table,
        left_out=tuple(ledger.left_out.items()),
    )
    counts = replace(counts, made=counts.fit((one.route, [one.depart] * len(one.route)) for one in vehicles))
    faults.note(f"{len(vehicles)} vehicles were made from {counted.name} into {path.name}; {counts.made}")
    faults.note(fleet.note(vehicles))
    stems = {date: f"counts-on-{'-'.join(re.findall('[0-9A-Za-z]+', date))[:40]}" for date in days.single}
    return path, counts, tuple(Day(date, written(stems[date], date)[0]) for date in days.single)


def _turns_text(turns: Sequence[Route], matches: Sequence[Match], net: NetFile) -> str:
    """Name the first few turns by their edges, and as the sheet does."""
    names = Names(net.roads)
    called = {edges: f"{code} at {names.label(own.signal)}, " for own in matches for code, edges in own.movements}
    listed = [f"{called.get(turn, '')}from {quoted(turn[0])} to {quoted(turn[-1])}" for turn in turns[:NAMED_TURNS]]
    more = len(turns) - len(listed)
    return "; ".join(listed) + (f"; and {more} more" if more else "")


def _vehicles(
    times: Array, volumes: Array, chains: Chains, kind: str, random: np.random.Generator
) -> Iterator[Vehicle]:
    """Fractions of a vehicle are carried over to the next interval."""
    whole = np.diff(np.floor(np.cumsum(np.nan_to_num(volumes), axis=0) + 0.5 + 1e-9), axis=0, prepend=0.0)
    whole = np.where(np.isnan(volumes), NOT_COUNTED, whole).astype(np.int64)
    for (begin, end), row in zip(pairwise(times.tolist()), whole, strict=True):
        routes = list(chains.routes(row, random)) if row.max() > 0 else []
        departures = random.uniform(begin, end - 0.01, len(routes)).tolist()
        yield from (Vehicle(depart, route, kind) for depart, route in zip(departures, routes, strict=True))
