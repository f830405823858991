"""Tell the engineer when the model sees much to gain from fewer stages, which `--phasing keep` does not try."""

from __future__ import annotations

from dataclasses import replace

from sumo_lwre.model.controllers.phasing.choices import with_fewer_stages
from sumo_lwre.optimizer.candidate import Candidate
from sumo_lwre.optimizer.correction import ELEMENT_SECONDS
from sumo_lwre.optimizer.problems import Problems
from sumo_lwre.optimizer.session import Session
from sumo_lwre.scoring.score import Scorer
from sumo_lwre.search.local import SearchTask, search
from sumo_lwre.search.space import Space

WORTH_TELLING = 0.1  # of the model's delay
MOST_BATCHES, TIME_SHARE = 40, 0.01  # of the time limit


def phasing_hint(session: Session, known: Problems, chosen: Candidate) -> str:
    """Search briefly from the chosen plan without the protected stages that guidance lets go, and say what gains."""
    problem, own_run, rules = known.model.problem, session.own.run, session.settings.rules
    network = problem.model.network
    batch_seconds = (len(network.links) + len(network.movements)) * problem.model.steps * ELEMENT_SECONDS
    batches = min(MOST_BATCHES, int(TIME_SHARE * session.settings.time_limit / batch_seconds))
    for_delay = known.goals.objective.is_delay and not known.goals.watched
    if rules.phasing or chosen.plan.periods or not (own_run and batches and for_delay):
        return ""
    pinned = {name for name, entry in rules.signal.items() if entry.phasing}
    pinned.update(*(group.signals for group in rules.group if group.phasing))
    signals = with_fewer_stages(session.workers.scenario, own_run, pinned).signals
    if not any(signal.phasings[1:] for signal in signals):
        return ""
    problem = replace(problem, scenario=replace(problem.model, network=replace(network, signals=signals)))
    space = Space(problem.model)
    present = space.settings(chosen.nominal)
    found = search(SearchTask(problem, space.plan(space.fewest_stages(present)), 0), batches=batches)
    before, after = Scorer(problem).scores([space.plan(present), found.plan]).cost.tolist()
    changed = sum(bool(timing.phasing) for timing in found.plan.timings.values())
    if not changed or after > (1 - WORTH_TELLING) * before:
        return ""
    return (
        f"the model sees about {1 - after / before:.0%} less delay without some protected turns at {changed}"
        f" signal{'s' if changed > 1 else ''}; --phasing free tries that in SUMO"
    )
