"""What the reader of count sheets is told by the user, and what it has to tell in return."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from sumo_lwre.inputs.counts.answers import Answers
from sumo_lwre.inputs.counts.count import Count
from sumo_lwre.inputs.counts.labels import WALKERS
from sumo_lwre.inputs.faults import Faults


@dataclass
class Ledger:
    """`left_out` has the sum of what was counted but makes no demand, by its kind, such as pedestrians.

    `walkers` has those of the pedestrians whose crossing is known.
    """

    faults: Faults
    answers: Answers = field(default_factory=Answers)
    left_out: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    walkers: dict[tuple[object, ...], Count] = field(default_factory=dict)

    def warn(self, sentence: str) -> None:
        """Give a reason why the demand may not be the street's."""
        self.faults.left_out(sentence)

    def let_walk(self, persons: float) -> float:
        """Take back that so many pedestrians are left out, and return how many still are."""
        self.faults.notes[:] = [note for note in self.faults.notes if not note.endswith(f" {WALKERS} are left out")]
        if (others := self.left_out.pop(WALKERS, 0.0) - persons) >= 0.5:
            self.left_out[WALKERS] = others
        return self.left_out.get(WALKERS, 0.0)


def listed(names: Sequence[str], most: int = 6) -> str:
    """Return the first few of some names of our own, such as cells, and how many more there are."""
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")
