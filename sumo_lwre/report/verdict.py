"""The report's verdict, on whole trips. A change is named as one only where its confidence interval leaves out zero."""

from __future__ import annotations

from dataclasses import dataclass, replace

from sumo_lwre.model.circles import circle_of, place_of
from sumo_lwre.model.controllers.phasing.protection import protection_warning
from sumo_lwre.model.doubts import IN_DOUBT
from sumo_lwre.model.outside_programs import OutsidePrograms
from sumo_lwre.model.safety import YELLOW_TRAP, with_yellow_trap
from sumo_lwre.report.cap_check import CapCheck
from sumo_lwre.report.findings import Findings
from sumo_lwre.report.key_points import corridor_points, grounds, reserve_points, what_changes
from sumo_lwre.report.wording import Remark, Tone, cap_reading, decimals, interval, mass, number
from sumo_lwre.scoring.comparison import ENOUGH_DAYS, Comparison, whole_trips
from sumo_lwre.scoring.fairness import TELEPORTS, named

LEAST_DISTANCE_DROP = 1.0  # percent; less than this cannot flatter the emissions much
NOTABLE_LOSS = 5.0  # seconds
MANY_TELEPORTS = 0.01  # as a share of the vehicles


@dataclass(frozen=True)
class Verdict:
    """The `doubts` about the model come first, and then the `headline`.

    The points that bear it out tell what the plan `changes`, what it `gains`, who `loses`, and how far to `trust` it.
    """

    headline: Remark
    changes: tuple[Remark, ...]
    gains: tuple[Remark, ...]
    loses: tuple[Remark, ...]
    trust: tuple[Remark, ...]
    doubts: tuple[str, ...] = ()

    @property
    def points(self) -> tuple[Remark, ...]:
        """All that was found, without the changes themselves."""
        return (*self.gains, *self.loses, *self.trust)

    @property
    def answers(self) -> dict[str, tuple[Remark, ...]]:
        """The points under the questions that they answer."""
        every = {
            "What changes": self.changes,
            "What it gains" if self.changes else "What was found": self.gains,
            "Who loses": self.loses,
            "How far to trust it": self.trust,
        }
        return {question: points for question, points in every.items() if points}

    @property
    def opening(self) -> str:
        """All up to the end of the headline."""
        return " ".join((IN_DOUBT, *self.doubts, self.headline.text)) if self.doubts else self.headline.text


def verdict(findings: Findings) -> Verdict:
    """Return the verdict. Nothing in it is green while the model is in doubt."""
    said = _taking_the_model_as_true(findings)
    if not findings.doubts:
        return said
    text = f"In this model, {said.headline.text[0].lower()}{said.headline.text[1:]}"
    headline = Remark(text, "bad" if said.headline.tone == "bad" else "caution")
    gains = tuple(Remark(point.text) if point.tone == "good" else point for point in said.gains)
    return replace(said, headline=headline, gains=gains, doubts=findings.doubts)


def _taking_the_model_as_true(findings: Findings) -> Verdict:
    trust = (*grounds(findings), *_caveats(findings))
    figures = (*corridor_points(findings), *reserve_points(findings), *_cap_points(findings))
    if findings.plan is None:
        delay, own = findings.comparisons["delay"].before.mean, findings.scenario.own_word
        headline = Remark(f"Under the {own} programs, a vehicle loses {number(delay, 1)} s on average.")
        return Verdict(headline, (), (Remark("No plan was given, so nothing is compared."), *figures), (), trust)

    found = [*_network_points(findings), *figures]
    gains = tuple(point for point in found if point.tone in ("good", "plain"))
    loses = (*(point for point in found if point not in gains), *_loser_points(findings))
    if not any(point.tone == "good" for point in gains):
        gains = (*gains, Remark("No gain is beyond the noise."))
    is_broken = any(_reading(check).tone == "bad" for check in findings.caps)
    headline = Remark(_headline(findings), "bad" if is_broken else _overall([*gains, *loses, *trust]))
    return Verdict(headline, tuple(what_changes(findings)), gains, loses, trust)


def _network_points(findings: Findings) -> list[Remark]:
    items = findings.comparisons
    emitted = [items[name] for name in dict.fromkeys(("CO2", "NOx", *findings.pollutants))]
    delays = [items[key] for key in ("delay", "other_day_delay", "person_delay") if key in items]
    return [*map(_sentence, delays), *(_sentence(item) for item in emitted if item.before.mean > 0)]


