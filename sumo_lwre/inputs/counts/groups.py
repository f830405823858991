"""Which columns stand under each heading of a header's upper row."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, product

from sumo_lwre.inputs.counts.labels import Label

Groups = dict[int, list[int]]
"""By the column of a heading, the columns that it heads."""

_ORDERS = ("LTRU", "ULTR", "RTLU", "URTL")
_MOST_TRIED = 5000


def headed_columns(columns: Mapping[int, Label], heads: Mapping[int, str], ends: Mapping[int, int]) -> Groups | None:
    """Return the likeliest grouping in which no heading has the same label twice below it, or None if that is open.

    `heads` are the headings' texts by column, and `ends` the last columns of those that are merged cells.
    """
    return next((groups for groups in _groupings(columns, heads, ends) if _has_no_twins(columns, groups)), None)


def _is_counted(own: Label) -> bool:
    return bool(own.turn or own.exit or own.kind) and not (own.other or own.total)


def _counted(columns: Mapping[int, Label], group: Sequence[int]) -> list[Label]:
    return [columns[c] for c in group if _is_counted(columns[c])]


def _has_no_twins(columns: Mapping[int, Label], groups: Groups) -> bool:
    return all(len(set(own)) == len(own) for own in (_counted(columns, group) for group in groups.values()))


def _groupings(columns: Mapping[int, Label], heads: Mapping[int, str], ends: Mapping[int, int]) -> Iterator[Groups]:
    counted = [c for c, own in columns.items() if _is_counted(own)]
    merged = {head: [c for c in columns if head <= c <= ends.get(head, head)] for head in heads}
    if set(counted) <= {c for group in merged.values() for c in group} and ends:
        yield merged
    # A heading may be repeated over each of its columns.
    starts = [c for c in heads if heads.get(c - 1) != heads[c]]
    from_left = _between(columns, starts, starts)
    is_aligned = all(columns[c].approach for c in counted if c < starts[0]) and all(from_left.values())
    if is_aligned and _is_orderly(columns, from_left):
        yield from_left
    # Else each heading stands somewhere over its group, and the order of the turns tells where a group ends.
    choices = [range(before + 1, head + 1) for before, head in pairwise(starts)]
    if math.prod(map(len, choices)) <= _MOST_TRIED:
        tried = (_between(columns, starts, (0, *firsts)) for firsts in product(*choices))
        fitting = [groups for groups in tried if _is_orderly(columns, groups) and _has_no_twins(columns, groups)]
        for own in (fitting, list(filter(_is_centred, fitting))):
            if len({tuple(len(_counted(columns, group)) for group in groups.values()) for groups in own}) == 1:
                yield own[-1]
    if is_aligned:
        yield from_left
    # Text that was typed with tabs only lists the headings. Then the groups must end in totals, or all be alike.
    for at_totals in (True, False):
        parts = _split(columns, at_totals=at_totals)
        if len(parts) == len(starts) and (at_totals or len({tuple(_counted(columns, own)) for own in parts}) == 1):
            yield dict(zip(starts, parts, strict=True))


def _between(columns: Mapping[int, Label], heads: Sequence[int], firsts: Sequence[int]) -> Groups:
    """Give each heading the columns from its first up to the next heading's first."""
    spans = zip(heads, firsts, [*firsts[1:], math.inf], strict=True)
    return {head: [c for c in columns if first <= c < end] for head, first, end in spans}


def _is_centred(groups: Groups) -> bool:
    return all(abs(2 * head - group[0] - group[-1]) <= 1 for head, group in groups.items() if group)


def _is_orderly(columns: Mapping[int, Label], groups: Groups) -> bool:
    """Tell whether all groups have their turns in the same usual order, and none after a total."""
    orders = set(_ORDERS)
    for group in groups.values():
        turns = list(dict.fromkeys(own.turn for own in _counted(columns, group) if len(own.turn) == 1))
        orders = {order for order in orders if turns == sorted(turns, key=order.index)}
        totals = [c for c in group if columns[c].total and not (columns[c].turn or columns[c].kind)]
        last = max((c for c in group if _is_counted(columns[c])), default=-1)
        first = min((c for c in group if _is_counted(columns[c])), default=math.inf)
        if any(first < c < last for c in totals):
            return False
    return bool(orders)


def _split(columns: Mapping[int, Label], *, at_totals: bool) -> list[list[int]]:
    """End a group with its total, or else where a label comes again."""
    groups: list[list[int]] = [[]]
    for c, own in columns.items():
        before = [columns[other] for other in groups[-1]]
        has_total = any(other.total and not other.turn for other in before)
        if _is_counted(own) and (has_total if at_totals else own in before):
            groups.append([])
        groups[-1].append(c)
    return groups
