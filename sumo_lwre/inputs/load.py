"""The one way in: from the files that a user names to a checked `Scenario`."""

from __future__ import annotations

import contextlib
import os
from collections import deque
from collections.abc import Iterable
from dataclasses import replace
from itertools import count, islice
from pathlib import Path

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.binaries import foreign_home_note, own_sumo_note
from sumo_lwre.inputs.config import Config, configured_net, read_config
from sumo_lwre.inputs.counts.answers import ReadAs
from sumo_lwre.inputs.counts.margins import first_counted
from sumo_lwre.inputs.counts.users_word import Matches, UsersWord
from sumo_lwre.inputs.counts.vehicles import counted_demand, read_all
from sumo_lwre.inputs.counts.walkers import write_walkers
from sumo_lwre.inputs.faults import Faults, some
from sumo_lwre.inputs.fleet import read_fleet
from sumo_lwre.inputs.judge import settle_doubts
from sumo_lwre.inputs.logics import Logics
from sumo_lwre.inputs.net_file import NetFile, read_net
from sumo_lwre.inputs.own_programs import build_signals, check_programs
from sumo_lwre.inputs.provenance import read_provenance
from sumo_lwre.inputs.reader import Reader, root_tag
from sumo_lwre.inputs.synthetic import synthetic_demand
from sumo_lwre.inputs.traffic_files import TrafficFiles
from sumo_lwre.inputs.turns import check_ways, ever_red_notes
from sumo_lwre.inputs.values import parse_typed_time, seconds_text
from sumo_lwre.inputs.warm_up import WarmUp, Window, marked_window, parse_warm_up
from sumo_lwre.inputs.window import begin_with_counts, check_window, choose_window
from sumo_lwre.model.counted_names import with_counted_names
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.scenario import Day, Scenario
from sumo_lwre.model.signals import Signal

Files = str | Path | Iterable[str | Path]
Time = float | str | None

_ODD_CYCLE = 600.0
_NOT_A_SCENARIO = {
    "routes": "routes; give the network, and this file with -r",
    "additional": "additional elements; give the network, and this file with -a",
    "osm": "OpenStreetMap data; make a scenario of it with `sumo-lwre build`",
    "nodes": "plain nodes; build a network from it with netconvert",
    "edges": "plain edges; build a network from it with netconvert",
    "data": "counts; give the network, and this file with --counts",
}


