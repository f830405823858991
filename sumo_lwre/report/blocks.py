"""What a section of the report is made of."""

from __future__ import annotations

from dataclasses import dataclass, field

from markupsafe import Markup

from sumo_lwre.report.sheets.tables import DataTable
from sumo_lwre.report.wording import Remark, Table


@dataclass(frozen=True)
class Picture:
    """A PNG, or inline SVG."""

    image: bytes | Markup = field(repr=False)
    caption: str


Block = str | Remark | Table | DataTable | Picture


@dataclass(frozen=True)
class Section:
    """A string is a paragraph, and a remark a call-out. `files` hold the section's numbers."""

    key: str
    title: str
    blocks: list[Block]
    files: tuple[str, ...] = ()
