"""Name files so that SUMO finds them, whatever their folders are called."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

# SUMO expands variables once in options and once more when it opens a file, so this vanishes only then.
_VANISHES_LATE = "$${LWRE_UNSET_1}{LWRE_UNSET_2}"
_CLIMB = 64


def file_list(paths: Sequence[Path], folder: Path) -> str:
    """The paths as one option's value, for a SUMO program that starts in `folder`."""
    return ",".join(_listable(path, folder) for path in paths)


def _listable(path: Path, folder: Path) -> str:
    """SUMO splits lists at commas and expands `${...}`, so such a path is reached through a link."""
    if path.parent == folder:
        return path.name
    if not is_awkward(str(path)):
        return str(path)
    link = folder / f"link-{len(os.listdir(folder))}"  # noqa: PTH208
    if is_awkward(path.name):
        link = link.with_suffix(path.suffix)
        link.symlink_to(path)
        return link.name
    link.symlink_to(path.parent, target_is_directory=True)  # keeps the file's relative includes working
    return f"{link.name}/{path.name}"


def is_awkward(name: str) -> bool:
    """Whether SUMO would split or expand the name."""
    return "," in name or "${" in name


def output_prefix(folder: Path) -> str:
    """SUMO puts the prefix before a file's last component, so it climbs to the root and descends again.

    It also replaces the word TIME in a prefix with the time of day.
    """
    descent = folder.relative_to(folder.anchor).as_posix().replace("TIME", f"TI{_VANISHES_LATE}ME")
    return "../" * _CLIMB + descent + "/"


def listable_options(options: Mapping[str, str], files: Sequence[Path], folder: Path) -> dict[str, str]:
    """The options, with any of `files` that they name as a SUMO program that starts in `folder` can read it."""
    listable = dict(options)
    for path in sorted(files, key=lambda path: -len(str(path))):
        for name, value in listable.items():
            if is_awkward(str(path)) and str(path) in value:
                listable[name] = value.replace(str(path), _listable(path, folder))
    return listable
