"""Names that people know: streets and compass directions, beside SUMO's ids."""

from __future__ import annotations

import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from sumo_lwre.model.compass import bearing, in_words, nearest
from sumo_lwre.model.junctions import signal_approaches
from sumo_lwre.model.roads import Roads
from sumo_lwre.model.street_names import junction_score, words_of

MOST_STREETS = 3
LONGEST_LABEL = 24  # characters of an id in a drawing, a table or a sentence


def folded(street: str) -> str:
    """A street's name, whatever its case, spacing and composition of accents."""
    return " ".join(unicodedata.normalize("NFC", street).casefold().split())


def short_id(name: str) -> str:
    """Shorten a long id for a label. Both ends stay, since netconvert's ids often begin alike."""
    half = LONGEST_LABEL // 2
    return name if len(name) <= LONGEST_LABEL else f"{name[: half + 3]}…{name[4 - half :]}"


class Names:
    """`streets` has the edges of each name."""

    def __init__(self, roads: Roads) -> None:
        self._roads, self._approaches = roads, signal_approaches(roads)
        self._by_edge = {approach.edge: approach for own in self._approaches.values() for approach in own}
        self.streets: dict[str, list[str]] = defaultdict(list)
        for edge in (edge for edge in roads.edges.values() if edge.name):
            self.streets[edge.name].append(edge.id)

    def edges_of(self, street: str) -> list[str]:
        """Return the edges of the street that has this name, or else this name with other abbreviations."""
        names = [name for name in self.streets if folded(name) == folded(street)]
        names = names or [name for name in self.streets if words_of(name) == words_of(street) != ()]
        return [edge for name in names for edge in self.streets[name]]

    def signals_called(self, text: str) -> list[str]:
        """Return the signals whose streets the text names best. It must name two, as in "Mill Ln & High St"."""
        scores = {signal: junction_score(text, streets) for signal, streets in self._streets_by_signal.items()}
        return [signal for signal, score in scores.items() if 0 < score == max(scores.values())]

    @cached_property
    def _streets_by_signal(self) -> dict[str, set[str]]:
        """The streets that enter or leave each signal."""
        found = defaultdict[str, set[str]](set)
        for signal, approaches in self._approaches.items():
            for turn in (turn for approach in approaches for turn in approach.turns):
                found[signal] |= {self._roads.edges[edge].name for edge in turn.key} - {""}
        return dict(found)

    def street(self, edge: str) -> str:
        """Mill Lane (south_A), or the id alone."""
        return f"{name} ({short_id(edge)})" if (name := self._roads.edges[edge].name) else short_id(edge)

    def edge(self, edge: str) -> str:
        """Mill Lane northbound (south_A), or without a street's name, south_A northbound."""
        own = self._roads.edges[edge]
        heading = in_words(self._by_edge[edge].heading if edge in self._by_edge else nearest(bearing(own.shape)))
        return f"{own.name} {heading} ({edge})" if own.name else f"{edge} {heading}"

    def approach(self, edge: str) -> str:
        """The same, and the street that it meets."""
        signal, name = self._by_edge[edge].signal if edge in self._by_edge else "", self._roads.edges[edge].name
        others = [street for street in self.streets_at(signal) if street != name]
        return self.edge(edge) + (f" at {others[0]}" if others else "")

    def streets_at(self, signal: str) -> list[str]:
        """The widest first."""
        edges = [self._roads.edges[approach.edge] for approach in self._approaches.get(signal, ())]
        spellings: dict[str, str] = {}
        for edge in sorted(edges, key=lambda edge: -len(edge.lanes)):
            spellings.setdefault(folded(edge.name), edge.name)
        return list(filter(None, spellings.values()))

    def signal(self, signal: str, *, short: bool = False) -> str:
        """Harbour Road / Mill Lane (A). The `short` name has the side street alone."""
        streets = self.streets_at(signal)[:MOST_STREETS]
        return f"{' / '.join(streets[-1:] if short else streets)} ({signal})" if streets else signal

    def label(self, signal: str, *, short: bool = False) -> str:
        """Name a signal for a reader. A long id is dropped where the streets tell the signal, and else shortened."""
        streets = self.streets_at(signal)[:MOST_STREETS]
        named = " / ".join(streets[-1:] if short else streets)
        if len(signal) > LONGEST_LABEL and self.signals_called(" / ".join(streets)) == [signal]:
            return named
        return f"{named} ({short_id(signal)})" if streets else short_id(signal)

    def place(self, edges: Sequence[str], most: int = 3) -> str:
        """A street whose edges are all among these goes by its name alone."""
        chosen, names = set(edges), (self._roads.edges[edge].name for edge in edges)
        whole = {name for name in set(names) if name and chosen.issuperset(self.streets[name])}
        parts = list(
            dict.fromkeys(name if (name := self._roads.edges[e].name) in whole else self.edge(e) for e in edges)
        )
        more = f" and {len(parts) - most} more" if len(parts) > most else ""
        return (", ".join(parts[:most]) or "whole network") + more
