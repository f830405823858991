"""`build`: from what an engineer has of a street to a SUMO scenario, and the workbook that corrects it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sumo_lwre.inputs.counts.answers import ReadAs
from sumo_lwre.inputs.counts.users_word import Matches, UsersWord
from sumo_lwre.inputs.faults import Faults
from sumo_lwre.inputs.load import Files
from sumo_lwre.model.clearances import clearance_warnings
from sumo_lwre.model.doubts import doubts_about
from sumo_lwre.model.errors import require
from sumo_lwre.runtime.folder import DEFAULT_FOLDER, OutputFolder
from sumo_lwre.runtime.progress import Progress, silent
from sumo_lwre.street.build_options import with_counts, with_matches, with_network, with_window
from sumo_lwre.street.construction import constructed, corrected, read_origin
from sumo_lwre.street.guesses import guess_doubts
from sumo_lwre.street.scenario_file import CONFIG_NAME
from sumo_lwre.street.sources import open_source
from sumo_lwre.street.staging import DRIVERS_NAME, Stage
from sumo_lwre.street.workbook.columns import COUNTS
from sumo_lwre.street.workbook.corrections import WORKBOOK_NAME, streets_workbook
from sumo_lwre.street.workbook.file import set_aside
from sumo_lwre.street.workbook.matches import as_matched, entries_of, match_rows
from sumo_lwre.street.workbook.naming import Naming
from sumo_lwre.workflows.street_check import StreetCheck, check_street

NO_TRAFFIC = "the source has no traffic; give turning counts with --counts, or the other verbs will make some up"


@dataclass(frozen=True)
class BuildResult:
    """`scenario` is the configuration to give to the other verbs. `summary` is what `--json` prints."""

    scenario: Path
    summary: dict[str, Any]
    files: tuple[Path, ...]

    @property
    def workbook(self) -> Path:
        """The workbook to correct, and to give to `build` again."""
        return self.scenario.with_name(WORKBOOK_NAME)


def build(
    source: str | Path,
    *,
    output: str | Path = DEFAULT_FOLDER,
    network: str | Path | None = None,
    counts: Files | None = None,
    dates: str | Iterable[str] = (),
    match: Matches = (),
    read_as: ReadAs = (),
    begin: float | str | None = None,
    end: float | str | None = None,
    warm_up: float | str | None = None,
    left_hand: bool = False,
    peak_quarter: bool = False,
    observed: str | Path | None = None,
    fit_drivers: bool = False,
    seed: int = 0,
    workers: int | None = None,
    progress: Progress | None = None,
) -> BuildResult:
    """Write scenario.sumocfg and streets.xlsx into the folder `output`.

    `source` is a Synchro file, a map, a SUMO network or configuration, or a streets.xlsx. The options are those of the
    command line, and a workbook remembers them, except for `observed` and `fit_drivers`. Those run SUMO, on so many
    `workers`. Raises `InputError` or `EngineError`.
    """
    path, progress, faults = Path(source).expanduser(), progress or silent, Faults()
    with OutputFolder(output) as folder:
        progress(f"Reading {path.name}")
        given = open_source(path, folder.scratch, left_hand=left_hand)
        require((not left_hand or (given.record.kind == "map" and not given.book), "--left-hand is for a map"))
        given = with_counts(with_network(given, network), counts, dates, read_as)
        given = with_window(given, (begin, end, warm_up), peak_quarter=peak_quarter, seed=seed)
        given = with_matches(given, entries := UsersWord(match).entries)
        origin = read_origin(given, folder.scratch)
        result = corrected(origin, given, faults)
        naming = Naming(result.street, given.record.signals, given.record.approaches)
        if given.book and given.record.matched:
            rows, record = given.book.rows(COUNTS, faults), given.record
            said = entries_of(rows, record.matched, naming, record.guessed_match, faults)
            given = with_matches(given.having(match=record.match | said), entries)

        progress("Building the network and its programs")
        made = constructed(origin, result, given, folder.scratch, faults)
        stage = Stage(given, made, folder.scratch / "scenario")
        progress("Reading the scenario back")
        scenario = stage.read_back()
        guesses = list(guess_doubts(result.street, naming, stage.guessed, scenario.guessed))
        matches = scenario.counts.matches if scenario.counts else ()
        counts_tab = list(match_rows(matches, scenario.roads, naming, given.record.match, stage.guessed))
        given = given.having(guessed_match=stage.guessed, matched=tuple(map(as_matched, counts_tab)))

        checked = StreetCheck()
        if observed or fit_drivers:
            require((stage.has_traffic, "--observed and --fit-drivers need traffic; give turning counts with --counts"))
            runnable = stage.with_traffic(scenario)
            options: dict[str, Any] = {"seed": seed, "workers": workers, "scratch": folder.scratch}
            checked = check_street(runnable, result.street, observed, fit=fit_drivers, progress=progress, **options)
            if checked.fit:
                stage.take_drivers(runnable, checked.fit.drivers)
        if not fit_drivers and any((place / DRIVERS_NAME).exists() for place in (folder.path, path.parent)):
            faults.note("the drivers that were fitted earlier are not used; give --fit-drivers to fit them again")
        guesses += checked.doubts

        contents = {
            CONFIG_NAME: stage.config(folder.path, guesses).encode(),
            WORKBOOK_NAME: streets_workbook(result, counts_tab, given.linked_from(folder.path), given.files),
            **stage.contents(),
            **set_aside(folder.path / WORKBOOK_NAME, progress),
        }
        folder.protect(*given.inputs, *given.routes, *given.additional, network, observed)
        files = folder.publish(contents)
    notes = (*given.notes, *result.street.notes, *faults.notes, *made.notes, *scenario.notes)
    summary = {
        "format_version": 1,
        "doubts": [*doubts_about(scenario, None), *(f"{guess[0].upper()}{guess[1:]}." for guess in guesses)],
        "signals": sum(junction.kind == "signal" for junction in result.street.junctions.values()),
        "controllers": len(result.street.controllers),
        "begin": stage.window.begin,
        "end": stage.window.end,
        "warm_up": stage.window.warm_up,
        "warnings": [*clearance_warnings(scenario), *([] if stage.has_traffic else [NO_TRAFFIC])],
        "notes": [note for note in dict.fromkeys(notes) if note not in scenario.omissions],
        **checked.summary,
    }
    return BuildResult(files[0], summary, tuple(files))
