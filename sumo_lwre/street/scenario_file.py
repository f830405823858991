"""The text of the scenario.sumocfg that `build` writes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from lxml import etree

from sumo_lwre.inputs.values import seconds_text
from sumo_lwre.inputs.warm_up import Window

CONFIG_NAME = "scenario.sumocfg"


def config_text(
    net: str,
    *,
    routes: Sequence[str | Path] = (),
    additional: Sequence[str | Path] = (),
    window: Window | None = None,
    options: Mapping[str, str] | None = None,
    comments: Iterable[str] = (),
) -> str:
    """Return a configuration for these files, which are named from its folder. SUMO begins with the warm-up."""
    values = {"net-file": _listed([net]), "route-files": _listed(routes), "additional-files": _listed(additional)}
    if window:
        values["begin"] = seconds_text(window.start)
        values["end"] = "" if window.end is None else seconds_text(window.end)
    root = etree.Element("configuration")
    for name, value in {**values, **(options or {})}.items():
        if value:
            etree.SubElement(root, name, value=value)
    etree.indent(root, space="    ")
    marks = [window.mark] if window and window.warm_up else []
    # XML allows no two hyphens in a comment.
    head = [f"<!-- {re.sub('-(?=-)', '- ', comment)} -->" for comment in (*marks, *comments)]
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', *head, etree.tostring(root, encoding="unicode"), ""])


def _listed(paths: Iterable[str | Path]) -> str:
    """Join the paths, with the characters escaped that SUMO would split at or expand."""
    return ",".join(re.sub("[%,$]", lambda found: f"%{ord(found[0]):02X}", str(path)) for path in paths)
