"""The exact form of the junction model: every flow equals the least of its limits, so no vehicle is held back."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from sumo_lwre.ltm.gates import openings
from sumo_lwre.milp.builder import Expr, Index, is_constant, total
from sumo_lwre.milp.core import UNUSED_SHARE, Core
from sumo_lwre.model.network import EXIT, UNSIGNALLED, TrafficModel

Slack = tuple[Expr, float]
"""How far a flow is from one of its limits, and the most that this can be: the limit's own big M."""


def forbid_holding(core: Core) -> None:
    """The paper's xi and eta: binaries choose a limit that each flow reaches."""
    for i, leaving in enumerate(core.leaving):
        due = float(core.past.outside[i])
        for k in core.steps:
            due += core.demand[i][k]
            if due and not is_constant(core.outside[i][k]):
                _one_is_zero(
                    core, [(core.outside[i][k], due), *_supply(core, i, k, 0.0)], (*core.link_index[i], "entry", k)
                )
            head = core.head[i][k]
            slacks = [(core.queue[i][k], core.storage[i]), (head.ub - head, head.ub)]
            for m in leaving:
                turns = core.shares[m][k] > UNUSED_SHARE
                if size := core.bay_size[m]:
                    _one_is_zero(core, [(core.bay[m][k], size), *_way_out(core, m, k)], (*core.movement_index[m], k))
                    slacks += [(size - core.bay[m][k], size)] if turns else []
                elif turns:
                    slacks += _way_out(core, m, k)
            _one_is_zero(core, slacks, (*core.link_index[i], k))


def _supply(core: Core, i: int, k: int, yielded: Expr) -> Iterator[Slack]:
    """What link i could still take, once `yielded` vehicles from outside have given way."""
    capacity = core.capacity[i]
    yield capacity - core.inflow[i][k] + yielded, capacity
    if capacity * (k + 1 + core.past.inflow.shape[1]) > core.storage[i]:
        yield core.room[i][k] + yielded, core.storage[i] + capacity


def _way_out(core: Core, m: int, k: int) -> Iterator[Slack]:
    movement, service = core.model.network.movements[m], core.service[m][k]
    if core.has_bays(movement.source) or not is_constant(service) or service < core.saturation[m]:
        yield service - core.flow[m][k], core.saturation[m]
    if core.has_bays(movement.source) and len(core.leaving[movement.source]) > 1:
        yield 1 - core.lane_use(movement.source, k), 1.0
    if movement.target != EXIT:
        yield from _supply(core, movement.target, k, core.admitted[movement.target][k])


def _one_is_zero(core: Core, slacks: list[Slack], at: Index) -> None:
    reached = [core.milp.binary("reached", (*at, n)) for n in range(len(slacks))]
    core.milp.require("reached", total(reached) == 1, at)
    for n, ((slack, most), binary) in enumerate(zip(slacks, reached, strict=True)):
        core.milp.require("no_holding", slack + most * binary <= most, (*at, n))


def is_forward_model(model: TrafficModel) -> bool:
    """Whether the exact form leaves only the forward model's flows.

    That is so unless movements compete, for a lane or for a link's supply. The forward model then shares in
    proportion, which is not linear, and the exact form lets the solver choose.
    """
    network = model.network
    if any(x.bay or x.saturation_flow < network.links[x.source].capacity for x in network.movements):
        return False
    for a, b in combinations(network.movements, 2):
        if a.target == b.target != EXIT:
            if a.signal == UNSIGNALLED or a.signal != b.signal:
                return False
            if (openings(network, a, model.step) * openings(network, b, model.step)).any():
                return False
    return True
