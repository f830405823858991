"""The look that all figures share, and the way out of matplotlib."""

from __future__ import annotations

import io
import unicodedata
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

INK = "#1f2933"
MUTED = "#616e7c"
FAINT = "#d9dee3"
BEFORE = "#8a96a3"
AFTER = "#1763a6"
SIDE_COLOURS = (BEFORE, AFTER)
ACCENT = "#d9730d"
GREEN, YELLOW, RED = "#1a9850", "#f2c200", "#c8312b"
WIDTH = 9.6  # inches

_STYLE: dict[str, Any] = {
    "figure.constrained_layout.use": True,
    "figure.constrained_layout.hspace": 0.06,
    "figure.constrained_layout.wspace": 0.04,
    "font.size": 9.5,
    "text.color": INK,
    # Ids are the user's text: a pair of dollar signs in one is no formula.
    "text.parse_math": False,
    "axes.titlesize": 10,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.labelcolor": INK,
    "axes.edgecolor": MUTED,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-4, 7),
    "grid.color": "#e9ecef",
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "legend.frameon": False,
}


@contextmanager
def house_style() -> Iterator[None]:
    """Figures are made and saved inside this, so the user's own matplotlibrc neither counts nor changes."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        yield


def png(figure: Figure, *, dpi: int = 150) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=dpi, metadata={"Software": None})
    return buffer.getvalue()


def label(text: str, limit: int = 32) -> str:
    """The user's text on one line of at most `limit` characters. Long ids differ at either end, so both stay."""
    plain = "".join("\ufffd" if unicodedata.category(c) in ("Cc", "Cf", "Cs") else c for c in text)
    half = (limit - 1) // 2
    return plain if len(plain) <= limit else f"{plain[:half]}…{plain[-half:]}"


def shared_legend(figure: Figure, *, markerscale: float = 1.0) -> None:
    """The first panel's keys, in one row under the figure."""
    handles, names = figure.axes[0].get_legend_handles_labels()
    figure.legend(handles, names, loc="outside lower center", ncols=len(names), markerscale=markerscale)
