"""Make all of SUMO's files for a street."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from sumo_lwre.inputs.warm_up import Window
from sumo_lwre.model.warm_up import default_warm_up
from sumo_lwre.street.demand import write_vehicles, write_walkers
from sumo_lwre.street.description import Street
from sumo_lwre.street.programs.install import install_programs, open_network

NET_NAME, PROGRAMS_NAME = "scenario.net.xml", "signals.add.xml"
HOUR, QUARTER = 3600.0, 900.0


@dataclass(frozen=True)
class StreetFiles:
    """The `contents` of each file by its name, the names of the `routes`, and `notes` for the user."""

    contents: dict[str, bytes]
    routes: tuple[str, ...]
    window: Window
    notes: tuple[str, ...]


def street_files(
    street: Street, network: Path, scratch: Path, *, warm_up: float | None, peak_quarter: bool, seed: int
) -> StreetFiles:
    """Add the street's programs and volumes to its `network`, which is in `scratch`.

    The simulation starts at 0 with the warm-up. The window is an hour, or a quarter at the peak quarter's rates.
    """
    installed = install_programs(street, network, scratch)
    net = open_network(installed.network)
    begin = default_warm_up(net.roads) if warm_up is None else warm_up
    window = Window(begin, begin + (QUARTER if peak_quarter else HOUR), begin)
    vehicles = write_vehicles(street, net, window, scratch, seed=seed, peak=peak_quarter)
    walkers = write_walkers(street, net, window, scratch) if vehicles else None
    routes = {path.name: path.read_bytes() for path in (vehicles, walkers) if path}
    contents = {NET_NAME: installed.network.read_bytes(), PROGRAMS_NAME: installed.additional.encode(), **routes}
    return StreetFiles(contents, tuple(routes), window, installed.notes)