def load_scenario(
    path: str | Path,
    *,
    routes: Files = (),
    additional: Files = (),
    begin: float | str | None = None,
    end: float | str | None = None,
    counts: Files | None = None,
    dates: str | Iterable[str] = (),
    match: Matches = (),
    read_as: ReadAs = (),
    warm_up: float | str | None = None,
    folder: Path,
    seed: int = 0,
    respect_max_dur: bool = False,
) -> Scenario:
    """Read and check a .sumocfg or a network. Raises one `InputError` with all faults.

    `routes`, `additional`, `begin` and `end` replace the configuration's, as they do for sumo.
    Demand that is made, from `counts` or for want of any, is drawn with `seed` and written into `folder`.
    `dates` choose among the counts, and `match` says which junctions and approaches they mean.
    `read_as` settles what their sheets leave open.
    Traffic runs for `warm_up` seconds before the window: by default only if it is made, or `begin` cuts into it.
    With `respect_max_dur`, no green may outlast its `maxDur`.
    """
    path, routes, additional, folder = _absolute(path), _files(routes), _files(additional), Path(folder)
    faults, reader, logics = Faults(), Reader(), Logics()
    counts = _files(counts or ())
    config = _open(path, faults, alone=not (routes or additional or counts))
    if config.path and (built := read_provenance(config.path)):
        for doubt in built.doubts:
            faults.left_out(doubt)
        others = tuple(file for file in config.routes if file.name not in built.made)
        if built.counts and not routes and len(config.routes) - len(others) == len(built.made):
            config.routes = routes = others
            if not counts:
                counts = tuple(config.path.parent / name for name in built.counts)
                dates, read_as = dates or built.dates, read_as or built.read_as
                match = built.match | UsersWord(match).entries
    if not counts and (dates or match or read_as):
        raise InputError(f"--{'dates' if dates else 'match' if match else 'read-as'} needs --counts")
    plain_begin = config.begin if config.path else None
    replaced = [file for file in config.routes if not _is_among(file, routes)] if counts else []
    if replaced and not routes:
        faults.note(f"the counts replace the route files of {path.name}; name any that should stay with -r")
    if additional and (dropped := [file.name for file in config.additional if not _is_among(file, additional)]):
        faults.note(f"-a replaces the additional files of {path.name}, so these are not loaded: {some(dropped)}")
    config.routes = routes if routes or counts else config.routes
    config.additional = additional or config.additional
    warming = _set_window(config, (begin, end, warm_up), path.name, faults)
    given_begin = config.begin
    net, traffic = _read_files(config, warming, reader, logics, faults)
    if net and faults.doubts and faults.doubts == faults.lines:  # SUMO sees only files that passed the reader
        settle_doubts(config, net.path, folder, faults)
    counted, fitted, days = None, None, tuple[Day, ...]()
    with faults.collecting():
        counted = read_all(counts, dates, match, read_as, net, folder, faults) if counts else None
    if faults.lines or net is None:
        unasked = (
            [f"{config.path.name} was read because it names {path.name}; to do without it, give routes by -r"]
            if config.path and config.path != path
            else []
        )
        raise InputError(*faults.lines, *unasked)

    def own_signals() -> tuple[Signal, ...]:
        start, off = config.begin - config.warm_up, config.flag("tls.all-off")
        return build_signals(logics, net, start, config.end, all_off=off, respect_max_dur=respect_max_dur)

    synthetic = not (counts or config.routes or traffic.departures.defined or traffic.calibrated)
    made_routes: tuple[Path, ...] = ()
    if counts or synthetic:
        if counted:
            begin_with_counts(config, traffic, first_counted(counted.counts, config.begin), faults)
        config.warm_up = traffic.departures.warm_up = replace(warming, earliest=0.0).seconds(config, net.roads)
        window = Window(config.begin, config.end, config.warm_up)
        if counted:
            made_routes = write_walkers(counted.walkers, counted.matches, net, window, folder, counted.ledger)
            fleet = read_fleet([*config.additional, *config.routes], replaced, faults)
            made, fitted, days = counted_demand(
                counted, net, window, fleet=fleet, folder=folder, seed=seed, faults=faults
            )
        else:
            made = synthetic_demand(net, own_signals(), window, folder=folder, seed=seed)
            faults.notes.insert(0, _synthetic_note(made))
        made_routes += (made,)
        config.routes += made_routes
        for file in made_routes:
            traffic.read(file, reader, is_route_file=True)
        faults.check()
    warming.settle(config, net.roads, traffic.departures, faults, made=bool(counts) or synthetic)
    signals = own_signals()
    first, last = choose_window(config, traffic, path.name, faults)
    if slow := [signal.id for signal in signals if signal.cycle > _ODD_CYCLE and not signal.left_alone]:
        faults.note(f"the own cycle of signal {some(slow)} is over {_ODD_CYCLE:g} s, so a plan's may be as long")
    for note in (*ever_red_notes(traffic, net, signals, folder), foreign_home_note(), own_sumo_note()):
        faults.note(note)
    lead_in = _lead_in(first, min(given_begin, first if plain_begin is None else plain_begin), config.warm_up, faults)
    taken = {name.partition("_")[0] for programs in logics.programs.values() for name in programs}
    return Scenario(
        net=net.path,
        routes=config.routes,
        additional=config.additional,
        begin=first,
        end=last,
        last_departure=traffic.departures.last,
        vehicles=round(traffic.departures.vehicles),
        roads=with_counted_names(net.roads, fitted.matches) if fitted else net.roads,
        signals=signals,
        vehicle_types=traffic.types.types,
        config=config.path,
        step_length=config.step_length,
        options=config.options,
        other_files=tuple(dict.fromkeys((*reader.included, *config.other_files))),
        program_id=next(name for n in count(1) if (name := f"lwre{n if n > 1 else ''}") not in taken),
        made_routes=made_routes,
        synthetic_demand=synthetic,
        notes=tuple(faults.notes),
        warm_up=config.warm_up,
        lead_in=lead_in,
        seed=config.seed,
        has_persons=traffic.has_persons,
        device_switches=tuple(sorted(traffic.device_switches)),
        counts=fitted,
        days=days,
        omissions=tuple(faults.omissions),
    )


def _absolute(path: str | Path) -> Path:
    return Path(path).expanduser().absolute()


def _files(files: Files) -> tuple[Path, ...]:
    return tuple(map(_absolute, [files] if isinstance(files, str | Path) else files))


