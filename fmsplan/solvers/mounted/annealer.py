"""One thread's state, and the rounds of annealing that it runs on it."""

import math
import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from fmsplan.solvers.alone import narrowed
from fmsplan.solvers.instance import SUBCONTRACT, Assignment, Floats, Instance, all_subcontracted
from fmsplan.solvers.mounted import schedule
from fmsplan.solvers.mounted.schedule import EVICTING, SETTLING, STAGES, TIDYING, Style
from fmsplan.solvers.mounted.state import CLOSED, new_state
from fmsplan.solvers.mounted.turns import anneal
from fmsplan.solvers.run import Run
from fmsplan.solvers.search.scale import cost_scale, in_play
from fmsplan.solvers.wear import owners, wear_needs

WORK_A_SECOND = 6e8
"""What the kernels count in a second on a usual core."""
_SECONDS_PER_CALL = 0.02
_LEAST_CALLS_PER_ROUND = 40
_SECONDS_TO_WIND_UP = 0.1
_CELLS_A_TURN = 40
"""A sweep has at least one turn for this many tools in buckets, since it ends by going over them all."""
_MOST_SERVINGS_COUNTED = 250
_TIE = 1e-6
"""Of a lot's lesser costs: what a free change, or a quicker speed at the same cost, counts for."""
_MOST_MENDING = 12


