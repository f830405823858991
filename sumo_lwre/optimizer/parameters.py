"""The optimiser's constants. `tools/benchmark_parameters.py` measures what each mechanism is worth."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class RoundParameters:
    """How the time is divided."""

    rounds: int = 14  # as many as are wanted, where SUMO is quick
    model_time: float = 0.7  # the least time on the model in a round, over that in SUMO
    least_seconds: float = 1.0  # on the model; less hardly covers the setting up
    least_varying_seconds: float = 1.0  # the same, once timings may vary
    sweep_shares: tuple[float, ...] = (0.07, 0.15)  # of the time; little before SUMO has corrected the model
    least_sweep_seconds: float = 3.0  # the first MILP has Pyomo to load
    tuning_share: float = 0.2  # of a round's time on the model
    varying_share: float = 0.65  # with this share of the time left, timings may begin to vary over the window
    varying_rounds: int = 4  # or with so few rounds left
    stale_rounds: int = 3  # in a row without a new plan, which end the search
    uncapped_share: float = 0.3  # finds the plan against which the cost of emission goals is told
    first_part: float = 0.2  # of a default time limit, after which the search goes on only while it gains
    first_runs: float = 25.0  # the same, in times of one SUMO run, if that is longer
    extension: float = 0.3  # of the time so far
    least_gain: float = 0.015  # by the last third of the candidates, in SUMO and on the model, to earn an extension
    hopeless_share: float = 0.2  # for a cap that is proven out of reach: enough to tell the lowest level


@dataclass(frozen=True)
class ProposalParameters:
    """Where the searches start, and what they aim at."""

    cycles: int = 7  # in the first sweep, beside the own
    longest_swept_cycle: float = 180.0
    elite: int = 3  # of the best candidates, from which a search may start
    margins: tuple[float, ...] = (1.0, 0.5, 0.75, 1.6, 1.0, 0.35, 0.6, 1.25)  # in turn: a ladder for the selection
    stalled: float = 0.003  # a gain on the model below which a slot is better spent on shifts
    shifts: tuple[float, ...] = (0.5, 0.25, 0.75, 0.125, 0.875)  # of a cycle, in turn
    milp_wait: int = 2  # rounds between two of its turns, before it has earned more or fewer
    milp_earns: int = 3  # the places in the ranking that earn it more
    milp_options: int = 2  # cycles beside the start's, among which the MILP alone chooses
    steady_approaches: int = 4  # rounds in which free timings wait for a steady plan that keeps the limits
    perturb: bool = True


@dataclass(frozen=True)
class CorrectionParameters:
    """How SUMO's runs and the model are weighed."""

    tuning_runs: int = 6
    most_tuning_rounds: int = 24
    route_runs: int = 3
    fit_runs: int = 8
    residual: bool = True
    model_weight: float = 0.5  # of the model's cost against one SUMO run's
    model_reach: float = 0.07  # a run further off the model than this share shows something that the model lacks
    typical_weight: float = 0.7  # the same for runs on other days, which differ more
    typical_reach: float = 0.15
    prior_spread: float = 0.015  # of a level between runs, as a share of it, before there are runs to tell
    prior_runs: float = 2.0
    near: float = 0.04  # runs whose level is this close to a limit tell the model's error there
    outside_slack: float = 0.25  # more waiting outside than this share,
    outside_seconds: float = 1.0  # plus so many seconds a vehicle, is holding traffic back
    teleport_charge: float = 0.005  # a teleport hides a jam from the figures, so each counts as this share of the cost
    waiting_charge: float = 0.003  # under limits, so does each more vehicle that is still outside at the end


@dataclass(frozen=True)
class FairnessParameters:
    """A price is the percent of the cost that each 1% over a limit adds."""

    price: float = 1.5
    price_under_caps: float = 0.3
    price_beside_others: float = 0.05  # objectives that come before fairness
    measured_weight: float = 0.5  # on the price of what a group lost in SUMO, which few runs tell with much noise
    near: float = 0.35  # runs whose delay is this close to a limit, in its logarithm, tell the model's error there
    other_day_aim: float = 0.975  # of the own programs' cost there
    other_day_room: float = 0.005  # by which the search aims lower, as the model flatters timings that vary
    at_risk: float = 0.9  # a good plan's forecast above this makes the search score other days too
    other_day_noise: float = 0.03  # of that ratio between days
    model_worth: float = 2.0  # days that the model's estimate of it is worth
    hedge: float = 0.15  # the share of the given day's bursts that the search ignores


@dataclass(frozen=True)
class StyleParameters:
    """How SUMO chooses among the styles of actuated and NEMA controllers. Effects are spreads of a cost's logarithm."""

    variants: int = 2  # of styles in a round, for each slot
    fewest_rounds: int = 4  # for which variants are given up
    bases: int = 12  # of the best candidates, whose nominal plans a variant may have
    darings: tuple[float, ...] = (0.7, 0.5, 0.7, 0.25)  # of the effects' uncertainty, in turn
    mode_effect: float = 0.15
    factor_effect: float = 0.05
    cycle_effect: float = 0.07
    cycle_band: float = 0.15  # cycles this close count as the same
    seed_effect: float = 0.05
    noise: float = 0.03
    vehicle_noise: float = 1.0  # the variance that one vehicle alone would add
    worst_trial: float = 0.7  # over the median; a jam says no more than that


@dataclass(frozen=True)
class SelectionParameters:
    """The final checks. These are the defaults without limits."""

    time_share: float = 0.22
    most_runs: int = 30
    incumbent_runs: int = 2  # that the incumbent is owed before a challenger gets the last ones
    own_runs: int = 4  # at most
    cross_checks: int = 2
    enough_runs: int = 6  # for one candidate
    search_worth: float = 1.0  # check runs that the search's estimate of a plan is worth
    spread_worth: float = 3.0  # degrees of freedom that the search's estimate of the spread is worth
    cost_noise: float = 0.025  # between runs, as a share
    optimism: float = 1.5  # standard errors by which a challenger may yet turn out better
    least_hope: float = 0.12  # that more runs will show a challenger to keep the limits
    fallback_chance: float = 0.8
    confirm_share: float = 0.0  # of the runs, kept for the winner alone
    fewest_confirmations: int = 4  # for which another winner is taken up
    sure_confirmations: int = 6  # enough for a winner with a wide margin
    most_confirmations: int = 20
    hopeful_chance: float = 0.5  # a plan below this is not worth confirming
    refuting: float = 0.03  # a chance so far under the confidence asked refutes a winner
    jam_spreads: float = 4.0  # a run so far above its plan's median is a jam
    prior_jams: float = 0.5  # so many jams are assumed
    prior_jam_runs: float = 25.0  # in so many runs before the first


@dataclass(frozen=True)
class Parameters:
    rounds: RoundParameters = RoundParameters()
    # Detectors make up for a rough nominal plan, so there SUMO's runs are worth more than the model's.
    rounds_without_fixed_time: RoundParameters = RoundParameters(model_time=0.5, sweep_shares=(0.04,))
    # A rolling horizon needs seconds for each window.
    rolling_rounds: RoundParameters = RoundParameters(least_varying_seconds=5.0)
    proposals: ProposalParameters = ProposalParameters()
    correction: CorrectionParameters = CorrectionParameters()
    fairness: FairnessParameters = FairnessParameters()
    styles: StyleParameters = StyleParameters()
    selection: SelectionParameters = SelectionParameters()
    selection_under_limits: SelectionParameters = SelectionParameters(
        0.32, 64, incumbent_runs=4, enough_runs=10, confirm_share=0.38
    )