def _loser_points(findings: Findings) -> list[Remark]:
    points, enforced = [], findings.rules.fairness.enforce
    if findings.losers:
        limit = "a limit of fairness" if enforced else "a limit of fairness, which the rules do not enforce,"
        over = f"It is over {limit} for {named(findings.losers, findings.names)}."
        points.append(Remark(over, "bad" if enforced else "plain"))
    elif lost := [b for b in findings.burdens if b.after - b.before > NOTABLE_LOSS]:
        most = max(lost, key=lambda burden: burden.after - burden.before)
        some = f"{len(lost)} lose{'s' if len(lost) == 1 else ''} over {NOTABLE_LOSS:g} s, within the limits of fairness"
        largest = f"The largest loss is for {most.text(findings.names)}."
        points.append(Remark(f"Of {len(findings.burdens)} approaches and groups, {some}. {largest}"))
    elif findings.burdens:
        points.append(Remark(f"None of {len(findings.burdens)} approaches and groups loses over {NOTABLE_LOSS:g} s."))
    if findings.plan and (trapped := with_yellow_trap(findings.plan, findings.scenario.signals)):
        points.append(Remark(YELLOW_TRAP.format(", ".join(map(findings.names.label, trapped))), "caution"))
    if warning := protection_warning(findings.lost_protections):
        points.append(Remark(f"{warning} Their sheets list them.", "caution"))
    return points


def _reading(check: CapCheck) -> Remark:
    return cap_reading(check.runs_held, len(check.measured.values), on_average=check.measured.mean <= check.limit)


def _cap_points(findings: Findings) -> list[Remark]:
    points = []
    for check in findings.caps:
        result, where = _reading(check), place_of(check.cap.pollutant, check.cap.edges, findings.names)
        verb = result.text if result.tone == "good" else f"was {result.text}"
        points.append(Remark(f"The cap of {mass(check.limit)} of {check.there.name} ({where}) {verb}.", result.tone))
        points += _moved(check, findings.scenario.own_word)
    return points


def _headline(findings: Findings) -> str:
    items, own, enforced = findings.comparisons, findings.scenario.own_word, findings.rules.fairness.enforce
    delay, readings = items["delay"], list(map(_reading, findings.caps))
    if all(item.trend == "same" for item in items.values()):
        text = f"The plan gives the same results as the {own} programs"
    elif delay.trend in ("same", "unclear"):
        text = "The plan shows no clear change in delay"
    else:
        text = f"The plan {'cuts' if delay.trend == 'lower' else 'raises'} delay by {_size(delay)}"
    broken = sum(result.tone != "good" for result in readings)
    if broken:
        verb = "breaks" if any(result.tone == "bad" for result in readings) else "at times exceeds"
        which = "its emission cap" if len(readings) == 1 else f"{broken} of its {len(readings)} emission caps"
        text += f", {'but' if delay.trend == 'lower' else 'and'} {verb} {which}"
    elif any(check.met_by_putting_off for check in findings.caps):
        text += f", {'but' if delay.trend == 'lower' else 'and'} keeps to a cap only by putting traffic off"
    elif readings:
        text += f" and keeps to its emission cap{'s' if len(readings) > 1 else ''}"
    elif items["CO2"].trend == "higher":
        text += f", {'but' if delay.trend == 'lower' else 'and'} raises CO₂ by {_size(items['CO2'])}"
    elif items["CO2"].trend == "lower":
        text += " and CO₂" if delay.trend == "lower" else ", but cuts CO₂"
        text += f" by {_size(items['CO2'])}"
    if enforced and (losers := [burden for burden in findings.burdens if burden.over]):
        who = (
            losers[0].name(findings.names) if len(losers) == 1 else f"{len(losers)} groups of those who use the streets"
        )
        text += f". It is unfair to {who}"
    if enforced and any(burden.who == TELEPORTS for burden in findings.losers):
        text += ". It has more teleports than the rules allow"
    if delay.trend == "lower" and (other_days := items.get("other_day_delay")) and other_days.trend == "higher":
        text += f". On other days it raises delay by {_size(other_days)}"
        text += f" ({_spread(other_days)})" if _on_few_days(other_days) else ""
    return f"{text}."


def _moved(check: CapCheck, own: str) -> list[Remark]:
    """Say where a capped pollutant went instead: into the time after the window, or to other streets."""
    name, found = check.there.name, []
    if check.met_by_putting_off:
        found.append(
            f"After the window, its vehicles emit {mass(check.put_off)} more {name} there than under the {own}"
            " programs. With that, the cap would be broken."
        )
    elsewhere = check.whole_elsewhere
    if elsewhere and elsewhere.trend == "higher" and elsewhere.change:
        there = "the circle" if circle_of(check.cap.pollutant) else "those edges"
        found.append(f"Outside {there}, {name} rises by {mass(elsewhere.change.mean)} from the {own} programs.")
    return [Remark(text, "caution") for text in found]


