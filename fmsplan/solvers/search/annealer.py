"""One thread's state, and the rounds of annealing that it runs on it."""

import math

import numpy as np

from fmsplan.solvers.instance import SUBCONTRACT, Assignment, Instance, all_subcontracted, price
from fmsplan.solvers.records import Records
from fmsplan.solvers.run import Run, tolerance
from fmsplan.solvers.search.scale import cost_scale, in_play
from fmsplan.solvers.search.schedule import SETTLING_STAGES, STAGES, Style, stages
from fmsplan.solvers.search.state import new_state
from fmsplan.solvers.search.turns import anneal, place_all

# Between calls of the kernel the clock and the stop signal are read.
_SECONDS_PER_CALL = 0.02
_TURNS_PER_COUNTED_CALL = 40_000
_LEAST_CALLS_PER_TIMED_ROUND = 12
_SECONDS_TO_WIND_UP = 0.15
_MOST_EXTRA_SETTLING = 20


def first_guess(turns: int) -> float:
    """The seconds that a sweep takes, before one has been timed."""
    return 1e-6 * turns


def _usual_turn(instance: Instance) -> float:
    """The seconds that a turn takes on a usual core."""
    lots, buckets = instance.place_cost.shape
    needs = (len(instance.need_tool) + len(instance.lot_setup)) / lots
    # The second factor is for the processor's cache.
    return (1.5e-7 + 4e-9 * needs * min(buckets, 60) ** 0.5) * (1 + min(3, instance.tool_cost.size / 70_000))


class Annealer:
    """Offers its plans to the run. Prices carry over from round to round."""

    def __init__(self, run: Run, thread: int) -> None:
        self._run = run
        self._state = new_state(run.instance, np.random.default_rng((run.seed, thread)))
        self._scale = cost_scale(run.instance)
        self._schedules: dict[Style, Records] = {}
        self.turns_per_sweep = len(self._state.order)
        self.seconds_per_sweep = first_guess(self.turns_per_sweep)
        self._usual_seconds = self.turns_per_sweep * _usual_turn(run.instance) + 1e-6
        run.spend(1e-3 + 10 * self._usual_seconds)
        self._load(all_subcontracted(run.instance))

    def counted_round(self, style: Style, sweeps: int, skip: float = 0) -> float:
        """A round of this many sweeps, and its best valid cost.

        With `skip`, it goes on from the run's start, and leaves out that share of the stages.
        """
        table, first = self._begin(style, skip)
        # The calls must not depend on the clock, or a seed would not repeat.
        per_call, rise = max(1, _TURNS_PER_COUNTED_CALL // self.turns_per_sweep), (STAGES - first) / sweeps
        for done in range(0, sweeps, per_call):
            at, step = first + rise * done, min(per_call, sweeps - done)
            if self._run.over:
                self._timed(table, at, _SECONDS_TO_WIND_UP)
                break
            self._sweep(table, step, at, at + rise * step)
            self._run.fraction_done += step * self.turns_per_sweep / (self._run.iterations or math.inf)
        return self._settle(table)

    def timed_round(self, style: Style, seconds: float, skip: float = 0) -> float:
        """The same for a round that takes this long."""
        began = self._run.seconds
        table, first = self._begin(style, skip)
        settling = (len(table) - STAGES) * self.seconds_per_sweep
        self._timed(table, first, seconds - settling - (self._run.seconds - began))
        return self._settle(table)

    def _begin(self, style: Style, skip: float) -> tuple[Records, float]:
        """The round's stages, and the first to use."""
        if skip and self._run.start is not None:
            self._load(self._run.start)
        self._state.tally["best_cost"] = np.inf
        self._run.spend(2e-4)
        scale = in_play(self._scale, self._run.instance, self._run.best)
        if scale != self._scale:
            self._scale, self._schedules, buckets = scale, {}, self._state.buckets
            buckets["time_price"] = buckets["slot_price"] = self._state.tools["price"] = 0
        if style not in self._schedules:
            self._schedules[style] = stages(self._run.instance, style, scale)
        return self._schedules[style], skip * STAGES

    def _load(self, assignment: Assignment) -> None:
        """Go on from this plan. It may break capacities, and leave out parts that must be made."""
        state, instance = self._state, self._run.instance
        missing = (assignment.bucket == SUBCONTRACT) & np.isinf(instance.subcontract_cost)
        bucket = np.where(missing, state.preference[:, 0], assignment.bucket)
        place_all(state, bucket % len(state.buckets), assignment.speed)
        state.tally["cost"] = price(instance, Assignment(bucket, assignment.speed))

    def _timed(self, table: Records, at: float, seconds: float) -> None:
        """Stopped early, it hurries through the stages that are left: half way, the plan is not valid."""
        end = self._run.seconds + seconds
        while not self._run.proven:
            if self._run.over:
                seconds = min(seconds, _SECONDS_TO_WIND_UP, self._run.remaining)
                end = min(end, self._run.seconds + seconds)
            left = (end - self._run.seconds) / self.seconds_per_sweep
            if left < 1:
                return
            per_call = min(_SECONDS_PER_CALL, seconds / _LEAST_CALLS_PER_TIMED_ROUND)
            sweeps = max(1, int(min(left, per_call / self.seconds_per_sweep)))
            to = at + (STAGES - at) * sweeps / left
            self._sweep(table, sweeps, at, to)
            at = min(to, STAGES)

    def _settle(self, table: Records) -> float:
        tally, stage, last = self._state.tally[0], STAGES - 1, len(table) - 1
        for _ in range(len(table) - STAGES + _MOST_EXTRA_SETTLING):
            stage = min(last, stage + (self._stride() if self._run.over else 1))
            anneal(self._state, table, 1, float(stage), float(stage))
            self._run.spend(self._usual_seconds)
            if self._run.proven or (stage == last and (self._run.overdue or not tally["broken"])):
                break
        self._offer()
        return float(tally["best_cost"])

    def _stride(self) -> int:
        """How many settling stages to take at once, when sweeps are too slow to wind up through them all."""
        return math.ceil(SETTLING_STAGES * self.seconds_per_sweep / _SECONDS_TO_WIND_UP)

    def _sweep(self, table: Records, sweeps: int, first: float, last: float) -> None:
        began = self._run.seconds
        anneal(self._state, table, sweeps, float(first), float(last))
        self._run.spend(2e-5 + sweeps * self._usual_seconds)
        self.seconds_per_sweep += 0.5 * ((self._run.seconds - began) / sweeps - self.seconds_per_sweep)
        self._offer()

    def _offer(self) -> None:
        state, cost = self._state, float(self._state.tally["best_cost"][0])
        if cost + tolerance(cost) < self._run.cost:
            bucket = state.parts["best_bucket"].astype(np.int64)
            bucket[bucket == len(state.cells)] = SUBCONTRACT
            self._run.offer(Assignment(bucket, state.parts["best_speed"].astype(np.int64)))
