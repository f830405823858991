"""The sentences by which a built scenario doubts what nobody has confirmed."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence

from sumo_lwre.street.description import Guess, Street
from sumo_lwre.street.workbook.corrections import WORKBOOK_NAME
from sumo_lwre.street.workbook.naming import Naming

MOST_NAMED = 4
_REMEDY = f"Correct or confirm the yellow rows of {WORKBOOK_NAME}, and build again"


def guess_doubts(
    street: Street, naming: Naming, matches: Mapping[str, str], recognised: Collection[str]
) -> Iterator[str]:
    """Yield a sentence for each kind of guess. The timings that are `recognised` as netconvert's have their own."""
    signals = naming.signals.values()
    lanes = [
        f"{road.name} {code} at {signal.name}".strip()
        for signal in signals
        for code, road in signal.approaches.items()
        if Guess("lanes", road.id) in street.guesses
    ]
    timings = [s.name for s in signals if Guess("timing", s.id) in street.guesses and s.id not in recognised]
    if lanes:
        yield f"the lanes are guessed for {_listed(lanes)}. {_REMEDY}"
    if timings:
        yield f"the timing is guessed at {_listed(timings)}. {_REMEDY}"
    if matches:
        yield f"it is guessed where these counts belong: {_listed(list(matches))}. {_REMEDY}"


def _listed(names: Sequence[str]) -> str:
    more = len(names) - MOST_NAMED
    return "; ".join(names[:MOST_NAMED]) + (f"; and {more} more" if more > 0 else "")
