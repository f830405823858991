"""Give each approach the turns that the map paints on its lanes.

netconvert's own reading of them drops the turns of unmarked lanes, and bends the others to fit a narrow exit.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from sumo_lwre.street.description import Road, Street
from sumo_lwre.street.network.osm import MapItem

# Each arrow, with the turns that it may mean, the likeliest first.
_MEANINGS = {
    "reverse": ("U",),
    "sharp_left": ("L2", "L"),
    "left": ("L", "T"),
    "slight_left": ("L", "T"),
    "through": ("T",),
    "slight_right": ("R", "T"),
    "right": ("R", "T"),
    "sharp_right": ("R2", "R"),
}


def with_arrows(street: Street, ways: Mapping[str, Sequence[MapItem]]) -> Street:
    """Return the street with the map's arrows. `ways` has those that each approach was made of."""
    roads = {key: _painted(street, road, ways.get(key, ())) for key, road in street.roads.items()}
    return replace(street, roads=roads)


def _painted(street: Street, road: Road, ways: Sequence[MapItem]) -> Road:
    keys = ("turn:lanes:backward",) if road.id.startswith("-") else ("turn:lanes:forward", "turn:lanes")
    marked = [way.tags[key].split("|") for way in ways for key in keys if key in way.tags]
    arrows = next((lanes for lanes in reversed(marked) if len(lanes) == len(road.lanes)), None)
    if arrows is None:
        return road
    built = {target for lane in road.lanes for target in lane.exits}
    exits = {m.turn: m.exit for m in street.movements.values() if m.approach == road.id and m.exit in built}

    def meant(arrow: str) -> str | None:
        return next((turn for turn in _MEANINGS.get(arrow.strip(), ("T",)) if turn in exits), None)

    lanes = [[turn for arrow in lane.split(";") if (turn := meant(arrow))] for lane in arrows]
    # A turn without an arrow starts from the lane on its side.
    for turn in (turn for turn in exits if not any(turn in lane for lane in lanes)):
        if turn == "T":
            return road
        lanes[-1 if turn[0] == "R" or (turn == "U" and street.left_hand) else 0].append(turn)
    if not all(lanes):
        return road
    from_kerb = lanes if street.left_hand else lanes[::-1]
    painted = (
        replace(old, exits=tuple(exits[t] for t in dict.fromkeys(new)))
        for old, new in zip(road.lanes, from_kerb, strict=True)
    )
    return replace(road, lanes=tuple(painted))
