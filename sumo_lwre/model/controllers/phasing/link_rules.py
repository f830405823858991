"""The safety rules for a row of phases other than the own one. Its states are new, so the rules speak of links."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from itertools import takewhile

from sumo_lwre.model.controllers.phase_limits import gaps_to_foes, green_runs
from sumo_lwre.model.controllers.walk_times import walkers_greens
from sumo_lwre.model.limits import TOLERANCE
from sumo_lwre.model.signal_groups import SignalGroups, served
from sumo_lwre.model.signals import MIN_GREEN, Phase, is_green_stage

GREEN, YELLOW, RED_YELLOW = "Gg", "yY", "u"

Row = Sequence[Phase]
Meeting = tuple[int, str, int, str]
"""Two foes that may go at the same time, each with its letter."""


@dataclass(frozen=True, eq=False)
class LinkRules:
    """What a program gives each link, in seconds, and what any other phasing must therefore give it too.

    `clearance` is the time from the end of a link's green to the next stage. It stands in for the `intergreens` of foes
    that do not follow each other in the program. `walks` is the time for the walkers who go with a link.
    """

    groups: SignalGroups
    letters: Sequence[Set[str]]
    meetings: Set[Meeting]
    green: Mapping[int, float]
    yellow: Mapping[int, float]
    red_yellow: Mapping[int, float]
    clearance: Mapping[int, float]
    intergreens: Mapping[tuple[int, int], float]
    walks: Mapping[int, float]

    @classmethod
    def of(cls, row: Row, groups: SignalGroups) -> LinkRules:
        """Read the rules off a program's row of phases."""
        links = range(len(row[0].state))
        runs = {link: own for link in links if (own := list(green_runs(row, link)))}
        intergreens = _direct_intergreens(row, groups)
        clearance = {link: _clearance(row, groups, link, own, intergreens) for link, own in runs.items()}
        return cls(
            groups=groups,
            letters=[{phase.state[link] for phase in row} for link in links],
            meetings=_meetings(row, groups),
            green={link: min(_least_green(row, groups, link, run) for run in own) for link, own in runs.items()},
            yellow={link: min(_yellows(row, link), default=0.0) for link in runs},
            red_yellow={link: min(_red_yellows(row, link), default=0.0) for link in runs},
            clearance=clearance,
            intergreens=intergreens,
            walks=_walkers_time(row, groups),
        )

    def intergreen(self, link: int, foe: int) -> float:
        """Return the least time from the end of a link's green to the start of a foe's."""
        if (link, foe) in self.intergreens:
            return self.intergreens[link, foe]
        clearance = self.clearance.get(link, 0.0)
        return min(clearance, self.groups.intergreens.get((link, foe), clearance))

    def faults(self, row: Row) -> Iterator[str]:
        """Yield what is unsafe in a row, with each phase as short as its limits allow."""
        if any(len(phase.state) != len(self.letters) for phase in row):
            yield f"its states must have {len(self.letters)} letters"
            return
        for link in sorted(self._ever_green() - served(phase.state for phase in row)):
            yield f"link {link} never has green"
        yield from self.change_faults(row)
        for link, seconds in _walkers_time(row, self.groups).items():
            if seconds < (needed := min(self.walks.get(link, 0.0), self.groups.walks[link].seconds)) - TOLERANCE:
                yield f"the walkers of link {link} have {seconds:g} s, under {needed:g} s"

    def change_faults(self, row: Row) -> Iterator[str]:
        """Yield what is unsafe in the states of a row and in its changes, whichever links it serves."""
        for p, phase in enumerate(row):
            if phase.adjustable and not is_green_stage(phase.state):
                yield f"phase {p} is no green stage, so it must have a fixed length"
        for link, letter, foe, other in sorted(_meetings(row, self.groups) - self.meetings):
            yield f"it shows {letter} on link {link} with {other} on its foe {foe}, which the own program never does"
        for link in range(len(self.letters)):
            yield from self._link_faults(row, link)

    def _ever_green(self) -> set[int]:
        return {link for link, letters in enumerate(self.letters) if not letters.isdisjoint(GREEN)}

    def _link_faults(self, row: Row, link: int) -> Iterator[str]:
        own = self.letters[link]
        allowed = {*own, "r", *("Gy" if link in self._ever_green() else "")}
        for letter in sorted({phase.state[link] for phase in row} - allowed):
            yield f"link {link} shows {letter}, which it never does in the own program"
        greens = [sum(row[p].least_shown for p in run) for run in green_runs(row, link)]
        shown = (
            ("green", greens, self.green),
            ("yellow", _yellows(row, link), self.yellow),
            ("red-yellow", _red_yellows(row, link), self.red_yellow),
        )
        for name, times, least in shown:
            if (seconds := min(times, default=None)) is not None and seconds < least.get(link, 0.0) - TOLERANCE:
                yield f"link {link} has {seconds:g} s of {name}, under {least[link]:g} s"
        for foe, between in gaps_to_foes(row, link, self.groups.foes.get(link, frozenset())):
            seconds, needed = sum(row[p].least_shown for p in between), self.intergreen(link, foe)
            if seconds < needed - TOLERANCE:
                yield f"the intergreen from link {link} to link {foe} is {seconds:g} s, under {needed:g} s"


