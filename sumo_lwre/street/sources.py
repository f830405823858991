"""What `build` is given: a Synchro file, a map, a SUMO network or scenario, or a workbook that carries one of these."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.config import read_config
from sumo_lwre.inputs.faults import Faults
from sumo_lwre.inputs.reader import check_file, open_file, root_tag
from sumo_lwre.inputs.values import seconds_text
from sumo_lwre.inputs.warm_up import marked_window
from sumo_lwre.model.errors import InputError
from sumo_lwre.street.network.from_map import network_from_map
from sumo_lwre.street.utdf.export import SOURCE_NAME
from sumo_lwre.street.utdf.table import is_synchro_file, read_table
from sumo_lwre.street.workbook.file import OpenWorkbook, is_workbook, open_workbook
from sumo_lwre.street.workbook.record import MOST_UNPACKED, BookRecord, LinkedFile

NETWORK_NAME = "source.net.xml"
# Drivers squeeze past a car that has stood in a junction for 15 s. Else, turns that wait inside may lock it for good.
PAST_BLOCKERS = {"ignore-junction-blocker": "15"}
COUNTS_FOLDER = "counted"


@dataclass(frozen=True)
class Source:
    """All that a build starts from: the `record`, its `files` by name, and the workbook `book` that corrects them.

    `routes` and `additional` are the files of a SUMO scenario, which stay where they are. The other `inputs` must
    not be overwritten either.
    """

    record: BookRecord
    files: dict[str, bytes]
    book: OpenWorkbook | None = None
    routes: tuple[Path, ...] = ()
    additional: tuple[Path, ...] = ()
    notes: tuple[str, ...] = ()
    inputs: tuple[Path, ...] = ()

    def having(self, **settings: object) -> Source:
        return replace(self, record=self.record.model_copy(update=settings))

    def with_counts(self, paths: Sequence[Path]) -> Source:
        """Return the source with these counts. What was said of earlier ones goes with them."""
        files = {name: content for name, content in self.files.items() if name not in self.record.counts}
        names: list[str] = []
        for number, path in enumerate(paths):
            check_file(path)
            if path.stat().st_size > limits.TABLE_BYTES:
                raise InputError(f"{path.name}: is larger than the limit of {limits.TABLE_BYTES >> 20} MiB")
            # A file's name may tell its junction, so it is kept.
            is_taken = any(other.name == path.name for other in paths[:number])
            names.append(f"{COUNTS_FOLDER}/{f'{number}/' if is_taken else ''}{path.name}")
            files[names[-1]] = path.read_bytes()
        return replace(self, files=files).having(counts=tuple(names), dates=(), read_as=(), guessed_match={})

    def linked_from(self, folder: Path) -> BookRecord:
        """Return the record for a workbook in this folder."""

        def links(paths: Sequence[Path]) -> tuple[LinkedFile, ...]:
            return tuple(LinkedFile(relative=relative(path, folder), absolute=str(path)) for path in paths)

        return self.record.model_copy(update={"routes": links(self.routes), "additional": links(self.additional)})


def relative(path: Path, folder: Path) -> str:
    """Return the way from the folder to a file, or the file's whole path if there is none."""
    try:
        return Path(os.path.relpath(os.path.realpath(path), os.path.realpath(folder))).as_posix()
    except ValueError:  # another drive
        return str(path)


def open_source(path: Path, scratch: Path, *, left_hand: bool = False) -> Source:
    """Tell the kind of file by its content, and read it. Raises `InputError`."""
    check_file(path)
    if not path.stat().st_size:
        raise InputError(f"{path.name}: is empty")
    if is_workbook(path) and not is_synchro_file(path):
        return _from_workbook(path)
    if path.suffix in (".pbf", ".bz2", ".o5m"):
        raise InputError(f"{path.name}: a map must be OpenStreetMap's XML; convert it, as with osmium cat -o town.osm")
    with open_file(path) as stream:
        is_xml = stream.read(1024).lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")
    if not is_xml:
        record = BookRecord(kind="synchro", source=SOURCE_NAME, called=path.name, options=dict(PAST_BLOCKERS))
        return Source(record, {SOURCE_NAME: read_table(path).content})
    root = root_tag(path)
    if root == "osm":
        made = network_from_map(path, scratch, left_hand=left_hand)
        record = BookRecord(kind="map", source=NETWORK_NAME, called=path.name, metric=made.metric)
        return Source(record, {NETWORK_NAME: made.path.read_bytes()}, notes=made.notes)
    if root == "net":
        record = BookRecord(kind="network", source=NETWORK_NAME, called=path.name)
        return Source(record, {NETWORK_NAME: network_bytes(path)}, inputs=(path,))
    if root.lower().endswith("configuration"):
        return _from_configuration(path.absolute())
    raise InputError(f"{path.name}: holds <{root}>; give a Synchro file, a map, a network, a .sumocfg or a workbook")


def network_bytes(path: Path) -> bytes:
    with open_file(path) as stream:
        content = stream.read(MOST_UNPACKED + 1)
    if len(content) > MOST_UNPACKED:
        raise InputError(f"{path.name}: is larger than the limit of {MOST_UNPACKED >> 20} MiB for a workbook")
    return content


def _from_configuration(path: Path) -> Source:
    faults = Faults()
    config = read_config(path, faults)
    faults.check()
    assert config.net
    options = dict(config.options)
    if config.step_length != 1:
        options["step-length"] = seconds_text(config.step_length)
    if config.seed is not None:
        options["seed"] = str(config.seed)
    record = BookRecord(kind="network", source=NETWORK_NAME, called=config.net.name, begin=config.begin, end=config.end)
    files = {NETWORK_NAME: network_bytes(config.net)}
    source = Source(record, files, None, config.routes, config.additional, tuple(faults.notes), (path, config.net))
    source = source.having(options=options)
    window = marked_window([path])
    return source.having(begin=window.begin, warm_up=window.warm_up) if window else source


def _from_workbook(path: Path) -> Source:
    book = open_workbook(path)
    if book.record.kind == "plan":
        raise InputError(f"{path.name}: holds a plan, and is for --plan; `build` takes the street's workbook")

    def found(link: LinkedFile) -> Path:
        places = (path.absolute().parent / link.relative, Path(link.absolute))
        if (place := next((place for place in places if place.is_file()), None)) is None:
            raise InputError(f"{path.name}: needs {link.absolute}, which is not there, nor at {link.relative} from it")
        return Path(os.path.realpath(place))

    routes, additional = (tuple(map(found, links)) for links in (book.record.routes, book.record.additional))
    return Source(book.record, dict(book.files), book, routes, additional)
