"""Put a built scenario together in a folder of its own, and read it back as every other verb will."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from sumo_lwre.inputs.counts.users_word import UsersWord
from sumo_lwre.inputs.driver_types import counted_fleet, files_with_drivers
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.inputs.provenance import Provenance
from sumo_lwre.inputs.warm_up import Window
from sumo_lwre.model.drivers import Drivers
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.street.network.reading import read_signals
from sumo_lwre.street.scenario_file import CONFIG_NAME, config_text
from sumo_lwre.street.sources import Source, relative
from sumo_lwre.street.sumo_files import NET_NAME, PROGRAMS_NAME, StreetFiles
from sumo_lwre.street.utdf.export import MARK, SOURCE_NAME

DRIVERS_NAME = "drivers.add.xml"
GUESSING_ROUNDS = 3  # a junction, then its approaches, then their turns


class Stage:
    """The scenario's files in `folder`. After `read_back`, `guessed` has the entries of --match that were guessed."""

    def __init__(self, source: Source, made: StreetFiles, folder: Path) -> None:
        self._source, self._folder, record = source, folder, source.record
        contents = {name: own for name, own in made.contents.items() if not (record.counts and name in made.routes)}
        contents |= {name: source.files[name] for name in record.counts}
        self._marks = [MARK] if SOURCE_NAME in contents else []
        for name, content in contents.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
        self._routes: Sequence[str] = () if record.counts else made.routes
        begin = record.begin or 0.0
        self.window = made.window if self._routes else Window(begin, record.end, min(record.warm_up or 0.0, begin))
        self.guessed: dict[str, str] = {}
        self._copies: dict[Path, str] = {}  # of the user's files, with fitted drivers

    @property
    def has_traffic(self) -> bool:
        return bool(self._routes or self._source.routes or self._source.record.counts)

    def read_back(self) -> Scenario:
        """Return the scenario, with its demand made from any counts. Raises `InputError` if it has faults."""
        source, config = self._source, self._folder / CONFIG_NAME
        if not (source.routes or source.record.counts):
            return read_signals(self._folder / NET_NAME, [*source.additional, self._folder / PROGRAMS_NAME])
        if not source.record.counts:
            config.write_text(self.config(self._folder, ()), encoding="utf-8")
            return load_scenario(config, folder=self._folder)
        scenario = self._with_counts(config)
        self._routes = [path.name for path in scenario.made_routes]
        self.window = Window(scenario.begin, scenario.end, scenario.warm_up)
        return scenario

    def with_traffic(self, scenario: Scenario) -> Scenario:
        """Return what was read back as a scenario that can be run, which it is not yet if a Synchro file's alone."""
        if scenario.routes:
            return scenario
        (self._folder / CONFIG_NAME).write_text(self.config(self._folder, ()), encoding="utf-8")
        return load_scenario(self._folder / CONFIG_NAME, folder=self._folder)

    def take_drivers(self, scenario: Scenario, drivers: Drivers) -> None:
        """Write the drivers into the scenario's vehicle types. The user's own files stay, and get copies."""
        changed, types = files_with_drivers(scenario, drivers)
        if self._source.record.counts:
            made = scenario.made_routes[-1]
            types = counted_fleet(changed.pop(made, b"") or made.read_bytes(), types)
        for path, content in changed.items():
            if not path.resolve().is_relative_to(self._folder.resolve()):
                self._copies[path] = f"fitted-{len(self._copies) + 1}-{path.name.removesuffix('.gz')}"
            (self._folder / self._copies.get(path, path)).write_bytes(content)
        if types:
            (self._folder / DRIVERS_NAME).write_bytes(types)
        if self._source.record.counts:
            for path in (*scenario.made_routes, *(day.routes for day in scenario.days)):
                path.unlink()
            self.read_back()

    def _additional(self, folder: Path) -> list[str]:
        drivers = [DRIVERS_NAME] if (self._folder / DRIVERS_NAME).exists() else []
        return [*drivers, *self._named(self._source.additional, folder), PROGRAMS_NAME]

    def _named(self, paths: Sequence[Path], folder: Path) -> list[str]:
        copies = {os.path.realpath(path): name for path, name in self._copies.items()}
        return [copies.get(os.path.realpath(path)) or relative(path, folder) for path in paths]

    def _with_counts(self, config: Path) -> Scenario:
        """Where it is not clear what the counts mean, go on with the suggestions. The workbook marks them."""
        source, record = self._source, self._source.record
        config.write_text(
            config_text(
                NET_NAME, routes=source.routes, additional=self._additional(self._folder), options=record.options
            ),
            encoding="utf-8",
        )
        rounds = 0
        while True:
            try:
                return load_scenario(
                    config,
                    counts=[self._folder / name for name in record.counts],
                    dates=record.dates,
                    read_as=record.read_as,
                    match=self.guessed | record.match,
                    begin=record.begin,
                    end=record.end,
                    warm_up=record.warm_up,
                    folder=self._folder,
                )
            except InputError as error:
                suggestions = list(self._folder.glob("suggested-matches*.txt"))
                new = {key: value for key, value in UsersWord(suggestions).entries.items() if key not in record.match}
                if (rounds := rounds + 1) > GUESSING_ROUNDS or new.keys() <= self.guessed.keys():
                    raise InputError(*(line for line in error.faults if "suggested-matches" not in line)) from None
                self.guessed |= new
                for path in suggestions:
                    path.unlink()

    def config(self, folder: Path, doubts: Sequence[str]) -> str:
        """Return the configuration as it must read in that folder."""
        source, record = self._source, self._source.record
        provenance = Provenance(doubts=tuple(doubts))
        if record.counts:
            said = {"dates": record.dates, "read_as": record.read_as, "match": self.guessed | record.match}
            provenance = provenance.model_copy(update={"counts": record.counts, "made": tuple(self._routes), **said})
        return config_text(
            NET_NAME,
            routes=self._routes or self._named(source.routes, folder),
            additional=self._additional(folder),
            window=self.window,
            options=record.options,
            comments=[*self._marks, provenance.comment],
        )

    def contents(self) -> Mapping[str, bytes]:
        """Return all files but the configuration, by their names."""
        paths = sorted(path for path in self._folder.rglob("*") if path.is_file() and path.name != CONFIG_NAME)
        return {path.relative_to(self._folder).as_posix(): path.read_bytes() for path in paths}
