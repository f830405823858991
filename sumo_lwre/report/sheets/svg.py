"""Small drawings as inline SVG, which stays sharp in print and costs little for each signal."""

from __future__ import annotations

import xml.etree.ElementTree as ET
from collections.abc import Iterable

from markupsafe import Markup

from sumo_lwre.model.compass import Point
from sumo_lwre.report.style import label

LETTER = 0.6  # of the font's size: a generous width for one


class Drawing:
    """In pixels, with y downward. The style sheet gives each class of shape its look."""

    def __init__(self, width: float, height: float, description: str, kind: str) -> None:
        box = {"viewBox": f"0 0 {width:.0f} {height:.0f}", "class": kind, "role": "img"}
        self._root = ET.Element("svg", box | {"aria-label": label(description, 200)})

    def add(self, tag: str, look: str, parent: ET.Element | None = None, **attributes: float | str) -> ET.Element:
        values = {name: value if isinstance(value, str) else f"{value:.1f}" for name, value in attributes.items()}
        return ET.SubElement(self._root if parent is None else parent, tag, {"class": look, **values})

    def lines(self, look: str, lines: Iterable[Iterable[Point]]) -> None:
        self.add("path", look, d="".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in line) for line in lines))

    def text(self, look: str, x: float, y: float, text: str, parent: ET.Element | None = None) -> None:
        self.add("text", look, parent, x=x, y=y).text = label(text, 200)

    def markup(self) -> Markup:
        return Markup(ET.tostring(self._root, encoding="unicode"))
