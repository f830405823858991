"""The optimiser's constants. `tools/benchmark_mechanisms.py` measures what each mechanism is worth."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Parameters:
    """Times are in seconds. Noise, errors and effects are standard deviations, as shares of what they apply to."""

    # How the time is divided into rounds.
    rounds: int = 14  # wanted in a whole search, where SUMO is quick
    model_time: float = 0.7  # the least time on the model in a round, as a share of its time in SUMO
    least_round_seconds: float = 1.0  # on the model; less hardly covers the setting up
    least_milp_seconds: float = 3.0  # in a round that has Pyomo to load, or a rolling horizon to move
    tuning_share: float = 0.2  # of a round's time on the model
    stale_rounds: int = 3  # so many in a row without a new plan end a step

    # The steps of a search. Each takes a share of the time that is left when it begins.
    sweep_share: float = 0.3
    steady_share: float = 0.2
    main_share: float = 0.65
    windows_share: float = 0.75  # for the windows of day plans
    short_share: float = 0.2  # for a side task; also the part of a default time limit that is given out at a time
    short_runs: float = 25.0  # that part lasts at least as long as this many SUMO runs
    least_gain: float = 0.015  # by the last third of the plans, which earns another part

    # Where searches start.
    cycles: int = 7  # common cycles in the sweep
    longest_swept_cycle: float = 180.0
    stalled: float = 0.003  # a smaller gain on the model in two rounds lets a search shift all signals instead
    best_plans: int = 3  # so many give the searches their starts, and the model its routes

    # How SUMO's runs and the model are weighed.
    tuning_runs: int = 6  # to which capacities are tuned
    most_tuning_rounds: int = 24
    fit_runs: int = 8  # to which emission relations are fitted
    seed_noise: float = 0.025  # of a plan's cost between seeds
    day_noise: float = 0.04  # of a plan's cost between days
    model_error: float = 0.025  # of the model's cost of one plan beside another
    outlier: float = 3.5  # a deviation of more standard deviations than this is a jam, or something the model lacks
    prior_runs: float = 2.0  # how many SUMO runs a figure is worth that was assumed, or that the model gave
    near_limit: float = 0.1  # plans whose emission is within this share of a limit tell the model's error there

    # What a plan may not hide.
    teleport_charge: float = 0.005  # a teleport hides a jam, so each adds this share to the cost
    outside_share: float = 0.25  # more waiting to enter than under the quickest plan by this share,
    outside_seconds: float = 1.0  # and by so many seconds for each vehicle, is holding traffic back

    # A price is the percent that each 1% over a limit adds to the cost.
    excess_price: float = 3.0  # over a cap, where plans that all break it are ranked
    fairness_price: float = 1.5
    second_fairness_price: float = 0.2  # where caps or the objective come before fairness
    delay_price: float = 0.15  # the highest that is first put on delay beside an emission objective

    # Other days.
    evened_bursts: float = 0.15  # the share of the given day's bursts that the search ignores
    other_day_aim: float = 0.97  # of the own programs' cost there
    other_day_risk: float = 0.9  # if the best plan's cost there is over this share, the search scores those days too

    # The styles of controllers with detectors.
    variants: int = 2  # of styles in a round, for each proposal
    runs_to_learn_styles: int = 16  # with fewer in the search, only whole plans are compared
    exploration: float = 0.55  # the share of the effects' uncertainty with which variants are drawn
    mode_effect: float = 0.15  # of running fixed, free or coordinated
    setting_effect: float = 0.05  # of a gap, a maximum green or a cycle

    # The final checks.
    check_share: float = 0.3  # the most of the time limit that they take
    check_share_under_limits: float = 0.35
    race_runs: int = 14  # the most that go to challengers; twice as many under limits
    least_improvement: float = 0.0003  # of the cost, that a challenger must be expected to bring
    given_day_runs: int = 4  # on which a figure for the given day should rest
    other_days: int = 8  # on which a figure for other days should rest
    confirmations: int = 10  # of a winner's limits, on seeds that had no part in choosing it
    fallback_chance: float = 0.8  # if no plan keeps the limits as surely as asked, one with this chance will do


PARAMETERS = Parameters()
