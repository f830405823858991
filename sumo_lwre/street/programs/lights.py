"""What each phase of a controller shows on each link."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from sumo_lwre.street.programs.links import WALKING, SignalLink
from sumo_lwre.street.timing import TimedPhase, TimingPlan

USUALLY = 0.5  # the share of cycles with a walker's call from which a phase shows its walk in every cycle


def whole_seconds(seconds: float) -> int:
    """Round up, as SUMO's steps do."""
    return math.ceil(seconds - 1e-6)


@dataclass(frozen=True)
class Lights:
    """The lights of a controller with this timing `plan`, on these `links`."""

    plan: TimingPlan
    links: Sequence[SignalLink]
    left_hand: bool = False

    @cached_property
    def phases(self) -> dict[int, TimedPhase]:
        return {phase.number: phase for phase in self.plan.phases}

    def alongside(self, number: int) -> set[int]:
        """Return the phases that may be green while this one is, itself among them."""
        own = self.phases[number]
        return {number} | {p.number for p in self.plan.phases if p.barrier == own.barrier and p.ring != own.ring}

    @cached_property
    def greens(self) -> dict[int, dict[int, str]]:
        """By phase, the links that it serves: with `G`, or with `g` where they must give way."""
        return {
            number: {link.index: self._green(link, number) for link in self.links if number in link.phases}
            for number in self.phases
        }

    def _precedence(self, link: SignalLink, number: int) -> tuple[bool, int]:
        order = ("U", "R", "L", "T", WALKING[0]) if self.left_hand else ("U", "L", "R", "T", WALKING[0])
        return number in link.movement.protected, order.index(link.movement.turn[0])

    def _green(self, link: SignalLink, number: int) -> str:
        if link.is_crossing:
            return "G"
        own, together = self._precedence(link, number), self.alongside(number)
        for foe in (self.links[index] for index in link.foes):
            if foe.movement.approach == link.movement.approach:
                continue
            for other in together.intersection(foe.phases):
                theirs = self._precedence(foe, other)
                # Opposite protected turns pass each other, even where the network draws their paths as touching.
                passes = own[0] and link.movement.turn != "T"
                if theirs > own or (theirs == own and not passes):
                    return "g"
        return "G"

    def is_served(self, link: SignalLink) -> bool:
        return any(number in self.phases for number in link.phases)

    def at_red(self, link: SignalLink) -> str:
        """Return what a link shows outside its phases. One for vehicles that has none obeys a sign."""
        if link.movement.sign in ("free", "yield"):
            return "g"
        stops_and_goes = link.movement.turn_on_red or (link.lane and not self.is_served(link))
        return "s" if stops_and_goes else "r"

    def has_crossing(self, number: int) -> bool:
        return any(self.links[index].is_crossing for index in self.greens[number])

    def usually_walked(self, phase: TimedPhase) -> bool:
        """Tell whether walkers call the phase in most cycles, if they come at random."""
        counted = sum(
            link.movement.volume or 0 for link in self.links if link.is_crossing and phase.number in link.phases
        )
        share = 1 - math.exp(-(phase.walk_calls or counted) * self.plan.cycle / 3600)
        return phase.recall == "ped" or share >= USUALLY

    def walk_links(self, phase: TimedPhase) -> list[int]:
        """Return the links whose green stands for the phase's walk: its crossings, or else one that only it serves.

        A phase that serves no link may have a twin in another ring, which starts and ends with it.
        """
        if crossings := [index for index in self.greens[phase.number] if self.links[index].is_crossing]:
            return crossings
        times = {slot.phase.number: (slot.start, slot.end) for slot in self.plan.slots()}
        twins = [number for number in times if times[number] == times[phase.number] and not self.greens[phase.number]]
        for number in (phase.number, *twins):
            only = [index for index in self.greens[number] if set(self.links[index].phases) == {number}]
            if only:
                return [min(only, key=lambda index: self.links[index].movement.turn != "T")]
        return []

    def least_green(self, phase: TimedPhase) -> float:
        """Return the green that the phase has whenever it is served. That is never more than its split allows."""
        walks = self.usually_walked(phase) or not self.walk_links(phase)
        return min(max(phase.min_green, phase.walking_time if walks else 0.0, 1.0), phase.max_green)
