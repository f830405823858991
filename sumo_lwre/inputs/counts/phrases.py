"""Tell labels, such as `PM peak` or `Trucks`, from names and from free text, which changes no reading."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from sumo_lwre.inputs.counts.dates import split_date
from sumo_lwre.inputs.counts.labels import CLASSES, Label, approach_in, label, plain, street_in

_REMARK = re.compile(
    r"\W*(weather|notes?|comments?|remarks?|conditions?|incidents?|observ\w+|print\w*|export\w*|generated|prepared"
    r"|created|checked|(counted|surveyed) by|not counted|report date|page \d)\b",
    re.IGNORECASE,
)
_PLACE_KEY = r"(intersection|junction|location|signal|site|node|int|study)( ?(id|name|no|number|code))?"
_KEY = re.compile(
    rf"{_PLACE_KEY}|((count|start|end|survey|study) )?(date|time)|day|(project|job|file|page|station)( \w+)?"
    r"|city|county|client|weather|year|latitude|longitude|interval( length)?"
)
_TIME = (
    r"\d{1,2}[:.]\d\d(?::\d\d)?(?: ?[ap]\.?m\b\.?)?|\b(?:\d\d? ?(?:-|to) ?)?\d\d? ?[ap]\.?m\b\.?|\b\d{4} ?- ?\d{4}\b"
)
_LENGTH = r"\b\d+[ -]?(?:min(?:ute)?s?|h(?:ou)?rs?|h)\b"
PERIODS = {"am": "a", "morning": "a", "pm": "p", "afternoon": "p", "evening": "p"}
PERIODS |= dict.fromkeys(("midday", "mid", "md", "noon", "night", "off", "inter", "lunch"), "")
COMMON_WORD = re.compile(
    rf"{'|'.join(PERIODS)}|(sheet|table|tab|page)\d*|peaks?|hours?|hr|hourly|periods?|intervals?|counts?|counted|data"
    r"|turn(ing|s)?|movements?|tmcs?|veh(icles?)?|volumes?|traffic|date|day|weekday|start|end|time|totals?|all|from|to"
    r"|of|for|the|in|by|per|h|vph|continued|analysis|begins|at|entire|summary|survey|study|report|results?|raw|full"
    r"|flows?|(flow)?rates?|diagram|chart|graph|rolling|moving|ending|beginning|starting|are|values|units?|detail(s|ed)?"
    r"|manual|classified|breakdown|class|intersection|quarter|half|combined|motor|with|and|pcus?"
    r"|existing|observed|base|typical|weekend|groups|printed|readings"
)
_ON_FOOT = re.compile(r"cross(ings?)?|walks?|on|legs?|not|assigned")
TWO_STREETS = re.compile(r"[&@]|[^\W\d]{2} ?/ ?\w*[^\W\d]{2}|\b[A-Z0-9]\S* (?:and|at|AND|AT) [A-Z0-9](?!\d?[:.]\d)")
_EVENT = re.compile(
    r"\b(during|until|after|before|was|were|not|only|except|(in|ex)clud\w+|closed|closure|blocked|crash|accident"
    r"|collision|incident|road ?works|detour|queue[ds]?|expected)\b",
    re.IGNORECASE,
)
_WEATHER = re.compile(r"\b(rain\w{0,3}|snow|fog|wet|dry|sunny|cloudy|clear|fine|overcast|showers|icy)\b", re.IGNORECASE)
_PUNCTUATION = re.compile(r"[,;()\[\]]|(?<![\dMm]) [-\u2013] |[-\u2013] (?!\d)|(?<!\d):|:(?!\d)")
_WITH_VEHICLES = re.compile(r"veh\w* ?(and\b|[&+/] ?(?!h|\d))|(\band|[&+/]) ?veh", re.IGNORECASE)
KEYED_PLACE = re.compile(rf"\W*{_PLACE_KEY}\b\W*\w", re.IGNORECASE)


def joined(cells: Iterable[str]) -> str:
    """Return a row as one line of text, in which bars divide the cells. A key stays with its value."""
    filled = [" ".join(cell.split()) for cell in cells if cell]
    keyed = (f"{cell.rstrip(':')}:" if is_key(cell) else f"{cell} |" for cell in filled[:-1])
    return " ".join([*keyed, *filled[-1:]])


def is_key(cell: str) -> bool:
    """Tell whether the cell names a fact about the survey, whose value stands beside it."""
    return cell.endswith(":") or bool(_KEY.fullmatch(plain(cell)))


def is_remark(text: str) -> bool:
    return bool(_REMARK.match(text))


def without_dates(text: str) -> str:
    while (parts := split_date(text))[0]:
        text = parts[1]
    return text


def words_in(text: str) -> list[str]:
    """Return the words of a text, without its dates, times and lengths of time."""
    text = re.sub(
        rf"{_TIME}|{_LENGTH}|\b(sheet|table|tab|page) ?\d+( of \d+)?|\d+ of \d+", " ", text, flags=re.IGNORECASE
    )
    text = plain(re.sub(r"\b([ap])\.m\b", r"\1m", without_dates(text), flags=re.IGNORECASE))
    return re.sub(r"\b20\d\d (?=[ap]m\b|existing)", "", text).split()


def is_label(text: str) -> bool:
    """Tell whether a text has only words that any count sheet may have."""
    return all(COMMON_WORD.fullmatch(word) for word in words_in(text))


def phrases_in(texts: Iterable[str]) -> Iterator[str]:
    """Yield the parts of the texts, as their cells and punctuation divide them. A cell with free text has none."""
    for text in (text for text in texts if not is_remark(text)):
        cells = [cell for cell in text.split(" | ") if not is_remark(cell)]
        parts = [[phrase.strip() for phrase in _PUNCTUATION.split(cell) if phrase.strip()] for cell in cells]
        names = {phrase for own in parts for phrase in own if not _is_known(phrase)}
        prose = set(filter(_is_prose, names))
        for phrase in (phrase for own in parts if prose.isdisjoint(own) for phrase in own):
            # A name may run on into its period, as in "Oak St & Elm St PM" or "Riverton Study PM Peak".
            period = re.search(r"\S ([AP]M\b(?<!\d [AP]M).*)", phrase) if not is_label(phrase) else None
            if period and (TWO_STREETS.search(phrase) or len(period[1].split()) > 1):
                yield period[1]
            elif not (names and phrase[0].islower()) and not (prose and " " not in phrase):
                yield phrase


def _is_known(phrase: str) -> bool:
    """Tell whether a phrase is a label, a key, or names a junction, a class or an approach."""
    is_junction = (KEYED_PLACE.match(phrase) or TWO_STREETS.search(phrase)) and not is_sentence(phrase)
    return bool(is_label(phrase) or is_key(phrase) or is_junction or subject_of(phrase) is not None)


def _is_prose(phrase: str) -> bool:
    """Tell whether a phrase of unknown words is written as a remark is, and not as a name."""
    small = [word for word in phrase.split()[1:] if word.isalpha() and word.islower()]
    return bool(_EVENT.search(phrase) or _WEATHER.search(phrase)) or not all(map(COMMON_WORD.fullmatch, small))


def is_sentence(text: str) -> bool:
    """Tell whether a text tells of an event, or only the first of its words has a capital, as in `Wet roads & fog`."""
    first, *others = text.split() or [""]
    words = [word for word in others if word.isalpha()]
    is_lower = first.istitle() and not first.endswith(":") and len(words) > 1 and all(map(str.islower, words))
    return is_lower or bool(_EVENT.search(text) and not (KEYED_PLACE.match(text) and ":" in text))


def subject_of(phrase: str) -> Label | None:
    words = words_in(phrase)
    telling = [word for word in words if not COMMON_WORD.fullmatch(word)]
    if not telling:
        return Label() if {"vehicles", "vehicle", "combined"} & set(words) else None
    labels = [label(word) for word in telling]
    has_motors = any(own and CLASSES.get(own.kind, "bicycle") != "bicycle" for own in labels)
    if all(labels) and (_WITH_VEHICLES.search(phrase) or (has_motors and any(own and own.other for own in labels))):
        return Label()  # as in "Vehicle and Pedestrian Count"
    own = label(" ".join(telling)) if len("".join(telling)) > 1 or words[:2] == ["u", "turns"] else None
    if own and own.other:
        return Label(other=own.other) if all(label(word) or _ON_FOOT.fullmatch(word) for word in telling) else None
    if own and own.turn and not (own.total or own.part) and len(own.approach) != 1 and len(words) > 1:
        return own  # as in "Left Turns" over a column for each direction, or "NB Left" over one for each class
    if own and not own.turn and (own.kind or own.approach.endswith("B")):
        return Label(own.approach, kind=own.kind)
    street = street_in(phrase) if approach_in(phrase).endswith("B") else ""
    return Label(approach_in(phrase)) if street.istitle() and not TWO_STREETS.search(street) else None
