"""Read one approach from the [Lanes] section: its lanes and bays, and the movements that use them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from sumo_lwre.street.description import ApproachLane, Sign, TurningMovement
from sumo_lwre.street.utdf.table import FOOT, Entry

TURNS = ("U", "L2", "L", "T", "R", "R2")  # from left to right
MOST_LANES, MOST_PHASES = 12, 64
FREE = -1  # in place of a phase
_HEADINGS = ("NB", "SB", "EB", "WB", "NE", "NW", "SE", "SW")
_COLUMN = re.compile(rf"({'|'.join(_HEADINGS)})({'|'.join(TURNS)})")
_SHARES_LEFT, _SHARES_RIGHT = 1, 2
_CHANNELS: dict[int, Sign] = {1: "yield", 2: "free", 3: "stop"}
_SIGNS: tuple[Sign, ...] = ("free", "stop", "yield")


def turns_by_heading(lanes: Entry) -> dict[str, list[str]]:
    """Return the turns that a junction's approaches have a column for, from left to right."""
    found: dict[str, set[str]] = {}
    for column in (*lanes.columns("Dest Node"), *lanes.columns("Lanes"), *lanes.columns("Volume")):
        if parts := _COLUMN.fullmatch(column):
            found.setdefault(parts[1], set()).add(parts[2])
    return {heading: sorted(found[heading], key=TURNS.index) for heading in _HEADINGS if heading in found}


def phases_in(lanes: Entry, record: str, column: str) -> tuple[int, ...]:
    """Return the phases in the four records that have this name and a number."""
    numbers = (lanes.whole(f"{record}{n}", column, least=FREE, most=MOST_PHASES) for n in range(1, 5))
    return tuple(dict.fromkeys(number for number in numbers if number))


@dataclass(frozen=True)
class SynchroApproach:
    """The columns of the approach that arrives with this `heading`. `turns` are all that have one."""

    lanes: Entry
    heading: str
    turns: tuple[str, ...]

    def own_lanes(self, turn: str) -> int:
        return self.lanes.whole("Lanes", self.heading + turn, most=MOST_LANES) or 0

    def volume(self, turn: str) -> float:
        """Return the vehicles per hour, with their growth."""
        growth = self.lanes.number("Growth", self.heading + turn, most=1000)
        return (self.lanes.number("Volume", self.heading + turn) or 0.0) * (100 if growth is None else growth) / 100

    @property
    def lenders(self) -> dict[str, str]:
        """For each turn that uses a lane of another, that other turn."""
        found = {}
        owners = [turn for turn in self.turns if self.own_lanes(turn)]
        for turn in owners:
            shared = self.lanes.whole("Shared", self.heading + turn, most=3) or 0
            place = self.turns.index(turn)
            if shared & _SHARES_LEFT and place > 0:
                found[self.turns[place - 1]] = turn
            if shared & _SHARES_RIGHT and place + 1 < len(self.turns):
                found[self.turns[place + 1]] = turn
        # A turn with traffic needs a lane, whatever the file says is shared.
        for turn in self.turns:
            if owners and turn not in owners and turn not in found and self.volume(turn):
                found[turn] = min(owners, key=lambda owner: abs(TURNS.index(owner) - TURNS.index(turn)))
        return found

    @property
    def open_turns(self) -> list[str]:
        """The turns that have a lane, their own or a shared one."""
        lenders = self.lenders
        return [turn for turn in self.turns if self.own_lanes(turn) or turn in lenders]

    def stop_line(self, exits: Mapping[str, str]) -> tuple[ApproachLane, ...]:
        """Return the lanes from the kerb outwards. `exits` has the road that each turn leads to."""
        unit, lenders, lanes = 1.0 if self.lanes.file.metric else FOOT, self.lenders, []
        for turn in self.turns:
            column, count = self.heading + turn, self.own_lanes(turn)
            storage = (self.lanes.number("Storage", column) or 0) * unit
            in_bay = self.lanes.whole("StLanes", column, most=MOST_LANES)
            bays = count if in_bay is None else in_bay
            width = (self.lanes.number("Width", column, most=100) or 0) * unit
            detector = (self.lanes.number("FirstDetect", column) or 0) * unit
            borrowers = [other for other, lender in lenders.items() if lender == turn]
            for n in range(count):  # from the left
                sharing = [other for other in borrowers if n == (0 if _is_left_of(other, turn) else count - 1)]
                is_bay = n < bays if _is_left_of(turn, "T") else count - n <= bays
                leads_to = tuple(dict.fromkeys(exits[own] for own in (turn, *sharing) if own in exits))
                lanes.append(ApproachLane(leads_to, storage * is_bay or None, width or None, detector or None))
        return tuple(lane for lane in reversed(lanes) if lane.exits)

    def movement(self, turn: str, road: str, exit_road: str, *, signalised: bool) -> TurningMovement:
        lanes, column = self.lanes, self.heading + turn
        defaults = lanes.file.entry("Network")
        heavy = lanes.number("HeavyVehicles", column, most=100)
        peak_hour_factor = lanes.number("PHF", column, most=1) or defaults.number("PHF", most=1)
        group_flow, own_lanes = lanes.number("SatFlow", column), self.own_lanes(turn)
        movement = TurningMovement(
            road,
            exit_road,
            turn,
            volume=self.volume(turn),
            heavy_share=(defaults.number("HV", most=1) or 0.0) if heavy is None else heavy / 100,
            peak_hour_factor=peak_hour_factor or 1.0,
            saturation_flow=group_flow / own_lanes if group_flow and own_lanes else None,
        )
        return self._at_signal(movement) if signalised else replace(movement, sign=self._sign)

    @property
    def _sign(self) -> Sign:
        """The sign of an approach without a signal, which stands in only one of its columns."""
        codes = (self.lanes.whole("SignControl", self.heading + turn, most=len(_SIGNS) - 1) for turn in self.turns)
        return _SIGNS[max((code or 0 for code in codes), default=0)]

    def _phases(self, turn: str) -> tuple[tuple[int, ...], tuple[int, ...]]:
        column = self.heading + turn
        return phases_in(self.lanes, "Phase", column), phases_in(self.lanes, "PermPhase", column)

    def _at_signal(self, movement: TurningMovement) -> TurningMovement:
        turn, column = movement.turn, self.heading + movement.turn
        protected, permitted = self._phases(turn)
        is_right = turn.startswith("R")
        channel = _CHANNELS.get(self.lanes.whole("Right Channeled", column, most=4) or 0) if is_right else None
        if FREE in (*protected, *permitted):
            return replace(movement, sign=channel or "free")
        if channel and not protected:
            return replace(movement, sign=channel)
        if not (protected or permitted):
            # It goes with the traffic whose lane it shares, or else with the through traffic, and gives way as it must.
            lent = self._phases(self.lenders.get(turn, "T"))
            if FREE in (*lent[0], *lent[1]):
                return replace(movement, sign="free")
            permitted = tuple(dict.fromkeys((*lent[0], *lent[1])))
        on_red = is_right and (bool(channel) or self.lanes.whole("Allow RTOR", column, most=1) != 0)
        return replace(movement, protected=protected, permitted=permitted, turn_on_red=on_red)


def _is_left_of(turn: str, other: str) -> bool:
    return TURNS.index(turn) < TURNS.index(other)
