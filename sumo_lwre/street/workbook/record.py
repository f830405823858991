"""What a workbook carries beside its tables: its format, and packed copies of the files that it was made from."""

from __future__ import annotations

import base64
import binascii
import io
import json
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from typing import Annotated, Final, Literal

from pydantic import Field

from sumo_lwre.model.errors import InputError
from sumo_lwre.model.stored import Stored

FORMAT: Final = 1
MOST_PACKED, MOST_UNPACKED = 24 * 1024**2, 512 * 1024**2
MOST_FILES, LARGEST_RECORD = 1000, 16 * 1024**2
_CELL = 30_000  # characters; a cell holds 32,767
_MARK = "lwre:"
_RECORD = "record.json"


class LinkedFile(Stored):
    """A file that is not copied: as seen from the workbook's folder, and by its whole path."""

    relative: str
    absolute: str


class BookRecord(Stored):
    """The `source` is the packed file from which the street or the plan is read. The user called it `called`.

    `signals` and `approaches` have the names that the tables use, by id, so that those outlast any release.
    The rows that were written as guesses are kept by id too, since a change to one confirms it.
    `counts` are packed files too, with their `dates`, `read_as` and `match` as the options gave them, and the
    entries that we guessed. `matched` has the rows of the tab Counts as they were written. A Synchro file may time a
    packed `network`, whose signals `node_match` names. The rest are the settings of a SUMO configuration.
    """

    format_version: Literal[1] = FORMAT
    kind: Literal["synchro", "map", "network", "plan"]
    source: str
    network: str = ""
    node_match: dict[str, str] = Field(default_factory=dict)
    called: str = ""
    metric: bool = True
    signals: dict[str, str] = Field(default_factory=dict)
    approaches: dict[str, str] = Field(default_factory=dict)
    guessed_lanes: dict[str, dict[str, str | int | float | None]] = Field(default_factory=dict)
    guessed_timings: dict[str, list[dict[str, str | int | float | None]]] = Field(default_factory=dict)
    counts: tuple[Annotated[str, Field(pattern=r"^counted/(\d+/)?[^/\\]*[^/\\.]$")], ...] = ()
    dates: tuple[str, ...] = ()
    read_as: tuple[str, ...] = ()
    match: dict[str, str] = Field(default_factory=dict)
    guessed_match: dict[str, str] = Field(default_factory=dict)
    matched: tuple[tuple[str, str, str, str], ...] = ()
    routes: tuple[LinkedFile, ...] = ()
    additional: tuple[LinkedFile, ...] = ()
    begin: float | None = None
    end: float | None = None
    warm_up: float | None = None
    peak_quarter: bool = False
    seed: Annotated[int, Field(ge=0)] = 0
    options: dict[Annotated[str, Field(pattern=r"^[a-z][\w.-]*$")], str] = Field(default_factory=dict)


def packed(record: BookRecord, files: Mapping[str, bytes]) -> list[str]:
    """Return the record and the files as the texts of some cells."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in {_RECORD: record.model_dump_json().encode(), **files}.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    if stream.tell() > MOST_PACKED or sum(map(len, files.values())) > MOST_UNPACKED:
        limits = f"{MOST_UNPACKED >> 20} MiB, or {MOST_PACKED >> 20} MiB packed"
        raise InputError(f"{record.called}: is too large for a workbook, which holds {limits}; cut out a district")
    text = base64.b64encode(stream.getvalue()).decode()
    starts = range(0, len(text), _CELL)
    return [f"{_MARK}{number}:{text[start : start + _CELL]}" for number, start in enumerate(starts)]


def unpacked(cells: Sequence[str], name: str) -> tuple[BookRecord, dict[str, bytes]]:
    """Return the record and the files among these cells of the workbook `name`, in whatever order they stand."""
    parts = [cell.split(":", 2)[1:] for cell in cells if cell.startswith(_MARK)]
    if not parts:
        raise InputError(f"{name}: is no workbook that `build` or `optimize` wrote, or it has lost its tab About")
    damaged = InputError(f"{name}: the data in its tab About are damaged; copy your rows into a fresh workbook")
    try:
        text = "".join(text for _, text in sorted({(int(number), text) for number, text in parts}))
        with zipfile.ZipFile(io.BytesIO(base64.b64decode(text))) as archive:
            entries = archive.infolist()
            too_much = len(entries) > MOST_FILES or sum(entry.file_size for entry in entries) > MOST_UNPACKED
            if too_much or archive.getinfo(_RECORD).file_size > LARGEST_RECORD:
                raise InputError(f"{name}: unpacks to more than the limit of {MOST_UNPACKED >> 20} MiB")
            if any(entry.compress_type != zipfile.ZIP_DEFLATED for entry in entries):
                raise damaged
            files = {entry.filename: archive.open(entry).read(entry.file_size + 1) for entry in entries}
        data = json.loads(files.pop(_RECORD))
        if data["format_version"] > FORMAT:
            raise InputError(
                f"{name}: is in format {data['format_version']}, but this release reads formats up to {FORMAT};"
                " upgrade sumo-lwre"
            )
        record = BookRecord.model_validate(data)
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, EOFError, RuntimeError, binascii.Error, zipfile.BadZipFile, zlib.error):
        raise damaged from None
    if not files.keys() >= {record.source, record.network or record.source, *record.counts}:
        raise damaged
    return record, files
