"""Which junction of the network a count sheet means: by the user's word, its id, its streets, or as the only one."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path

from sumo_lwre.inputs.counts.count import Junction
from sumo_lwre.inputs.counts.grids import decoded
from sumo_lwre.inputs.counts.sites import Geometry, Site
from sumo_lwre.inputs.faults import Faults, closest, quoted, some
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.names import Names, folded
from sumo_lwre.model.spelling import as_spelt

Matches = str | Path | Iterable[str | Path] | Mapping[str, str]
NONE = "none"
ONE_JUNCTION = 60.0  # metres within which the nodes of the same two streets are one junction
_TYPES = {
    "street": "st", "avenue": "ave av", "road": "rd", "lane": "ln", "drive": "dr", "boulevard": "blvd bl",
    "parkway": "pkwy pky", "highway": "hwy", "court": "ct", "place": "pl", "terrace": "ter", "way": "wy",
    "circle": "cir", "square": "sq", "route": "rte rt", "expressway": "expy", "strasse": "str",
}  # fmt: skip
_SIDES = {side: side[0] for side in ("north", "south", "east", "west")}
_SPELT = {short: word for word, shorts in (_TYPES | _SIDES).items() for short in shorts.split()}
_ID = re.compile(
    r"\b(?:signal|intersection|junction|site|node|int|tls|location)(?: ?(?:id|no\b\.?|code|number))?[ :=#]+([^\s,;]+)",
    re.I,
)


class UsersWord:
    """The entries of --match. Each must be of use."""

    def __init__(self, given: Matches) -> None:
        lines = [f"{key}={value}" for key, value in given.items()] if isinstance(given, Mapping) else _lines(given)
        self._entries: dict[str, tuple[str, str]] = {}
        for line in lines:
            key, _, value = (part.strip().strip("'\"") for part in line.rpartition("="))
            if not (key and value):
                raise InputError(f"--match {quoted(line)}: is no file, nor of the form NAME=SIGNAL or NAME:NB=EDGE")
            self._entries[folded(key)] = key, value
        self._unused = dict(self._entries)

    def on(self, names: Iterable[str], part: str = "") -> str:
        """What the user said of a junction with these names, or of a `part` of it such as NB."""
        for key in (folded(f"{name}:{part}" if part else name) for name in names):
            if key in self._entries:
                self._unused.pop(key, None)
                return self._entries[key][1]
        return ""

    def check_used(self, names: Iterable[str]) -> None:
        if self._unused:
            has = f"; their junctions are {some(known, 10)}" if (known := list(dict.fromkeys(names))) else ""
            raise InputError(
                f"--match: the counts have nothing called {some(key for key, _ in self._unused.values())}{has}"
            )


def _lines(given: str | Path | Iterable[str | Path]) -> list[str]:
    lines = []
    for item in [given] if isinstance(given, str | Path) else given:
        try:
            own = decoded(Path(item).read_bytes()).splitlines()
        except (OSError, ValueError):
            own = [str(item)]
        lines += [line for line in own if line.strip() and (len(own) == 1 or not line.startswith("# "))]
    return lines


def _words(text: str) -> str:
    """Spelt out, in lower case and without accents, with a space at each end."""
    bare = "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=\w)str(asse)?\b", " strasse", bare))
    return f" {' '.join(_SPELT.get(word, word) for word in words)} "


class Matcher:
    def __init__(self, geometry: Geometry, said: UsersWord) -> None:
        self._geometry, self._said, self.names = geometry, said, Names(geometry.roads)
        self._signals = [site for site in geometry.sites.values() if site.signalled]

    def sites(self, junctions: Mapping[Junction, str], faults: Faults) -> dict[Junction, tuple[Site, str]]:
        """Each junction, which is first met at this place, with its site and how that was told."""
        found, unclear = {}, {}
        alone = len(self._signals) == 1 and len({junction.name for junction in junctions if junction.named}) <= 1
        for junction, place in junctions.items():
            said = self._said.on((junction.name, *junction.clues))
            if said == NONE:
                continue
            sites, how = self._given(said) if said else self._candidates(junction)
            if len(sites) == 1:
                found[junction] = sites[0], how
            elif alone and not sites:
                found[junction] = self._signals[0], "being the only signal"
            else:
                unclear[junction] = place, sites
        free = [site for site in self._signals if not any(site.nodes & own.nodes for own, _ in found.values())]
        for junction, (place, sites) in unclear.items():
            if found and not (free or sites):
                continue
            ranked = sites or sorted(free, key=lambda site: -len(self._named(site, _words(" / ".join(junction.clues)))))
            listed = some((self.names.signal(site.id) for site in ranked), 8) or "no signal"
            faults.add(
                f"{place}: it is not clear which junction {quoted(junction.name)} is. It may be {listed};"
                f" say which with --match {quoted(f'{junction.name}={ranked[0].id if ranked else NONE}')}, or ={NONE}"
            )
        if unclear and not faults.lines:
            faults.note(f"these counted junctions are not in the network: {some({j.name: 0 for j in unclear})}")
        return found

    def _given(self, name: str) -> tuple[list[Site], str]:
        geometry = self._geometry
        if site := geometry.site(as_spelt(name, geometry.sites)):
            return [site], "--match"
        raise InputError(
            f"--match: the network has no signal or junction {quoted(name)}{closest(name, geometry.sites)}"
        )

    def _candidates(self, junction: Junction) -> tuple[list[Site], str]:
        """An agency's number may be some other signal's id by chance, so streets count for more."""
        geometry = self._geometry
        for clue in junction.clues:
            if sites := self._by_streets(_words(clue)):
                return sites, "street names"
        for clue in junction.clues:
            for name in (clue, *_ID.findall(clue), clue.rpartition(".")[0]):
                if site := geometry.site(as_spelt(name, geometry.sites)):
                    return [site], "id"
        return [], ""

    @cached_property
    def _streets(self) -> dict[str, tuple[str, str]]:
        """The words of each street's name, and those without its type and its side of town."""
        full = {name: _words(name) for name in self.names.streets}
        cores = {
            name: [w for w in words.split() if w not in _TYPES and w not in _SIDES] for name, words in full.items()
        }
        return {name: (full[name], f" {' '.join(cores[name])} " if cores[name] else full[name]) for name in full}

    @cached_property
    def _site_streets(self) -> dict[Site, set[str]]:
        return {site: self._geometry.streets(site) for site in self._geometry.sites.values()}

    def _named(self, site: Site, words: str) -> dict[str, int]:
        """The site's streets that the words name: 2 for a whole name, and 1 for its core."""
        found: dict[str, int] = {}
        for full, core in (self._streets[name] for name in self._site_streets[site]):
            if core in words or full in words:
                following = words.partition(core)[2].partition(" ")[0]
                if full in words or following not in _TYPES or f" {following} " in full:
                    found[core] = max(found.get(core, 0), 1 + (full in words))
        return found

    def _by_streets(self, words: str) -> list[Site]:
        scores = {site: sum(own.values()) for site in self._site_streets if len(own := self._named(site, words)) > 1}
        best = [site for site, score in scores.items() if score == max(scores.values())]
        return self._joined(best) if len(best) > 1 else best

    def _joined(self, sites: Sequence[Site]) -> list[Site]:
        """Where carriageways are apart, one junction has several nodes."""
        places = [self._geometry.place(site) for site in sites]
        if any(math.dist(places[0], place) > ONE_JUNCTION for place in places):
            return list(sites)
        signalled = [site for site in sites if site.signalled] or sites
        return [Site(signalled[0].id, frozenset().union(*(site.nodes for site in signalled)), signalled[0].signalled)]
