"""The one way in: from the files that a user names to a checked `Source`."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import count
from pathlib import Path

from sumo_lwre.convert.binaries import foreign_home_note
from sumo_lwre.convert.config import Config, read_config
from sumo_lwre.convert.faults import Faults
from sumo_lwre.convert.logics import Logics
from sumo_lwre.convert.reader import Reader, root_tag
from sumo_lwre.convert.roads import read_net
from sumo_lwre.convert.signals import build_signals, check_programs
from sumo_lwre.convert.traffic import Traffic
from sumo_lwre.convert.window import check_window, choose_window
from sumo_lwre.model.source import Source


def load_source(
    path: str | Path,
    *,
    routes: Iterable[str | Path] = (),
    additional: Iterable[str | Path] = (),
    begin: float | None = None,
    end: float | None = None,
    counts: str | Path | None = None,
    folder: Path,
    seed: int = 0,
    respect_max_dur: bool = False,
) -> Source:
    """Read a .sumocfg or a network."""
    path, faults, reader, logics = Path(path).absolute(), Faults(), Reader(), Logics()
    config = Config(net=path) if root_tag(path) == "net" else read_config(path, faults)
    config.routes = tuple(Path(p).absolute() for p in routes) or config.routes
    config.additional = tuple(Path(p).absolute() for p in additional) or config.additional
    config.begin = config.begin if begin is None else float(begin)
    config.end = config.end if end is None else float(end)
    check_window(config, path.name)
    faults.check()
    faults.note(foreign_home_note())
    assert config.net
    net = read_net(config.net, reader, logics, faults)
    traffic = Traffic(net, config, logics, faults)
    for file in config.additional:
        traffic.read(file, reader, is_route_file=False)
    for file in config.routes:
        traffic.read(file, reader, is_route_file=True)
    check_programs(logics, net, faults)
    faults.check()
    begin, end = choose_window(config, traffic, path.name, faults)
    signals = build_signals(
        logics, net, config.begin, config.end, all_off=config.flag("tls.all-off"), respect_max_dur=respect_max_dur
    )
    taken = {name for programs in logics.programs.values() for name in programs}
    return Source(
        net=config.net,
        routes=config.routes,
        additional=config.additional,
        begin=begin,
        end=end,
        last_departure=traffic.departures.last,
        vehicles=round(traffic.departures.vehicles),
        roads=net.roads,
        signals=signals,
        vehicle_types=traffic.types.types,
        config=config.path,
        step_length=config.step_length,
        options=config.options,
        other_files=(*reader.included, *config.other_files),
        program_id=next(name for n in count(1) if (name := f"lwre{n if n > 1 else ''}") not in taken),
        notes=tuple(faults.notes),
    )
