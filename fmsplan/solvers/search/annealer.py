"""One thread's state, and the rounds of annealing that it runs on it."""

import time
from collections.abc import Callable

import numpy as np

from fmsplan.solvers.instance import SUBCONTRACT, Assignment, Instance, all_subcontracted, price
from fmsplan.solvers.search.schedule import STAGES, Style, stages
from fmsplan.solvers.search.state import Records, new_state
from fmsplan.solvers.search.turns import anneal, place_all

# Between calls of the kernel the clock and the stop signal are read.
_SECONDS_PER_CALL = 0.02
_SECONDS_TO_WIND_UP = 0.15
_CALLS_PER_TIMED_ROUND = 12


class Annealer:
    """Prices carry over from round to round; so does the plan, unless another is loaded."""

    def __init__(self, instance: Instance, seed: tuple[int, ...], interrupted: Callable[[], bool]) -> None:
        self._instance = instance
        self._state = new_state(instance, np.random.default_rng(seed))
        self._interrupted = interrupted
        self._schedules: dict[Style, Records] = {}
        self.clock = time.perf_counter
        self.seconds_per_sweep = 1e-6 * len(instance.due_period)
        self.on_sweeps: Callable[[int], None] = lambda sweeps: None
        self.load(all_subcontracted(instance))

    def load(self, assignment: Assignment) -> None:
        """Go on from this plan. It may break capacities, and leave out parts that must be made."""
        state, instance = self._state, self._instance
        missing = (assignment.bucket == SUBCONTRACT) & np.isinf(instance.subcontract_cost)
        bucket = np.where(missing, state.preference[:, 0], assignment.bucket)
        place_all(state, bucket % len(state.buckets), assignment.speed)
        state.tally["cost"] = price(instance, Assignment(bucket, assignment.speed))

    def counted_round(self, style: Style, sweeps: int, skip: float = 0) -> Assignment | None:
        """The best valid plan of a round of this many sweeps, which starts `skip` of the way in."""
        table, first = self._begin(style), skip * STAGES
        # The calls must not depend on the clock, or a seed would not repeat.
        per_call = max(1, 50_000 // len(self._state.parts))
        for done in range(0, sweeps, per_call):
            at, step = first + (STAGES - first) * done / sweeps, min(per_call, sweeps - done)
            if self._interrupted():
                self._timed(table, at, _SECONDS_TO_WIND_UP, interruptible=False)
                break
            self._sweep(table, step, at, at + (STAGES - first) * step / sweeps)
        return self._settle(table)

    def timed_round(self, style: Style, seconds: float, skip: float = 0) -> Assignment | None:
        """The same for a round that takes this long."""
        table = self._begin(style)
        self._timed(table, skip * STAGES, seconds - (len(table) - STAGES) * self.seconds_per_sweep)
        return self._settle(table)

    def _begin(self, style: Style) -> Records:
        self._state.tally["best_cost"] = np.inf
        if style not in self._schedules:
            self._schedules[style] = stages(self._instance, style)
        return self._schedules[style]

    def _timed(self, table: Records, at: float, seconds: float, interruptible: bool = True) -> None:
        end, per_call = self.clock() + seconds, min(_SECONDS_PER_CALL, seconds / _CALLS_PER_TIMED_ROUND)
        while (left := (end - self.clock()) / self.seconds_per_sweep) >= 1:
            if interruptible and self._interrupted():
                end, interruptible = min(end, self.clock() + _SECONDS_TO_WIND_UP), False
                continue
            sweeps = max(1, int(min(left, per_call / self.seconds_per_sweep)))
            to = at + (STAGES - at) * sweeps / left
            self._sweep(table, sweeps, at, to)
            at = to

    def _sweep(self, table: Records, sweeps: int, first: float, last: float) -> None:
        began = self.clock()
        anneal(self._state, table, sweeps, float(first), float(last))
        self.seconds_per_sweep += 0.5 * ((self.clock() - began) / sweeps - self.seconds_per_sweep)
        self.on_sweeps(sweeps)

    def _settle(self, table: Records) -> Assignment | None:
        state = self._state
        anneal(state, table, len(table) - STAGES, float(STAGES), float(len(table)))
        if np.isinf(state.tally["best_cost"][0]):
            return None
        bucket = state.parts["best_bucket"].astype(np.int64)
        bucket[bucket == len(state.cells)] = SUBCONTRACT
        return Assignment(bucket, state.parts["best_speed"].astype(np.int64))
