"""The links inside a junction that is split between two signals, as where a road crosses a dual carriageway.

When both directions of such a median are full, turning vehicles wait in each other's way and lock the junction
for good. The model has no junction interiors and cannot see that, so the search charges for queues there.
"""

from __future__ import annotations

from sumo_lwre.model.network import EXIT, UNSIGNALLED, Network

LONGEST = 30.0  # metres, or four cars


def medians(network: Network) -> list[int]:
    """The short links from one signal to another, where a short link also leads back."""
    ahead = {m.source: m.signal for m in network.movements if m.signal != UNSIGNALLED}
    spans = {
        m.target: (m.signal, ahead[m.target])
        for m in network.movements
        if m.target != EXIT
        and m.signal not in (UNSIGNALLED, ahead.get(m.target, m.signal))
        and network.links[m.target].length < LONGEST
    }
    pairs = set(spans.values())
    return sorted(link for link, (start, end) in spans.items() if (end, start) in pairs)
