"""Tell, while SUMO runs, when the last of the window's vehicles and persons has arrived."""

from __future__ import annotations

import html
import re
from pathlib import Path
from xml.etree.ElementTree import Element

from sumo_lwre.microsim.command import run_file
from sumo_lwre.microsim.snapshot import has_entered, travellers
from sumo_lwre.microsim.timeline import PRECISION, Timeline

_ARRIVED = re.compile(r'<(?P<tag>tripinfo|personinfo) id="(?P<id>[^"]*)"(?:[^\n]*? arrival="(?P<time>[\d.]+)")?')
_TRAVELLER = {"tripinfo": "vehicle", "personinfo": "person"}


class Arrivals:
    """Reads the trips that SUMO has written so far, and strikes off those that were still awaited."""

    def __init__(self, folder: Path, timeline: Timeline) -> None:
        assert timeline.end is not None
        self._folder, self._timeline, self._end = folder, timeline, timeline.end
        self._awaited: set[tuple[str, str]] | None = None
        self._arrived: dict[tuple[str, str], float] = {}
        self._last_arrival = timeline.end  # a vehicle that arrives in that very step is in no later state
        self._now = timeline.start
        self._bytes_read = 0

    def complete(self, logged: float) -> bool:
        """Say whether SUMO has written all that will be read.

        Its log, which has reached the time `logged`, comes in large blocks. The arrivals tell the time sooner.
        """
        for row in _ARRIVED.finditer(self._new_lines()):
            time = float(row["time"] or 0)
            self._arrived[_TRAVELLER[row["tag"]], html.unescape(row["id"])] = time
            self._now = max(self._now, time)
        now = max(self._now, logged)
        if now <= self._end + self._timeline.step:
            return False
        if self._awaited is None:
            on_the_way = travellers(run_file(self._folder, "next-state"))
            self._awaited = {(row.tag, row.attrib["id"]) for row in on_the_way if self._is_due(row)}
        for traveller in [traveller for traveller in self._awaited if traveller in self._arrived]:
            self._awaited.remove(traveller)
            self._last_arrival = max(self._last_arrival, self._arrived[traveller])
        return not self._awaited and now > self._timeline.closing(self._last_arrival)

    def _is_due(self, traveller: Element) -> bool:
        depart = traveller.get("depart", "")
        if not depart[:1].isdigit():  # a car that waits for its driver, or a person who starts in a vehicle
            return traveller.tag == "person" or has_entered(traveller)
        return self._timeline.begin - PRECISION <= float(depart) < self._end - PRECISION

    def _new_lines(self) -> str:
        path = run_file(self._folder, "trips")
        if not path.exists():
            return ""
        with path.open("rb") as stream:
            stream.seek(self._bytes_read)
            written = stream.read()
        whole_lines = written[: written.rfind(b"\n") + 1]
        self._bytes_read += len(whole_lines)
        return whole_lines.decode(errors="replace")
