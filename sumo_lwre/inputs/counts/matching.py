"""Which junction of the network a count sheet means: by the user's word, its streets, its id, or as the only one."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from difflib import SequenceMatcher
from functools import cached_property
from typing import NamedTuple

from sumo_lwre.inputs.counts.count import Junction
from sumo_lwre.inputs.counts.sites import ONE_JUNCTION, Geometry, Site
from sumo_lwre.inputs.counts.titles import names_junction
from sumo_lwre.inputs.counts.users_word import NONE, UsersWord
from sumo_lwre.inputs.counts.users_word import Matches as Matches
from sumo_lwre.inputs.faults import Faults, closest, quoted, some
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.names import Names
from sumo_lwre.model.spelling import as_spelt
from sumo_lwre.model.street_names import junction_score, parts_of, streets_named, words_of

MOST_CHOICES = 8
MISSPELT = 0.75  # the least likeness of two words for one to be a slip of the pen
_ID = re.compile(
    r"\b(?:signal|intersection|junction|site|node|int|tls|location)(?: ?(?:id|no\b\.?|code|number))?[ :=#]+([^\s,;]+)",
    re.I,
)


class SiteMatch(NamedTuple):
    """A junction's site, and `by` which sign it was told."""

    site: Site
    by: str


class Matcher:
    def __init__(self, geometry: Geometry, said: UsersWord) -> None:
        self._geometry, self._said, self.names = geometry, said, Names(geometry.roads)
        self._signals = [site for site in geometry.sites.values() if site.signalled]

    def sites(self, junctions: Mapping[Junction, str], faults: Faults) -> dict[Junction, SiteMatch]:
        """Find the junctions, each of which is first met at the given place.

        An unclear one adds a fault. Its suggested site is returned, so that its turns can be checked in the same run.
        """
        found: dict[Junction, SiteMatch] = {}
        unclear: dict[Junction, list[Site]] = {}
        alone = len(self._signals) == 1 and len({junction.name for junction in junctions if junction.named}) <= 1
        for junction in junctions:
            said = self._said.on((junction.name, *junction.clues))
            if said == NONE:
                self._said.pass_over((junction.name, *junction.clues))
                continue
            with faults.collecting():
                sites, by = ([self._given(said, junction)], "--match") if said else self._candidates(junction)
                if len(sites) == 1:
                    found[junction] = SiteMatch(sites[0], by)
                elif alone and not sites:
                    found[junction] = SiteMatch(self._signals[0], "being the only signal")
                else:
                    unclear[junction] = sites
        taken, outside = {node for own in found.values() for node in own.site.nodes}, {}
        for junction, sites in unclear.items():
            signals = (self._likely_part(site, junction) for site in self._signals)
            free = [site for site in signals if taken.isdisjoint(site.nodes)]
            if taken and not (sites or free):
                outside[junction.name] = junction
            elif guess := self._ask(junction, junctions[junction], sites, free, faults):
                found[junction] = SiteMatch(guess, "a guess")
        # A bare word may be no junction at all, but a tab's name for more of the same junction's traffic.
        if bare := [name for name in outside if not (names_junction(name) or re.search(r"\d|^..?$", name))]:
            example = quoted(f"{bare[0]}={next(iter(found.values())).site.id}")
            faults.left_out(
                f"the counts under {some(bare)} match no junction, and are left out; if they belong to one, say so as"
                f" with --match {example}"
            )
        if others := [name for name in outside if name not in bare]:
            faults.note(f"these counted junctions are not in the network: {some(others)}")
        return {junction: SiteMatch(self._geometry.whole(site), by) for junction, (site, by) in found.items()}

    def is_called(self, site: Site, name: str) -> bool:
        """Tell whether the name is two of the site's streets."""
        return junction_score(name, self._geometry.streets(site.nodes)) > 0

    def _ask(
        self, junction: Junction, place: str, sites: Sequence[Site], free: Sequence[Site], faults: Faults
    ) -> Site | None:
        """Report an unclear junction, and return the site that is suggested for it, if any is likely."""
        likeness = {site: self._likeness(junction, site.nodes) for site in sites or free}
        ranked = sorted(likeness, key=lambda site: (not site.signalled, -likeness[site]))
        guess = ranked[0] if ranked and (sites or likeness[ranked[0]] > 1) else None
        choices = [self.names.signal(site.id) for site in ranked]
        question = f"{place}: it is not clear which junction {quoted(junction.name)} is."
        example = quoted(f"{junction.name}={ranked[0].id if ranked else NONE}")
        listed = some(choices, MOST_CHOICES) or "no signal"
        faults.add(f"{question} It may be {listed}; say which with --match {example}, or ={NONE}")
        self._said.suggest(junction.name, guess.id if guess else NONE, question, choices[:MOST_CHOICES])
        return guess

    def _likeness(self, junction: Junction, nodes: Iterable[str]) -> float:
        """Count the nodes' streets that the sheet names. One that is misspelt counts for a little less than 1."""
        words = words_of(" / ".join(junction.clues))
        total = 0.0
        for core in {parts_of(street).core for street in self._geometry.streets(nodes)}:
            runs = (" ".join(words[n : n + len(core)]) for n in range(len(words)))
            best = max((SequenceMatcher(None, " ".join(core), run).ratio() for run in runs), default=0.0)
            total += best if best >= MISSPELT else 0.0
        return total

    def _likely_part(self, site: Site, junction: Junction) -> Site:
        """Of a signal for several junctions, return the one whose streets are most like the sheet's, if any are."""
        likeness = {node: self._likeness(junction, [node]) for node in site.nodes} if len(site.nodes) > 1 else {}
        core = [node for node, own in likeness.items() if 1 < own == max(likeness.values())]
        return self._geometry.part_of(site, core) if core else site

    def _given(self, name: str, junction: Junction) -> Site:
        """Return the site that --match names. Of a signal for several junctions, the sheet's streets choose one."""
        geometry = self._geometry
        if site := geometry.site(as_spelt(name, geometry.sites)):
            if name in site.nodes and name != site.id:
                return geometry.part_of(site, [name])
            return self._likely_part(site, junction)
        sites = self._by_streets(name)
        if len(sites) > 1:
            listed = some((self.names.signal(site.id) for site in sites), MOST_CHOICES)
            raise InputError(f"--match: {quoted(name)} may be {listed}; give its id")
        if not sites:
            hint = closest(name, geometry.sites)
            raise InputError(f"--match: the network has no signal or junction {quoted(name)}{hint}")
        return sites[0]

    def _candidates(self, junction: Junction) -> tuple[list[Site], str]:
        """An agency's number may be some other signal's id by chance, so streets count for more."""
        geometry = self._geometry
        for clue in junction.clues:
            if sites := self._by_streets(clue):
                return sites, "street names"
        for clue in junction.clues:
            for name in (clue, *_ID.findall(clue), clue.rpartition(".")[0]):
                if site := geometry.site(as_spelt(name, geometry.sites)):
                    return [site], "id"
        return [], ""

    @cached_property
    def _streets(self) -> dict[Site, set[str]]:
        every = ((site, self._geometry.streets(site.nodes)) for site in self._geometry.sites.values())
        return {site: streets for site, streets in every if len(streets) > 1}

    def _by_streets(self, text: str) -> list[Site]:
        """Return the junctions whose streets the text names best. Where some have a signal, only those."""
        words = set(words_of(text))
        possible = {street for street in self.names.streets if words.issuperset(parts_of(street).core)}
        scores = {site: junction_score(text, own) for site, own in self._streets.items() if len(own & possible) > 1}
        highest = max(scores.values(), default=0)
        # The carriageways of one junction may differ in a word, as where North Main Street becomes South Main Street.
        groups = self._neighbours([self._narrowed(site, text) for site, score in scores.items() if score])
        best_ids = {site.id for site, score in scores.items() if score == highest}
        junctions = [self._joined(group) for group in groups if any(site.id in best_ids for site in group)]
        return [site for site in junctions if site.signalled] or junctions

    def _narrowed(self, site: Site, text: str) -> Site:
        """One signal may control several junctions. Return the one where the streets in the text meet."""
        named = streets_named(text, self._geometry.streets(site.nodes))
        core = [node for node in site.nodes if len(self._geometry.streets([node]) & named.keys()) > 1]
        return self._geometry.part_of(site, core) if core else site

    def _neighbours(self, sites: Sequence[Site]) -> list[list[Site]]:
        """Group the sites that lie close together."""
        places = {site: self._geometry.place(min(site.nodes)) for site in sites}
        groups: list[list[Site]] = []
        for site in sites:
            near = [own for own in groups if any(math.dist(places[site], places[o]) < ONE_JUNCTION for o in own)]
            groups = [*(own for own in groups if own not in near), [*(o for own in near for o in own), site]]
        return groups

    def _joined(self, sites: Sequence[Site]) -> Site:
        """Where carriageways are apart, one junction has several nodes, though not the ends of its slip roads."""
        kept = [site for site in sites if site.signalled or self._geometry.is_crossing(site.id)] or sites
        first = min(kept, key=lambda site: (not site.signalled, site.id))
        return Site(first.id, frozenset().union(*(site.nodes for site in kept)), first.signalled)
