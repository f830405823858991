"""The engineer's rules, as a TOML file gives them. Times are in seconds, speeds in m/s."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import ConfigDict, Field, Strict

from sumo_lwre.model.recording import Recording
from sumo_lwre.model.signals import PhasingKind
from sumo_lwre.model.stored import Stored

Positive = Annotated[float, Strict(), Field(gt=0, le=1e6)]
NotNegative = Annotated[float, Strict(), Field(ge=0)]
Factor = Annotated[float, Strict(), Field(ge=1)]


class TimingRules(Stored):
    """`min_green` is for every green that may change, or for single phases by their number in the program.

    `walk` and the flashing `dont_walk` are for every crossing; "by_length" is the time to cross at `walking_speed`.
    `yellow` and `all_red` are the least of each, or "ite" for what the ITE formula gives.
    With `full_walk_times`, a plan also lengthens the splits that are now too short for the timing's own walk times.
    With `keep_sequence`, a NEMA controller's left turns lead or lag as they do now.
    With `flashing_yellow_arrows`, a plan may use a sequence that would otherwise make a yellow trap.
    `phasing` is as the option. Without `protection_guidance`, any turn that may go through gaps may lose its own stage.
    """

    model_config = ConfigDict(coerce_numbers_to_str=True)  # many ids are numbers

    min_cycle: Positive | None = None
    max_cycle: Positive | None = None
    min_green: Positive | dict[int, Positive] | None = None
    walking_speed: Positive | None = None
    walk: Positive | None = None
    dont_walk: Positive | Literal["by_length"] | None = None
    full_walk_times: bool | None = None
    yellow: Annotated[float, Strict(), Field(gt=0, le=30)] | Literal["ite"] | None = None
    all_red: Annotated[float, Strict(), Field(gt=0, le=30)] | Literal["ite"] | None = None
    min_passage: Annotated[float, Strict(), Field(gt=0, le=60)] | None = None
    keep_sequence: bool | None = None
    flashing_yellow_arrows: bool | None = None
    phasing: PhasingKind | None = None
    protection_guidance: bool | None = None
    bus_priority: bool | None = None


class SignalRules(TimingRules):
    """The turns in `keep_protected`, named as on the sheets, keep a protected green under any phasing."""

    timed: bool | None = None
    keep_protected: tuple[str, ...] | None = None


class GroupRules(TimingRules):
    signals: tuple[str, ...] = Field(min_length=1)
    common_cycle: bool | None = None


class Fairness(Stored):
    """How much worse than under the scenario's own programs anyone may fare. Without `enforce`, losers are only named.

    An approach with `fewest_vehicles` may have `approach_factor` times the larger of `failing_delay` and its own.
    Walkers, and buses and trams, may have `mode_factor` times their delay, or `mode_seconds` more.
    """

    enforce: bool = True
    failing_delay: NotNegative = 80.0
    approach_factor: Factor = 1.15
    fewest_vehicles: NotNegative = 20.0
    mode_factor: Factor = 1.15
    mode_seconds: NotNegative = 5.0
    teleports: NotNegative = 2.0
    other_days: bool = True


class Rules(TimingRules):
    """A signal's entry overrules its groups', and those overrule what is set for all.

    Where the demand comes from counts, a signal without any is timed only if it is named, or with `time_uncounted`.
    """

    common_cycle: bool = False
    time_uncounted: bool = False
    signals: tuple[str, ...] | None = Field(default=None, min_length=1)
    group: tuple[GroupRules, ...] = ()
    signal: dict[str, SignalRules] = Field(default_factory=dict)
    occupancy: dict[str, NotNegative] | Literal["riders"] = Field(default_factory=dict)
    fairness: Fairness = Fairness()

    @property
    def bind_timings(self) -> bool:
        return self != Rules(occupancy=self.occupancy, fairness=self.fairness)

    def occupancy_in(self, run: Recording) -> dict[str, float]:
        """People by class of vehicle: as set, or the scenario's own riders in this run, and at least a driver."""
        if self.occupancy != "riders":
            return self.occupancy
        return {name: max(1.0, run.riders.get(name, 0) / tally.members) for name, tally in run.by_class.items()}