class Annealer:
    """Offers its plans to the run. Prices carry over from round to round.

    Its `clock` is the time, or under a budget of work or iterations the kernels' own count, which repeats.
    """

    def __init__(self, run: Run, thread: int) -> None:
        self._run, instance = run, narrowed(run.instance)
        speed_cost = _with_wear(instance)
        self._sized = instance._replace(
            speed_cost=speed_cost[:, 0],
            tool_cost=np.full_like(instance.tool_cost[:1], instance.tool_change_cost),
        )
        self._scale = cost_scale(self._sized)
        self._tie = _TIE * self._scale.low
        self._change_cost = max(instance.tool_change_cost, self._tie)
        quicker = np.arange(len(speed_cost)) - instance.speed_start[owners(instance.speed_start)]
        random = np.random.default_rng((run.seed, thread))
        self._state = new_state(
            instance, speed_cost + self._tie * quicker[:, None], self._change_cost, random
        )
        self._tally = self._state.tally[0]
        self.is_small = len(instance.need_tool) <= _MOST_SERVINGS_COUNTED
        self._tally["counting"] = self.is_small
        self.style = schedule.SMALL if self.is_small else schedule.LARGE
        lives = instance.wear / instance.tool_life[instance.need_tool[wear_needs(instance)]]
        worn = np.bincount(owners(instance.wear_start), lives, len(speed_cost))
        self._state.speeds["guess"] = self.style.worn_changes * self._change_cost * worn
        order = np.lexsort((random.random(len(instance.due_period)), instance.due_period))
        self._random = random
        self._every_lot = np.tile(
            order, math.ceil(instance.tool_cost.size / _CELLS_A_TURN / len(order)) or 1
        ).astype(np.uint32)
        self.turns_per_sweep = len(self._every_lot)
        self.clock: Callable[[], float] = time.perf_counter
        if run.iterations is not None:
            self.clock = lambda: float(self._tally["turns"])
        elif run.work is not None:
            self.clock = lambda: float(self._tally["work"]) / WORK_A_SECOND
        self.per_sweep = self.turns_per_sweep * (1.0 if run.iterations is not None else 1e-6)
        self._per_call = 20_000 if run.iterations is not None else _SECONDS_PER_CALL
        self._rounds = 0
        self.best: Assignment | None = None
        self.cost = math.inf
        """Of the best plan of this thread, with the weights that break ties."""
        self._load(all_subcontracted(instance))

    def round(
        self, length: float, start: Assignment | None = None, skip: float = 0, style: Style | None = None
    ) -> None:
        """A round that takes this long by `clock`. From `start`, it leaves out the share `skip` of the stages."""
        end = self.clock() + length
        self._open(np.ones(len(self._state.buckets) - 1, np.bool_), self._every_lot)
        if start is not None:
            self._load(start)
        scale = in_play(self._scale, self._sized, self.best or start)
        if scale != self._scale:
            self._scale, state = scale, self._state
            state.buckets["time_price"] = state.buckets["slot_price"] = 0
            state.tools["price"] = state.crowds["price"] = state.rows[:, -1] = 0
        self._table = schedule.stages(self._sized, style or self.style, scale, self._change_cost, self._tie)
        at, hurried = skip * STAGES, False
        while at < STAGES:
            if self._run.halted and not hurried:
                # Half way, the plan is not valid: go quickly through the stages that are left.
                hurried, self.clock = True, time.perf_counter
                self.per_sweep, self._per_call = self.turns_per_sweep * 1e-6, _SECONDS_PER_CALL
                length = min(_SECONDS_TO_WIND_UP, self._run.remaining)
                end = self.clock() + length
            left = (end - self.clock()) / self.per_sweep - (0 if hurried else SETTLING)
            if left < 1 or (self.is_done and not hurried and self._change_cost > self._tie):
                break
            sweeps = max(
                1, int(min(left, min(self._per_call, length / _LEAST_CALLS_PER_ROUND) / self.per_sweep))
            )
            to = min(STAGES, at + (STAGES - at) * sweeps / left)
            began = self.clock()
            self._sweep(sweeps, at, to)
            self.per_sweep += 0.5 * ((self.clock() - began) / sweeps - self.per_sweep)
            at = to
        self._settle()
        self._rounds += 1

    def local_round(self, buckets: int, sweeps: int, skip: float) -> None:
        """From this thread's best plan, a short round on the lots of a few buckets close in time."""
        assert self.best is not None
        state, tally, random = self._state, self._tally, self._random
        machines, periods = int(tally["machines"]), int(tally["periods"])
        span = min(periods, math.ceil(buckets / machines * random.uniform(1, 2)))
        first = int(np.clip(random.integers(1 - span // 2, periods - span // 2 + 1) - 1, 0, periods - span)) * machines
        is_open = np.zeros(periods * machines, np.bool_)
        is_open[first + random.permutation(span * machines)[:buckets]] = True
        home = self.best.bucket
        near = np.abs(state.lots["favourite"] - (first + span * machines / 2)) <= (span + 2) * machines
        lots = np.flatnonzero(np.where(home == SUBCONTRACT, near, is_open[home]))
        self._open(is_open, random.permutation(lots).astype(np.uint32))
        self._load(self.best)
        self._sweep(sweeps, skip * STAGES, STAGES)
        self._settle()

    def _open(self, is_open: NDArray[np.bool_], order: NDArray[np.uint32]) -> None:
        """Let these lots take turns, and only into these buckets."""
        machines, at = self._tally["machines"], np.flatnonzero(is_open)
        self._state.leans[CLOSED, : len(is_open)] = np.where(is_open, 0, np.inf)
        self._tally["first_open"], self._tally["end_open"] = at[0] // machines * machines, (at[-1] // machines + 1) * machines
        self._tally["local"], self._order = order is not self._every_lot, order

    @property
    def is_done(self) -> bool:
        """Whether another round is of no use. The first is always run, for a proof says nothing of ties."""
        return self._run.halted or (self._run.over and self._rounds > 0)

    def _settle(self) -> None:
        tally, last = self._tally, STAGES + SETTLING - 1
        for stage in range(STAGES, last + 1):
            if stage in (STAGES, last) or not self._run.overdue:
                self._sweep(1, stage, stage)
        for mending in range(_MOST_MENDING):
            if not (tally["broken"] or tally["short"]):
                break
            if mending > 1 or self._run.overdue:
                self._sweep(1, EVICTING, EVICTING)
            if not self._run.overdue:
                self._sweep(2, last, last)
        self._sweep(int(self._state.lots["speeds"].max()) - 1, TIDYING, TIDYING)

    def _load(self, assignment: Assignment) -> None:
        """Go on from this plan. It may break capacities, and leave out lots that must be made."""
        state, instance = self._state, self._sized
        bucket, lots, outside = assignment.bucket, np.arange(len(assignment.bucket)), len(state.buckets) - 1
        closed = np.isinf(state.place_cost[lots, bucket])
        bucket = np.where(
            closed,
            np.where(np.isinf(instance.subcontract_cost), state.lots["favourite"], SUBCONTRACT),
            bucket,
        )
        bucket = np.where(bucket == SUBCONTRACT, outside, bucket)
        moved = np.flatnonzero((bucket != state.lots["bucket"]) | (assignment.speed != state.lots["speed"]))
        log = state.log[: len(moved)]
        log["lot"], log["bucket"], log["speed"] = moved, bucket[moved], assignment.speed[moved]
        self._tally["logged"] = len(moved)

    def _sweep(self, sweeps: int, first: float, last: float) -> None:
        anneal(self._state, self._table, self._order, sweeps, float(first), float(last))
        tally, state = self._tally, self._state
        if tally["best_cost"] < self.cost:
            bucket = state.lots["best_bucket"].astype(np.int64)
            bucket[bucket == len(state.buckets) - 1] = SUBCONTRACT
            servings = state.servings[2, : tally["best_servings"]]
            cutting = np.column_stack([servings["bucket"], servings["next"], servings["number"]]).astype(
                np.int64
            )
            self.best = Assignment(
                bucket, state.lots["best_speed"].astype(np.int64), cutting, int(tally["best_changes"])
            )
            self.cost = float(tally["best_cost"])
            self._run.offer(self.best)


def _with_wear(instance: Instance) -> Floats:
    """By speed: its cost with that of its wear. There is a column for each period if tools' costs vary."""
    by_period = instance.tool_cost[np.unique(instance.bucket_period, return_index=True)[1]]
    tool, speed = instance.need_tool[wear_needs(instance)], owners(instance.wear_start)
    lives = instance.wear / instance.tool_life[tool]
    prices = by_period if np.any(by_period != by_period[0]) else by_period[:1]
    wear = [np.bincount(speed, lives * price[tool], len(instance.speed_cost)) for price in prices]
    return instance.speed_cost[:, None] + np.column_stack(wear)
