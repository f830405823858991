"""Small helpers for reading and writing SUMO's XML."""

from __future__ import annotations

from collections.abc import Mapping

from lxml import etree


def seconds_text(seconds: float) -> str:
    """Write a time at SUMO's resolution of a millisecond, without needless digits."""
    return f"{round(seconds, 3) + 0.0:.3f}".rstrip("0").rstrip(".")


def is_true(text: str) -> bool:
    return text.strip().lower() in ("true", "t", "yes", "on", "1", "x")


def set_parameters(program: etree._Element, values: Mapping[str, str | None]) -> None:
    """Set the `param` elements of a program. A value of None removes the parameter."""
    for key, value in values.items():
        for old in [param for param in program.findall("param") if param.get("key") == key]:
            program.remove(old)
        if value is not None:
            etree.SubElement(program, "param", key=key, value=value)
