"""Match an id whose accents were composed another way, as editors and file systems do."""

from __future__ import annotations

import unicodedata
from collections.abc import Container


def as_spelt(name: str, known: Container[str]) -> str:
    """The spelling of `name` that is known, or `name` itself if none is."""
    spellings = (name, unicodedata.normalize("NFC", name), unicodedata.normalize("NFD", name))
    return next((spelling for spelling in spellings if spelling in known), name)