def _overall(points: list[Remark]) -> Tone:
    tones = {point.tone for point in points}
    if "good" in tones:
        return "caution" if tones & {"bad", "caution"} else "good"
    return "bad" if "bad" in tones else "caution" if "caution" in tones else "plain"


def _size(item: Comparison) -> str:
    if item.percent is None:
        return f"{number(item.change.mean if item.change else 0.0, 1)} {item.unit}"
    size = abs(item.percent.mean)
    return f"{size:.0f}%" if size >= 3 else f"{size:.1f}%" if size >= 0.1 else "less than 0.1%"


def _on_few_days(item: Comparison) -> bool:
    return item.key == "other_day_delay" and len(item.before.values) < ENOUGH_DAYS


def _spread(item: Comparison) -> str:
    """Return the change with its confidence interval, and the number of other days if those are few."""
    change = item.percent or item.change
    assert change
    text = interval(change.mean, change.half_width, 1, signed=True) + ("%" if item.percent else f" {item.unit}")
    return f"{text}, from only {len(change.values)} days" if _on_few_days(item) else text


def _sentence(item: Comparison) -> Remark:
    assert item.after and item.change
    if item.trend == "same":
        return Remark(f"{item.name} does not change.")
    spread = _spread(item)
    if item.trend == "unclear":
        return Remark(
            f"The change in {item.name.replace('Delay', 'delay')} ({spread}) is within the noise between runs."
        )
    old, new = item.before.mean, item.after.mean
    if item.unit == "g":
        ends = f"from {mass(old)} to {mass(new, old)}"
    else:
        ends = f"from {number(old, decimals(old))} to {number(new, decimals(old))} {item.unit}"
    if item.trend == "lower":
        return Remark(f"{item.name} falls {ends} ({spread}).", "good")
    return Remark(f"{item.name} rises {ends} ({spread}).", "bad")


def _caveats(findings: Findings) -> list[Remark]:
    """What could make the figures look better than they are."""
    items, own = findings.comparisons, findings.scenario.own_word
    found = list(findings.plan.cautions) if isinstance(findings.plan, OutsidePrograms) else []
    waiting, distance = items["waiting"], items["distance"]
    pairs = list(zip(whole_trips(findings.before), whole_trips(findings.after), strict=False))
    if items["delay"].trend == "lower" and (worse := [(old, new) for old, new in pairs if new.delay > old.delay]):
        old, new = max(worse, key=lambda pair: pair[1].delay - pair[0].delay)
        found.append(
            f"In {len(worse)} of {len(pairs)} runs the plan gives more delay than the {own} programs: at worst"
            f" {new.delay:.1f} s against {old.delay:.1f} s, with seed {new.seed}."
        )
    if waiting.trend == "higher" and waiting.after:
        found.append(
            f"More vehicles are still waiting to enter half an hour after the window ({waiting.after.mean:.1f} against"
            f" {waiting.before.mean:.1f}). They count in the delay, but emit nothing in the simulation."
        )
    if (driving := items["driving"]).trend == "higher" and driving.after:
        found.append(
            f"More vehicles are still driving half an hour after the window ({driving.after.mean:.1f} against"
            f" {driving.before.mean:.1f}). They count only with the delay and the emissions that they had until then."
        )
    if (discarded := items["discarded"]).trend == "higher" and discarded.after:
        found.append(
            f"SUMO discards more vehicles on their way ({discarded.after.mean:.1f} against"
            f" {discarded.before.mean:.1f}). They count only with the delay that they had until then."
        )
    if distance.trend == "lower" and distance.percent and distance.percent.mean < -LEAST_DISTANCE_DROP:
        found.append(f"Traffic drives {_size(distance)} less far, which lowers emissions by itself.")
    return [Remark(text, "caution") for text in (*found, _jams(findings)) if text]


def _jams(findings: Findings) -> str:
    teleports = findings.comparisons["teleports"]
    before, after = teleports.before.mean, (teleports.after or teleports.before).mean
    if teleports.trend == "higher":
        return (
            f"SUMO lifted more vehicles out of jams ({after:.1f} a run against {before:.1f}),"
            " so the plan's delay is understated."
        )
    if not before and (jammed := [run for run in whole_trips(findings.after) if run.teleports]):
        return (
            f"Traffic jammed in {len(jammed)} of {len(findings.after)} runs under the plan, so that SUMO had to lift"
            f" vehicles out (seed {jammed[0].seed}). It never did under the {findings.scenario.own_word} programs."
        )
    if max(before, after) > MANY_TELEPORTS * findings.before[0].due:
        return f"SUMO lifted about {max(before, after):.0f} vehicles a run out of jams, so delay is understated."
    return ""
