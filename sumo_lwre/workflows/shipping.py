"""Carry a scenario to a machine that shares no files with this one."""

from __future__ import annotations

import gzip
import html
import os
import pickle
import re
import zlib
from dataclasses import replace
from pathlib import Path

from sumo_lwre.model.errors import InputError
from sumo_lwre.model.source import Source

# The attributes and parameters by which SUMO's XML names a file to include or to write.
_FILE_NAME = re.compile(rb"""((?:\s(?:href|file|dest|output)|file["']\s+value)\s*=\s*)(["'])(.*?)\2""")


def pack(source: Source) -> bytes:
    """The scenario with every file that SUMO reads."""
    try:
        files = {
            path: path.read_bytes() for path in (source.net, *source.routes, *source.additional, *source.other_files)
        }
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be read: {error.strerror}") from error
    return zlib.compress(pickle.dumps((source, files)), 1)


def unpack(parcel: bytes, root: Path) -> Source:
    """Write the files under `root`, each at its own absolute path, so that relative names keep working."""
    source, files = pickle.loads(zlib.decompress(parcel))
    for path, content in files.items():
        text = gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content  # SUMO goes by content too
        _mirror(path, root).write_bytes(_relocated(text, path.parent, root))

    shipped = {str(path) for path in source.other_files} | {f"{path.parent}{os.sep}" for path in source.other_files}

    def option(value: str) -> str:
        if value not in shipped:
            return value
        return f"{_mirror(Path(value), root)}{os.sep if value.endswith(os.sep) else ''}"

    moved: Source = replace(
        source,
        net=_mirror(source.net, root),
        routes=tuple(_mirror(path, root) for path in source.routes),
        additional=tuple(_mirror(path, root) for path in source.additional),
        other_files=tuple(_mirror(path, root) for path in source.other_files),
        options={name: ",".join(map(option, value.split(","))) for name, value in source.options.items()},
    )
    return moved


def _mirror(path: Path, root: Path) -> Path:
    """The place under `root` for an absolute path, with its folder made."""
    target = root / Path(os.path.normpath(path)).relative_to(path.anchor)
    target.parent.mkdir(parents=True, exist_ok=True)
    return target


def _relocated(text: bytes, folder: Path, root: Path) -> bytes:
    """Point absolute names into `root`, and make the folders of outputs, which SUMO needs wherever it writes."""

    def relocate(found: re.Match[bytes]) -> bytes:
        name = html.unescape(os.fsdecode(found[3]))
        if not name or name == os.devnull:
            return found[0]
        target = _mirror(folder / name, root)
        return found[1] + os.fsencode(f'"{html.escape(str(target))}"') if Path(name).is_absolute() else found[0]

    return _FILE_NAME.sub(relocate, text)
