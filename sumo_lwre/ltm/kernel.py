"""The time loop of the link transmission model, for a batch of plans at once.

Take link i with cumulative inflow U and outflow V, and its movements m with shares alpha and flows y.
In each step k, all in vehicles:

    arrivals   a(k) = a(k-1) + F (inflow(k - lag_f) - a(k-1))      F = 1 without platoon dispersion
    demand     q <= min(C dt, A(k) - Q(k-1))                       A sums a; Q sums q, the flow into the bays
    bays       0 <= B_m(k) = B_m(k-1) + alpha_m q - y_m <= bay_m   bay 0 gives y_m = alpha_m q
    signal     y_m <= s_m dt opening_m(k) gaps_m(k)                s is the saturation flow
    lanes      sum of y_m / (s_m dt) <= 1
    supply     inflow(k) <= min(C dt, V(k - lag_b) + storage - U(k-1))

The inflow is the y that lead to the link, then the vehicles waiting outside. Every flow is as large as
these allow, and movements share a short supply in proportion to what they could send. All is linear
but gaps = (1 - critical_gap * foe flow / 3)^3, which uses the foes' flow in the step before.

The state holds differences of the cumulative counts, which stay small enough for float32.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from sumo_lwre.ltm.compiling import compiled_kernel, inlined
from sumo_lwre.ltm.vector import WIDTH, least, load, most, splat, store

# The rows of a link's state and of a movement's state.
ARRIVING, QUEUE, ROOM, HELD, ASKED, GRANTED, ENTERED, LEFT_SUM, HELD_SUM, QUEUE_SUM, STOP_SUM = range(11)
LINK_ROWS = 11
BAY, WANTED, FLOW, OPEN, GAP, HEADWAY, SERVICE_SUM = range(7)
MOVEMENT_ROWS = 7
# The totals that are written for each interval.
OUTFLOW, OCCUPANCY, QUEUED, STOPS, PRESENT, OUTSIDE = range(6)
TOTALS = 6

TINY = 1e-12  # keeps decaying flows out of the slow denormal range
NEVER = 2**30


@inlined
def _add(array: Any, row: Any, value: Any) -> None:
    store(array, row, load(array, row) + value)


@inlined
def _switch(k: int, gates: Any, starts: Any, cursor: Any, moves: Any, saturation: Any, gap: Any) -> int:
    """Bring each plan's signals up to step k; returns the next step at which one changes."""
    soonest = NEVER
    for slot in range(len(cursor)):
        if cursor[slot, 0] <= k:
            plan = slot % WIDTH
            due, position, frame = cursor[slot, 0], cursor[slot, 1], cursor[slot, 2]
            while due <= k:
                for c in range(gates.first_change[frame], gates.first_change[frame + 1]):
                    m = gates.movement[c]
                    moves[m, OPEN, plan] = saturation[m, plan] * gates.opening[c]
                    moves[m, GAP, plan] = gap[m, plan] * gates.yielding[c]
                if frame % 2 == 0:
                    due = min(due + gates.onset_steps, starts[position + 1])
                else:
                    position += 1
                    due = starts[position]
                frame = gates.next_frame[frame]
            cursor[slot, 0], cursor[slot, 1], cursor[slot, 2] = due, position, frame
        soonest = min(soonest, cursor[slot, 0])
    return soonest


@inlined
def _ask(net: Any, shares: Any, links: Any, moves: Any, ring: Any, slots: Any) -> None:
    """Vehicles reach the head of each link, and each movement asks its target for room."""
    zero, one, outside = splat(0.0), splat(1.0), len(net.capacity)
    for i in range(np.uint64(outside)):
        row = np.int64(i) * LINK_ROWS
        arriving = load(links, row + ARRIVING)
        arriving = arriving + splat(net.smoothing[i]) * (load(ring, slots[i, 0]) - arriving + splat(TINY))
        queue = load(links, row + QUEUE) + arriving
        store(links, row + ARRIVING, arriving)
        store(links, row + QUEUE, queue)
        demand, busy = least(queue, splat(net.capacity[i])), zero
        first, last = net.first_movement[i], net.first_movement[i + np.uint64(1)]
        for m in range(first, last):
            at = np.int64(m) * MOVEMENT_ROWS
            service = load(moves, at + OPEN)
            foe, last_foe = net.first_foe[m], net.first_foe[m + np.uint64(1)]
            if foe < last_foe:
                opposing = zero
                for f in range(foe, last_foe):
                    opposing = opposing + load(moves, net.foe[f] * MOVEMENT_ROWS + FLOW)
                free = most(one - load(moves, at + GAP) * opposing, zero)
                service = service * (free * free * free)
            _add(moves, at + SERVICE_SUM, service)
            wanted = least(service, load(moves, at + BAY) + splat(shares[m, 0]) * demand)
            store(moves, at + WANTED, wanted)
            if last - first > 1:
                busy = busy + wanted * load(moves, at + HEADWAY)
            elif net.target[m] != outside:
                _add(links, net.target[m] * LINK_ROWS + ASKED, wanted)
        if last - first > 1:
            scale = one / most(one, busy)
            for m in range(first, last):
                at = np.int64(m) * MOVEMENT_ROWS
                wanted = load(moves, at + WANTED) * scale
                store(moves, at + WANTED, wanted)
                if net.target[m] != outside:
                    _add(links, net.target[m] * LINK_ROWS + ASKED, wanted)


