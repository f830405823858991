"""What `build` knows of a scenario beyond SUMO's files. It stands in a comment at the top of the configuration."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Literal

from pydantic import Field, ValidationError

from sumo_lwre.model.errors import InputError
from sumo_lwre.model.stored import Stored

_HEAD_BYTES = 4 * 1024**2
_MARK = "Read by sumo-lwre: "


class Provenance(Stored):
    """`doubts` are sentences on what was guessed.

    The route files `made` stand for the files of `counts`, as read with these `dates`, `read_as` and `match`. The
    verbs read the counts themselves, so that they know what the demand should meet. Files are beside the configuration.
    """

    format_version: Literal[1] = 1
    doubts: tuple[str, ...] = ()
    counts: tuple[str, ...] = ()
    dates: tuple[str, ...] = ()
    read_as: tuple[str, ...] = ()
    match: dict[str, str] = Field(default_factory=dict)
    made: tuple[str, ...] = ()

    @property
    def comment(self) -> str:
        """The text for the comment, in which XML allows no two hyphens."""
        return _MARK + self.model_dump_json().replace("--", r"-\u002d")


def read_provenance(config: Path) -> Provenance | None:
    """Return what a configuration tells of its making, or None if `build` did not write it."""
    with config.open("rb") as stream:
        found = re.search(rb"<!--\s*%b(.*?)-->" % _MARK.encode(), stream.read(_HEAD_BYTES), re.DOTALL)
    try:
        return Provenance.model_validate_json(found[1]) if found else None
    except ValidationError:
        raise InputError(
            f"{config.name}: the comment that `build` left in it was changed, or is from a later release; build again"
        ) from None
