"""The terminal: results on stdout, everything else on stderr. Users' text is never read as markup."""

from __future__ import annotations

import json
import math
import sys
import time
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from rich import box
from rich.console import Console
from rich.progress import Progress as LiveLine
from rich.progress import SpinnerColumn, TextColumn, TimeElapsedColumn
from rich.table import Column, Table
from rich.text import Text

from sumo_lwre.runtime.progress import Progress

_KEPT = {"note:": "cyan", "warning:": "yellow"}
_UNBOUNDED_WIDTH = 10_000


def plain(value: object) -> str:
    """The text with control and direction characters spelt out, so that it cannot steer the terminal."""
    return "".join(
        ascii(c)[1:-1] if c != "\n" and unicodedata.category(c) in ("Cc", "Cf", "Cs", "Zl", "Zp") else c
        for c in str(value)
    )


def say(text: object = "", *, style: str = "") -> None:
    """A line of the result. It is never wrapped, so that commands and paths can be copied."""
    Console().print(Text(plain(text), style), soft_wrap=True)


def warn(text: object, *, style: str = "yellow") -> None:
    """A line on stderr."""
    Console(stderr=True).print(Text(plain(text), style), soft_wrap=True)


def print_table(
    header: Sequence[str], rows: Iterable[Sequence[object]], *, title: str = "", text_columns: Sequence[int] = (0,)
) -> None:
    """A table of formatted cells. The `text_columns` are set left, the others right. No cell is cut short."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for c, name in enumerate(header):
        table.add_column(Text(plain(name)), justify="left" if c in text_columns else "right", overflow="fold")
    for row in rows:
        table.add_row(*(Text(plain(cell).replace("\n", r"\n")) for cell in row))
    if title:
        say(title, style="bold")
    Console(width=None if sys.stdout.isatty() else _UNBOUNDED_WIDTH).print(table)


def print_doubts(doubts: Sequence[str]) -> None:
    """Open a result with the reasons why its model may not be the street, if there are any."""
    from sumo_lwre.model.doubts import IN_DOUBT  # it would bring numpy into `--help`

    if doubts:
        say(IN_DOUBT, style="bold yellow")
        for doubt in doubts:
            say(f"  - {doubt}", style="yellow")
        say()


def print_files(files: Iterable[Path]) -> None:
    say("Files written:")
    for path in files:
        say(f"  {path}")


def print_json(summary: Mapping[str, object]) -> None:
    """Strict JSON: a number that is not finite becomes null."""
    sys.stdout.write(json.dumps(_finite(summary), indent=2) + "\n")


def _finite(value: object) -> object:
    if isinstance(value, Mapping):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


@contextmanager
def show_progress() -> Iterator[Progress]:
    """On a terminal, one live line, above which notes and warnings stay. Elsewhere, a line for each message."""
    console, started = Console(stderr=True), time.monotonic()
    live = LiveLine(
        SpinnerColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.description}", markup=False, table_column=Column(overflow="fold")),
        console=console,
        transient=True,
        redirect_stdout=False,
        refresh_per_second=4,
    )
    task = live.add_task("Starting")

    def report(message: str) -> None:
        text = plain(message)
        style = next((style for start, style in _KEPT.items() if text.lower().startswith(start)), None)
        if style:
            console.print(Text(text, style), soft_wrap=True)
        elif console.is_interactive:
            live.update(task, description=text)
        else:
            console.print(Text(f"[{time.monotonic() - started:4.0f} s] {text}"), soft_wrap=True)

    if console.is_interactive:
        with live:
            yield report
    else:
        yield report