@inlined
def _grant(net: Any, links: Any, ring: Any, slots: Any) -> None:
    """Each link grants the part of what was asked that it has room for."""
    zero = splat(0.0)
    for i in range(np.uint64(len(net.capacity))):
        row = np.int64(i) * LINK_ROWS
        room = load(links, row + ROOM) + load(ring, slots[i, 1])
        supply = most(least(room, splat(net.capacity[i])), zero)
        store(links, row + ROOM, room)
        store(links, row + GRANTED, supply / most(supply, load(links, row + ASKED)))
        store(links, row + ASKED, splat(TINY))


@inlined
def _move(net: Any, shares: Any, links: Any, moves: Any, ring: Any, slots: Any) -> None:
    """Vehicles cross the junctions. A movement whose bay is full holds up its whole link."""
    zero, outside = splat(0.0), len(net.capacity)
    for i in range(np.uint64(outside)):
        row = np.int64(i) * LINK_ROWS
        queue = load(links, row + QUEUE)
        head = least(queue, splat(net.capacity[i]))
        first, last = net.first_movement[i], net.first_movement[i + np.uint64(1)]
        for m in range(first, last):
            at = np.int64(m) * MOVEMENT_ROWS
            passing = load(moves, at + WANTED)
            if net.target[m] != outside:
                passing = passing * load(links, net.target[m] * LINK_ROWS + GRANTED)
                store(moves, at + WANTED, passing)
            space = splat(net.bay[m]) - load(moves, at + BAY) + passing
            head = least(head, space * splat(shares[m, 1]) + splat(shares[m, 2]))
        head = most(head, zero)
        queue = queue - head
        store(links, row + QUEUE, queue)
        left = zero
        for m in range(first, last):
            at = np.int64(m) * MOVEMENT_ROWS
            ready = load(moves, at + BAY) + splat(shares[m, 0]) * head
            flow = least(ready, load(moves, at + WANTED))
            store(moves, at + BAY, ready - flow)
            store(moves, at + FLOW, flow)
            if net.target[m] != outside:
                _add(links, net.target[m] * LINK_ROWS + ENTERED, flow)
            left, queue = left + flow, queue + (ready - flow)
        store(ring, slots[i, 1], left)
        store(links, row + HELD, load(links, row + HELD) - left)
        _add(links, row + LEFT_SUM, left)
        _add(links, row + QUEUE_SUM, queue)
        _add(links, row + STOP_SUM, least(queue, load(links, row + ARRIVING)))


@inlined
def _enter(net: Any, inflow: Any, links: Any, outside: Any, ring: Any, slots: Any) -> None:
    """Vehicles from outside take the supply that is left, and each link's history moves on a step."""
    zero = splat(0.0)
    for o in range(np.uint64(len(net.origin))):
        i, at = net.origin[o], np.int64(o) * 2
        row = np.int64(i) * LINK_ROWS
        entered = load(links, row + ENTERED)
        waiting = load(outside, at) + splat(inflow[o])
        admitted = least(waiting, most(zero, least(load(links, row + ROOM), splat(net.capacity[i])) - entered))
        store(links, row + ENTERED, entered + admitted)
        store(outside, at, waiting - admitted)
        _add(outside, at + 1, waiting - admitted)
    for i in range(np.uint64(len(net.capacity))):
        row = np.int64(i) * LINK_ROWS
        entered = load(links, row + ENTERED)
        held = load(links, row + HELD) + entered
        store(ring, slots[i, 0], entered)
        store(links, row + ENTERED, zero)
        store(links, row + ROOM, load(links, row + ROOM) - entered)
        store(links, row + HELD, held)
        _add(links, row + HELD_SUM, held)
        for side in range(2):
            following = slots[i, side] + 1
            slots[i, side] = net.ring[i, side] if following == net.ring[i, side + 1] else following


@inlined
def _flush(net: Any, links: Any, moves: Any, outside: Any, totals: Any, service: Any) -> None:
    zero, count = splat(0.0), len(net.capacity)
    for i in range(count):
        for total in range(STOPS + 1):
            store(totals, total * count + i, load(links, i * LINK_ROWS + LEFT_SUM + total))
            store(links, i * LINK_ROWS + LEFT_SUM + total, zero)
        store(totals, PRESENT * count + i, load(links, i * LINK_ROWS + HELD))
    for o in range(len(net.origin)):
        store(totals, OUTSIDE * count + np.int64(net.origin[o]), load(outside, 2 * o + 1))
        store(outside, 2 * o + 1, zero)
    for m in range(len(net.target)):
        store(service, m, load(moves, m * MOVEMENT_ROWS + SERVICE_SUM))
        store(moves, m * MOVEMENT_ROWS + SERVICE_SUM, zero)


@compiled_kernel
def advance(
    net: Any, gates: Any, state: Any, starts: Any, cursor: Any, steps: int, interval: int, totals: Any, service: Any
) -> None:
    """Run `steps` steps from `state`, and write the totals of every `interval` steps.

    `cursor` has a row for each signal and plan: the step of its next change, its place in `starts`
    (the steps at which its phases begin), and its next frame in `gates`.
    """
    links, moves, ring, outside = state.links, state.moves, state.ring, state.outside
    slots = net.ring[:, :2].copy()
    change = -NEVER
    for k in range(steps):
        if change <= k:
            change = _switch(k, gates, starts, cursor, moves, state.saturation, state.gap)
        period = min(int((k + 0.5) / net.period_steps), len(net.shares) - 1)
        shares = net.shares[period]
        _ask(net, shares, links, moves, ring, slots)
        _grant(net, links, ring, slots)
        _move(net, shares, links, moves, ring, slots)
        _enter(net, net.inflow[period], links, outside, ring, slots)
        if (k + 1) % interval == 0 or k + 1 == steps:
            _flush(net, links, moves, outside, totals[k // interval], service[k // interval])
