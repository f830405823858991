"""Read the engineer's rules from a TOML file and from the options that say the same."""

from __future__ import annotations

import json
import re
import tomllib
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import islice
from pathlib import Path

from pydantic import ValidationError

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.faults import Faults, closest, quoted, some
from sumo_lwre.inputs.reader import check_file
from sumo_lwre.inputs.signal_ids import signal_id
from sumo_lwre.inputs.vehicle_types import VEHICLE_CLASSES
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.rules import Fairness, Rules, SignalRules
from sumo_lwre.model.scenario import Scenario

LARGEST_FILE = 4 * 1024**2
MOST_KEY_PARTS = 8  # the deepest rule, signal.ID.min_green.PHASE, has four
MOST_MARKS = 100_000  # of = . , [ and {, each of which begins a value or a table
_TEXT_OR_COMMENT = re.compile(
    r'''"""(?:\\.|[^\\])*?(?:"{3,5}|\Z)|\'{3}.*?(?:\'{3,5}|\Z)|"(?:\\[^\n]|[^"\\\n])*+"?|'[^'\n]*+'?|#[^\n]*+''',
    re.DOTALL,
)
_ODD_SPACES = "\u00a0\u2007\u2009\u202f\u3000"
_TEXT_OR_ODD_SPACE = re.compile(f"{_TEXT_OR_COMMENT.pattern}|[{_ODD_SPACES}]", re.DOTALL)
_DEEP_KEY = re.compile(rf"(?:\.[\w \t-]*+){{{MOST_KEY_PARTS}}}")
_KEYS = {*Rules.model_fields, *SignalRules.model_fields, *Fairness.model_fields}
_FORMS = {
    "min_green": "must be seconds above 0, or a table of such by phase number",
    "yellow": 'must be seconds above 0 and up to 30, or "ite"',
    "all_red": 'must be seconds above 0 and up to 30, or "ite"',
    "dont_walk": 'must be seconds above 0, or "by_length"',
    "occupancy": 'must be "riders", or a table of people, 0 or more, by class of vehicle',
}


def read_rules(
    path: str | Path | None,
    scenario: Scenario,
    *,
    min_cycle: float | None = None,
    max_cycle: float | None = None,
    common_cycle: bool = False,
    signals: str | Iterable[str] | None = None,
    phasing: str | None = None,
    bus_priority: bool = False,
) -> Rules:
    """The options replace what the file sets for all signals. Raises `InputError` with every fault."""
    known = {signal.id for signal in scenario.signals}
    if isinstance(signals, str):
        signals = [signals] if signals in known else [name.strip() for name in signals.split(",")]
    options = {"min_cycle": min_cycle, "max_cycle": max_cycle, "common_cycle": common_cycle or None, "signals": signals}
    options |= {"phasing": phasing, "bus_priority": bus_priority or None}
    options = {key: value for key, value in options.items() if value is not None}
    name = "" if path is None else Path(path).name

    def place(*keys: object) -> str:
        return f"--{keys[0]}".replace("_", "-") if keys[0] in options else f"{name}: {'.'.join(map(str, keys))}"

    try:
        rules = Rules.model_validate(({} if path is None else read_toml(Path(path))) | options)
    except ValidationError as error:
        faults = (f"{place(*keys)}: {cause}" for keys, cause in islice(_causes(error), limits.FAULTS))
        raise InputError(*dict.fromkeys(faults)) from None
    unknown = Faults()
    rules = _with_ids(rules, scenario, lambda keys, cause: unknown.add(f"{place(*keys)}: {cause}"))
    for key in () if rules.occupancy == "riders" else rules.occupancy:
        if key not in VEHICLE_CLASSES:
            hint = closest(key, VEHICLE_CLASSES)
            unknown.add(f"{place('occupancy')}: {quoted(key)} is no class of vehicle in SUMO{hint}")
    unknown.check()
    return rules


def read_weights(path: str | Path | None, scenario: Scenario, progress: Callable[[str], None]) -> Rules:
    """For a verb that chooses no cycles, and so has a use for occupancies and the limits of fairness alone."""
    rules = read_rules(path, scenario)
    if rules.bind_timings:
        bound = "optimize, tradeoff and run --adaptive"
        progress(f"Note: the rules on signals, cycles and greens have no effect here; they bind {bound}.")
    note_idle_occupancies(rules, scenario, progress)
    return rules


