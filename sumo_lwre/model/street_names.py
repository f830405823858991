"""Find the streets of a map in what people write, which has other abbreviations and often leaves words out."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

Words = tuple[str, ...]

_TYPES = {
    "st": "street saint sankt", "ave": "avenue av avenida avda", "rd": "road", "ln": "lane", "dr": "drive drv doctor",
    "blvd": "boulevard bl bd blv boul", "pkwy": "parkway pky pkw pwy", "hwy": "highway", "ct": "court",
    "pl": "place platz", "ter": "terrace terr tce", "way": "wy", "cir": "circle", "sq": "square", "rte": "route rt",
    "expy": "expressway expwy", "fwy": "freeway", "tpke": "turnpike tpk", "trl": "trail tr", "cres": "crescent",
    "cl": "close", "gdns": "gardens", "gr": "grove", "pde": "parade", "aly": "alley", "byp": "bypass",
    "xing": "crossing", "plz": "plaza", "conn": "connector", "ext": "extension", "row": "", "str": "strasse",
}  # fmt: skip
_SIDES = {
    "n": "north", "s": "south", "e": "east", "w": "west",
    "ne": "northeast", "nw": "northwest", "se": "southeast", "sw": "southwest",
}  # fmt: skip
_OTHERS = {
    "mt": "mount", "mtn": "mountain", "ft": "fort", "jr": "junior", "ctr": "center centre", "univ": "university",
    "hts": "heights", "pk": "park", "pt": "point", "spgs": "springs", "crk": "creek", "stn": "station", "gt": "great",
    "1st": "first", "2nd": "second", "3rd": "third", "4th": "fourth", "5th": "fifth", "6th": "sixth",
    "7th": "seventh", "8th": "eighth", "9th": "ninth", "10th": "tenth", "11th": "eleventh", "12th": "twelfth",
}  # fmt: skip
_SHORT = {word: short for short, words in (_TYPES | _SIDES | _OTHERS).items() for word in words.split()}
_BREAK = "|"
_BETWEEN_STREETS = re.compile(r"[&@/,;:()+|]|\s-\s|\b(?:and|at|und)\b")
_OTHER_STREET = frozenset({"old", "new", "upper", "lower", "little", "gt"})  # Old Mill Lane is not Mill Lane


class StreetName(NamedTuple):
    """West Park Avenue Northeast has the `core` "park", the `kind` "ave", and the `sides` "w" and "ne"."""

    core: Words
    kind: str
    sides: frozenset[str]


class Mention(NamedTuple):
    """The `street` stands at these `positions` among a text's words. The `score` rises with each part that agrees."""

    score: int
    street: str
    positions: range


@lru_cache(maxsize=4096)
def words_of(text: str) -> Words:
    """Return the words in one spelling: abbreviated, in lower case and without accents."""
    text = "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
    text = re.sub(r"['\u2019]", "", text.replace("_", " "))
    text = re.sub(r"(?<=\w)(str|strasse|platz)\b", r" \1", text)
    text = re.sub(r"\b([ns])\.? ?([ew])\b", r"\1\2", text)
    text = re.sub(r"\b(north|south)[ -](east|west)\b", r"\1\2", text)
    text = re.sub(r"\bm\.? ?l\.? ?k\b", "martin luther king", text)
    found = re.findall(r"\w+|\|", _BETWEEN_STREETS.sub(_BREAK, text))
    # An umlaut may be typed with an e, and its dots are gone by now.
    words = [_SHORT.get(word) or re.sub("(?<=[aou])e", "", word) for word in found]
    following = [*words[1:], ""]
    return tuple(_ordinal(word) if after in _TYPES else word for word, after in zip(words, following, strict=False))


def _ordinal(word: str) -> str:
    """Turn the number of "21 St" into "21st", and leave any other word as it is."""
    if not word.isdigit():
        return word
    return word + ("th" if word[-2:-1] == "1" else {"1": "st", "2": "nd", "3": "rd"}.get(word[-1], "th"))


@lru_cache(maxsize=4096)
def parts_of(street: str) -> StreetName:
    """Split a name. A word that is all that names the street, as in North Avenue, is its core."""
    words, sides, kind = list(words_of(street)), set(), ""
    if len(words) > 1 and words[-1] in _SIDES and words[:-1] != ["ave"]:
        sides.add(words.pop())
    if len(words) > 1 and words[-1] in _TYPES:
        kind = words.pop()
    if len(words) > 1 and words[0] in _SIDES:
        sides.add(words.pop(0))
    if len(words) > 1 and words[-1] == "jr":
        words.pop()
    return StreetName(tuple(words), kind, frozenset(sides))


def same_street(first: str, second: str) -> bool:
    """Tell whether two names differ at most in their side of town, as North and South Main Street do."""
    return bool(first and second) and parts_of(first)[:2] == parts_of(second)[:2]


def streets_named(text: str, streets: Iterable[str]) -> dict[str, int]:
    """Return those of the `streets` that the text names, each with a score. No word serves two of them."""
    words, streets = words_of(text), sorted(streets)
    first_words = {word for street in streets for word in parts_of(street).core[:1]}
    mentions = [mention for street in streets for mention in _mentions(words, street, first_words)]
    found: dict[str, int] = {}
    taken: set[int] = set()
    for score, street, positions in sorted(mentions, key=lambda mention: (-mention.score, -len(mention.positions))):
        if taken.isdisjoint(positions) and not any(same_street(street, other) for other in found):
            found[street] = score
            taken.update(positions)
    return found


def junction_score(text: str, streets: Iterable[str]) -> int:
    """Score how well the text names the junction of these streets. It is 0 unless it names two of them."""
    named = streets_named(text, streets)
    return sum(named.values()) if len(named) > 1 else 0


def _mentions(words: Words, street: str, first_words: set[str]) -> Iterable[Mention]:
    """Yield each place where the street's core stands, unless the words around it make it another street."""
    name = parts_of(street)
    for start in range(len(words) if name.core else 0):
        end = start + len(name.core)
        if words[start:end] != name.core:
            continue
        before = words[start - 1] if start else ""
        after = [word for word in words[end : end + 4] if word != "jr"] + [""] * 3
        kind = after.pop(0) if after[0] in _TYPES else ""
        sides = {word for word in (before, after[0]) if word in _SIDES}
        # In "Park Hill Road", Park is only the beginning of a longer name.
        goes_on = not kind and after[1] in _TYPES and after[0] not in {_BREAK, *first_words, *_SIDES}
        needs_kind = name.core[0] in _SIDES and len(name.core) == 1
        if goes_on or before in _OTHER_STREET or (needs_kind and kind != name.kind):
            continue
        if (kind and name.kind and kind != name.kind) or (sides and name.sides and sides.isdisjoint(name.sides)):
            continue
        score = 2 * len(name.core) + 2 * (kind == name.kind) + len(sides & name.sides) + (sides == name.sides)
        yield Mention(score, street, range(start, end))
