"""The report's verdict, on whole trips. A change is named as one only where its confidence interval leaves out zero."""

from __future__ import annotations

from dataclasses import dataclass

from sumo_lwre.model.doubts import IN_DOUBT, doubts_about
from sumo_lwre.model.safety import YELLOW_TRAP, with_yellow_trap
from sumo_lwre.report.cap_check import CapCheck
from sumo_lwre.report.findings import Findings
from sumo_lwre.report.wording import Remark, Tone, cap_reading, decimals, interval, mass, number
from sumo_lwre.scoring.comparison import ENOUGH_DAYS, Comparison, whole_trips
from sumo_lwre.scoring.fairness import TELEPORTS, named

LEAST_DISTANCE_DROP = 1.0  # percent; less than this cannot flatter the emissions much
NOTABLE_LOSS = 5.0  # seconds
MANY_TELEPORTS = 0.01  # as a share of the vehicles


@dataclass(frozen=True)
class Verdict:
    """The `doubts` about the model come first, then the `headline`, and then the `points` that bear it out."""

    headline: Remark
    points: tuple[Remark, ...]
    doubts: tuple[str, ...] = ()

    @property
    def opening(self) -> str:
        """All up to the end of the headline."""
        return " ".join((IN_DOUBT, *self.doubts, self.headline.text)) if self.doubts else self.headline.text


def verdict(findings: Findings) -> Verdict:
    """Return the verdict. Nothing in it is green while the model is in doubt."""
    said = _taking_the_model_as_true(findings)
    doubts = tuple(doubts_about(findings.scenario, findings.before[0]))
    if not doubts:
        return said
    text = f"In this model, {said.headline.text[0].lower()}{said.headline.text[1:]}"
    points = tuple(Remark(point.text) if point.tone == "good" else point for point in said.points)
    return Verdict(Remark(text, "bad" if said.headline.tone == "bad" else "caution"), points, doubts)


def _taking_the_model_as_true(findings: Findings) -> Verdict:
    items, own = findings.comparisons, findings.scenario.own_word
    delay, caveats = items["delay"], _caveats(findings)
    if findings.plan is None:
        headline = f"Under the {own} programs, a vehicle loses {number(delay.before.mean, 1)} s on average."
        return Verdict(Remark(headline), (Remark("No plan was given, so nothing is compared."), *caveats))

    emitted = [items[name] for name in dict.fromkeys(("CO2", "NOx", *findings.pollutants))]
    delays = [items[key] for key in ("delay", "other_day_delay", "person_delay") if key in items]
    points = [*map(_sentence, delays), *(_sentence(item) for item in emitted if item.before.mean > 0)]
    enforced = findings.rules.fairness.enforce
    if findings.losers:
        limit = "a limit of fairness" if enforced else "a limit of fairness, which the rules do not enforce,"
        over = f"It is over {limit} for {named(findings.losers, findings.names)}."
        points.append(Remark(over, "bad" if enforced else "plain"))
    elif lost := [b for b in findings.burdens if b.after - b.before > NOTABLE_LOSS]:
        most = max(lost, key=lambda burden: burden.after - burden.before)
        some = f"{len(lost)} lose{'s' if len(lost) == 1 else ''} over {NOTABLE_LOSS:g} s, within the limits of fairness"
        largest = f"The largest loss is for {most.text(findings.names)}."
        points.append(Remark(f"Of {len(findings.burdens)} approaches and groups, {some}. {largest}"))
    if trapped := with_yellow_trap(findings.plan, findings.scenario.signals):
        points.append(Remark(YELLOW_TRAP.format(", ".join(map(findings.names.label, trapped))), "caution"))
    readings = [
        cap_reading(check.runs_held, len(findings.after), on_average=check.measured.mean <= check.limit)
        for check in findings.caps
    ]
    for check, result in zip(findings.caps, readings, strict=True):
        verb = result.text if result.tone == "good" else f"was {result.text}"
        where = findings.names.place(check.cap.edges)
        text = f"The cap of {mass(check.limit)} of {check.there.name} ({where}) {verb}."
        points.append(Remark(text, result.tone))
        points += _moved(check, own)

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
    tone = "bad" if any(result.tone == "bad" for result in readings) else _overall([*points, *caveats])
    return Verdict(Remark(f"{text}.", tone), (*points, *caveats))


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
        found.append(f"Outside those edges, {name} rises by {mass(elsewhere.change.mean)} from the {own} programs.")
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
    items, own, found = findings.comparisons, findings.scenario.own_word, []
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