def _is_among(file: Path, others: Iterable[Path]) -> bool:
    return os.path.realpath(file) in map(os.path.realpath, others)


def _open(path: Path, faults: Faults, *, alone: bool) -> Config:
    """The configuration that `path` is or, for a network `alone`, that stands beside it."""
    try:
        root = root_tag(path)
    except InputError as error:
        faults.record(error)
        return Config()
    if root in _NOT_A_SCENARIO:
        faults.add(f"{path.name}: is no network or .sumocfg, but holds {_NOT_A_SCENARIO[root]}")
        return Config()
    if root.endswith("Configuration") and root != "sumoConfiguration" and path.suffix != ".sumocfg":
        faults.add(
            f"{path.name}: configures {root.removesuffix('Configuration')}, not sumo; give a .sumocfg or network"
        )
        return Config()
    if root == "net":
        beside = _configurations_beside(path) if alone else []
        if not beside:
            return Config(net=path)
        others = f"; to use {some(other.name for other in beside[1:])} instead, name it" if beside[1:] else ""
        faults.note(f"using {beside[0].name}, which stands beside {path.name} and names it{others}")
        path = beside[0]
    with faults.collecting():
        return read_config(path, faults)
    return Config()


def _configurations_beside(net: Path) -> list[Path]:
    """Those that name the network; one of the same name first."""
    found = []
    for candidate in sorted(islice(net.parent.glob("*.sumocfg"), limits.FILES)):
        with contextlib.suppress(InputError, OSError):
            if (named := configured_net(candidate)) and named.samefile(net):
                found.append(candidate)
    return sorted(found, key=lambda candidate: candidate.stem != net.name.partition(".")[0])


def _set_window(config: Config, given: tuple[Time, Time, Time], name: str, faults: Faults) -> WarmUp:
    """Put the `given` begin and end into the configuration, and return the warm-up that goes with them.

    A file that we wrote says where its window lies, and that holds for whatever is not given.
    """
    (begin, end, warm_up), configured_begin = given, config.begin
    asked = None
    with faults.collecting():
        asked = None if warm_up is None else parse_warm_up(warm_up)
    marked = marked_window(filter(None, (config.path, *config.routes))) if begin is None else None
    if marked and config.begin <= marked.begin:
        config.begin, config.end = marked.begin, marked.end if config.end is None else config.end
        asked = marked.warm_up if asked is None else asked
    with faults.collecting():
        try:
            config.begin = config.begin if begin is None else parse_typed_time(str(begin))
            config.end = config.end if end is None else parse_typed_time(str(end))
        except ValueError as error:
            raise InputError(f"begin or end: {error}; give seconds, H:M, H:M:S or D:H:M:S") from None
        config.end = None if config.end == -1 else config.end
        check_window(config, name)
    return WarmUp(asked, earliest=configured_begin)


def _read_files(
    config: Config, warming: WarmUp, reader: Reader, logics: Logics, faults: Faults
) -> tuple[NetFile | None, TrafficFiles]:
    """Read in SUMO's order. Without a sound network, the other files are still checked on their own."""
    net = None
    with faults.collecting():
        net = read_net(config.net, reader, logics, faults) if config.net else None
    config.warm_up = warming.seconds(config, net.roads) if net and not faults.lines else 0.0
    traffic = TrafficFiles(net, config, logics, faults)
    files = [*config.additional, *config.routes]
    for f, file in enumerate(files):
        if file in files[:f]:
            faults.doubt(f"{file.name}: is named twice")
        else:
            traffic.read(file, reader, is_route_file=f >= len(config.additional))
    for file in config.xml_files:
        with faults.collecting():
            deque(reader.nodes(file), maxlen=0)
    if net:
        logics.forget_bare(net.links.keys() - net.programmed)
        check_programs(logics, net, faults)
        check_ways(traffic, net, faults)
    return net, traffic


def _synthetic_note(made: Path) -> str:
    return (
        f"NO DEMAND WAS GIVEN, so random traffic was made up and written to {made}. "
        "Results hold for that traffic only. For a plan that fits the street, give routes (-r) or counts (--counts)"
    )


def _lead_in(begin: float, plain_begin: float, warm_up: float, faults: Faults) -> float:
    if begin - plain_begin <= limits.LEAD_IN:
        return max(begin - plain_begin, warm_up)
    faults.note(f"to run a plan in plain sumo, start it with --begin {seconds_text(begin - warm_up)}")
    return warm_up