def _meetings(row: Row, groups: SignalGroups) -> set[Meeting]:
    found = set()
    for state in {phase.state for phase in row}:
        going = {link for link, letter in enumerate(state) if letter in "GgOo"}
        for link in going:
            found |= {(link, state[link], foe, state[foe]) for foe in going.intersection(groups.foes.get(link, ()))}
    return {meeting for meeting in found if meeting[0] < meeting[2]}


def _after(row: Row, p: int) -> list[Phase]:
    """Return the phases that follow phase p, once round the cycle."""
    return [*row[p + 1 :], *row[: p + 1]]


def _yellows(row: Row, link: int) -> list[float]:
    """Return the yellow between each green of the link and its red, which is 0 where there is none."""
    found = []
    for run in green_runs(row, link):
        following = _after(row, run[-1])
        yellow = list(takewhile(lambda phase: phase.state[link] in YELLOW, following))
        if following[len(yellow)].state[link] not in GREEN:
            found.append(sum(phase.shortest for phase in yellow))
    return found


def _red_yellows(row: Row, link: int) -> list[float]:
    """Return the red-yellow between each red of the link and its green."""
    found = []
    for run in green_runs(row, link):
        earlier = _after(row, (run[0] - 1) % len(row))[::-1]
        ready = list(takewhile(lambda phase: phase.state[link] == RED_YELLOW, earlier))
        if earlier[len(ready)].state[link] not in YELLOW:
            found.append(sum(phase.shortest for phase in ready))
    return found


def _least_green(row: Row, groups: SignalGroups, link: int, run: Sequence[int]) -> float:
    """A crossing keeps its whole green. Vehicles keep their `linkMinDur`, and the longest minimum of their stages.

    A turn that also goes through gaps needs none of those stages in particular, so it keeps the shortest.
    """
    whole = sum(row[p].least_shown for p in run)
    if link in groups.crossings:
        return whole
    pick = min if any(row[p].state[link] == "g" for p in run) else max
    of_stages = pick((row[p].least_shown for p in run if row[p].adjustable), default=whole)
    return min(whole, max(of_stages, MIN_GREEN, groups.least_greens.get(link, 0.0)))


def _direct_intergreens(row: Row, groups: SignalGroups) -> dict[tuple[int, int], float]:
    """Return the intergreens of the foes that follow each other with no link's whole protected green between."""
    links = set(range(len(row[0].state)))
    direct = {(link, other) for link in groups.foes for other, _ in gaps_to_foes(row, link, links - {link})}
    return {pair: seconds for pair, seconds in groups.intergreens.items() if pair in direct}


def _clearance(
    row: Row,
    groups: SignalGroups,
    link: int,
    runs: Sequence[Sequence[int]],
    intergreens: Mapping[tuple[int, int], float],
) -> float:
    """Return the longest time from the end of the link's green until a stage begins or another link turns green.

    It is at least the link's shortest intergreen, and as much of the time to cross as the program leaves to walkers.
    """
    times = [min((seconds for (ending, _), seconds in intergreens.items() if ending == link), default=0.0)]
    times += [_until_next_green(row, run[-1]) for run in runs]
    if link in groups.crossings:
        gaps = gaps_to_foes(row, link, groups.foes.get(link, frozenset()))
        to_foes = [sum(row[p].least_shown for p in between) for _, between in gaps]
        times.append(min([groups.crossings[link].clearance, *to_foes]))
    return max(times)


def _until_next_green(row: Row, p: int) -> float:
    going = served([row[p].state])
    between = takewhile(lambda phase: not phase.adjustable and served([phase.state]) <= going, _after(row, p))
    return sum(phase.shortest for phase in between)


def _walkers_time(row: Row, groups: SignalGroups) -> dict[int, float]:
    return walkers_greens([replace(phase, duration=phase.shortest) for phase in row], groups)
