"""The entries of --match, and the file in which we suggest more of them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import count
from pathlib import Path

from sumo_lwre.inputs.counts.grids import decoded
from sumo_lwre.inputs.faults import quoted, some
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.names import folded

Matches = str | Path | Iterable[str | Path] | Mapping[str, str]
NONE = "none"
LARGEST_FILE = 4 * 1024**2
_PREFACE = (
    "# Each entry under a comment is a guess. Check it against the map, and pass this file back with --match.",
    f"# An entry with the value '{NONE}' leaves those counts out.",
)


class UsersWord:
    """What the user said that the counts mean. Each entry must be of use."""

    def __init__(self, given: Matches) -> None:
        lines = [f"{key}={value}" for key, value in given.items()] if isinstance(given, Mapping) else _lines(given)
        self._entries: dict[str, tuple[str, str]] = {}
        for line in lines:
            key, _, value = (part.strip().strip("'\"") for part in line.rpartition("="))
            if not (key and value):
                raise InputError(f"--match {quoted(line)}: is no file, nor of the form NAME=SIGNAL or NAME:NB=EDGE")
            _, earlier = self._entries.setdefault(_spelling(key), (key, value))
            if earlier != value:
                raise InputError(
                    f"--match: {quoted(key)} is given as {quoted(earlier)} and as {quoted(value)}; keep one"
                )
        self._unused = dict(self._entries)
        self._suggested: list[str] = []

    @property
    def entries(self) -> dict[str, str]:
        return dict(self._entries.values())

    @property
    def junctions(self) -> list[str]:
        """What the entries on approaches and turns call their junctions."""
        return [key.rpartition(":")[0] for key, _ in self._entries.values() if ":" in key]

    def on(self, names: Iterable[str], part: str = "") -> str:
        """Return what the user said of a junction with these names, or of a `part` of it such as NB."""
        keys = [_spelling(f"{name}:{part}" if part else name) for name in names]
        for key in keys:
            if key in self._entries:
                self._unused.pop(key, None)
                return self._entries[key][1]
        return ""

    def pass_over(self, names: Iterable[str]) -> None:
        """Accept the entries on the parts of a junction that is left out as a whole."""
        spelt = set(map(_spelling, names))
        self._unused = {key: entry for key, entry in self._unused.items() if key.rpartition(":")[0] not in spelt}

    def check_used(self, names: Iterable[str]) -> None:
        if self._unused:
            has = f"; their junctions are {some(known, 10)}" if (known := list(dict.fromkeys(names))) else ""
            raise InputError(
                f"--match: the counts have nothing called {some(key for key, _ in self._unused.values())}{has}"
            )

    def suggest(self, key: str, value: str, question: str, choices: Iterable[str]) -> None:
        comments = [question, *(f"  {choice}" for choice in choices)]
        self._suggested += ["", *(f"# {_one_line(comment)}" for comment in comments), f"{_one_line(key)} = {value}"]

    def write_suggestions(self, folder: Path) -> str:
        """Write the given and the suggested entries to a file, and return a sentence on it. Without any, do nothing.

        An earlier file may hold the user's edits, so it is never overwritten.
        """
        if not self._suggested:
            return ""
        given = (f"{key} = {value}" for key, value in self._entries.values())
        content = ("\n".join((*_PREFACE, *given, *self._suggested)) + "\n").encode(errors="replace")
        paths = (folder / f"suggested-matches{f'-{n}' if n > 1 else ''}.txt" for n in count(1))
        try:
            path = next(path for path in paths if not path.exists() or path.read_bytes() == content)
            folder.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        except OSError as error:
            return f"{folder}: the suggested matches cannot be written ({error.strerror}); name another folder with -o"
        return f"{path} has a suggestion for each unclear match: check them, and run again with --match {path}"


def _spelling(key: str) -> str:
    return ":".join(map(folded, key.strip("'\" ").split(":")))


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _lines(given: str | Path | Iterable[str | Path]) -> list[str]:
    lines = []
    for item in [given] if isinstance(given, str | Path) else given:
        try:
            with Path(item).open("rb") as stream:
                content = stream.read(LARGEST_FILE + 1)
        except (OSError, ValueError):
            own = [str(item)]
        else:
            if len(content) > LARGEST_FILE:
                raise InputError(f"--match {Path(item).name}: is larger than the limit of {LARGEST_FILE >> 20} MiB")
            own = decoded(content).splitlines()
        lines += [line for line in own if line.strip() and (len(own) == 1 or not line.startswith("# "))]
    return lines
