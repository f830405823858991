"""Lay the options of `build` over those that a source remembers, and refuse any that would have no effect."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from sumo_lwre.inputs.counts.answers import ReadAs
from sumo_lwre.inputs.load import Files, Time
from sumo_lwre.inputs.values import parse_typed_time
from sumo_lwre.inputs.warm_up import parse_warm_up
from sumo_lwre.model.errors import InputError, require
from sumo_lwre.street.sources import NETWORK_NAME, Source, network_bytes
from sumo_lwre.street.utdf.table import parse_table


def with_network(given: Source, network: str | Path | None) -> Source:
    """Return the Synchro source with the network that its lanes and timings are for."""
    if network is None:
        return given
    require((given.record.kind == "synchro" and not given.book, "--network is for a Synchro file"))
    files = given.files | {NETWORK_NAME: network_bytes(Path(network).expanduser())}
    return replace(given, files=files).having(network=NETWORK_NAME)


def with_counts(given: Source, counts: Files | None, dates: str | Iterable[str], read_as: ReadAs) -> Source:
    if paths := [counts] if isinstance(counts, str | Path) else list(counts or ()):
        given = given.with_counts([Path(path).expanduser() for path in paths])
    if not given.record.counts and (dates or read_as):
        raise InputError(f"--{'dates' if dates else 'read-as'} needs --counts")
    if isinstance(read_as, Mapping):
        read_as = [f"{key}={value}" for key, value in read_as.items()]
    return given.having(
        dates=_listed(dates.split(",") if isinstance(dates, str) else dates) or given.record.dates,
        read_as=_listed([read_as] if isinstance(read_as, str) else read_as) or given.record.read_as,
    )


def _listed(texts: Iterable[object]) -> tuple[str, ...]:
    return tuple(filter(None, map(str, texts)))


def with_matches(given: Source, entries: Mapping[str, str]) -> Source:
    """Share the entries of --match out between the nodes of a Synchro file on a network, and the counts."""
    record, for_nodes = given.record, {}
    if record.network:
        nodes = parse_table(record.called, given.files[record.source]).ids("Lanes")
        for_nodes = {key: own for key, own in entries.items() if key.partition(":")[0] in nodes or not record.counts}
    for_counts = {key: own for key, own in entries.items() if key not in for_nodes}
    require((bool(record.counts or not for_counts), "--match needs --counts or --network"))
    return given.having(node_match=record.node_match | for_nodes, match=record.match | for_counts)


def with_window(given: Source, times: tuple[Time, Time, Time], *, peak_quarter: bool, seed: int) -> Source:
    """`times` are the begin, the end and the warm-up."""
    record, (begin, end, warm_up) = given.record, times
    has_volumes = record.kind == "synchro" and not record.counts
    require(
        (has_volumes or not peak_quarter, "--peak-quarter is for the volumes of a Synchro file"),
        (has_volumes or not seed, "--seed is for the volumes of a Synchro file; counts always give the same vehicles"),
        (not has_volumes or (begin, end) == (None, None), "-b and -e are for counts; a Synchro file has no times"),
    )
    try:
        first = record.begin if begin is None else parse_typed_time(str(begin))
        last = record.end if end is None else parse_typed_time(str(end))
    except ValueError as error:
        raise InputError(f"begin or end: {error}; give seconds, H:M, H:M:S or D:H:M:S") from None
    require((last is None or last > (first or 0.0), "the end must be later than the begin"))
    return given.having(
        begin=first,
        end=last,
        warm_up=record.warm_up if warm_up is None else parse_warm_up(warm_up),
        peak_quarter=peak_quarter or record.peak_quarter,
        seed=seed or record.seed,
    )