def note_idle_occupancies(rules: Rules, scenario: Scenario, progress: Callable[[str], None]) -> None:
    """Name the classes that the rules give an occupancy, but that no vehicle type of the scenario has."""
    present = {own.vehicle_class for own in scenario.vehicle_types.values()}
    if rules.occupancy != "riders" and (idle := [name for name in rules.occupancy if name not in present]):
        progress(f"Note: the occupancy of {some(idle)} has no effect, as no vehicle type here is of that class.")


def note_idle_fairness(rules: Rules, progress: Callable[[str], None]) -> None:
    """Say that limits of fairness have no effect, for a verb that compares no plan with the own programs."""
    if rules.fairness.model_fields_set:
        progress("Note: [fairness] has no effect here; it binds optimize, tradeoff and validate --plan.")


def _with_plain_spaces(text: str) -> str:
    """Mend the line ends and the spaces that word processors and web pages leave. Quoted ids stay as they are."""
    lines = re.sub(r"\r\n?", "\n", text)
    return _TEXT_OR_ODD_SPACE.sub(lambda found: " " if found[0] in _ODD_SPACES else found[0], lines)


def _check_bulk(text: str, name: str) -> None:
    """Refuse what the TOML parser would need gigabytes for: its memory grows with the square of a key's depth."""
    bare = _TEXT_OR_COMMENT.sub(lambda found: "\n" * found[0].count("\n"), text)
    if deep := _DEEP_KEY.search(bare):
        line = bare.count("\n", 0, deep.start()) + 1
        raise InputError(f"{name}:{line}: has a key of more than {MOST_KEY_PARTS} parts, which is too many")
    if sum(map(bare.count, "=.,[{")) > MOST_MARKS:
        raise InputError(f"{name}: has more than the limit of {MOST_MARKS:,} keys and values")


def read_toml(path: Path) -> dict[str, object]:
    """Return the tables of a small TOML file, however an editor saved it."""
    path = path.expanduser()
    check_file(path)
    if path.stat().st_size > LARGEST_FILE:
        raise InputError(f"{path.name}: is larger than the limit of {LARGEST_FILE >> 20} MiB")
    try:
        content = path.read_bytes()
        text = content.decode(json.detect_encoding(content))  # editors on Windows write UTF-16 and BOMs
        text = _with_plain_spaces(text)
        _check_bulk(text, path.name)
        return tomllib.loads(text)
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from None
    except UnicodeDecodeError:
        raise InputError(f"{path.name}: is not text in Unicode; save it as UTF-8") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path.name}: is not valid TOML: {error}") from None


def _causes(error: ValidationError) -> Iterator[tuple[list[object], str]]:
    for problem in error.errors():
        keys: list[object] = [key + 1 if isinstance(key, int) else key for key in problem["loc"]]
        if problem["type"] == "extra_forbidden":
            dotted = keys[0] == "signal" and isinstance(problem["input"], Mapping)
            hint = "; put an id with a dot in quotes" if dotted else closest(str(keys[-1]), _KEYS - {keys[-1]})
            yield keys, f"is no rule here{hint}"
        elif form := next((key for key in _FORMS if key in keys), None):
            yield keys[: keys.index(form) + 1], _FORMS[form]
        elif problem["type"] == "float_type" and isinstance(problem["input"], str):
            yield keys, "must be a number, without quotes or a unit"
        else:
            yield keys, problem["msg"].replace("Input should", "must").replace("a valid tuple", "a list")


def _with_ids(rules: Rules, scenario: Scenario, report: Callable[[tuple[object, ...], str], None]) -> Rules:
    """Return the rules with each signal under its id. `report` hears the keys and the cause of each fault."""

    def ids(names: Iterable[str], *keys: object) -> tuple[str, ...]:
        found = []
        for name in names:
            try:
                found.append(signal_id(name, scenario))
            except InputError as error:
                report(keys, str(error))
                found.append(name)
        return tuple(found)

    signals = rules.signals and ids(rules.signals, "signals")
    entries = ids(rules.signal, "signal")
    for twice in sorted({signal for signal in entries if entries.count(signal) > 1}):
        report(("signal",), f"signal {quoted(twice)} has two entries, under different names; join them")
    groups = (
        group.model_copy(update={"signals": ids(group.signals, "group", number)})
        for number, group in enumerate(rules.group, start=1)
    )
    by_id = dict(zip(entries, rules.signal.values(), strict=True))
    return rules.model_copy(update={"signals": signals, "signal": by_id, "group": tuple(groups)})
