"""One thread's state, and the rounds of annealing that it runs on it."""

import math
import time

import numpy as np
from numpy.typing import NDArray

from fmsplan.solvers.alone import narrowed
from fmsplan.solvers.instance import SUBCONTRACT, Assignment, Floats, Instance, all_subcontracted
from fmsplan.solvers.mounted import schedule
from fmsplan.solvers.mounted.schedule import EVICTING, SETTLING, STAGES, TIDYING
from fmsplan.solvers.mounted.state import CLOSED, CROWDING, Indices, Snapshot, new_state
from fmsplan.solvers.mounted.turns import anneal
from fmsplan.solvers.run import Run
from fmsplan.solvers.search.scale import Scale, cost_scale
from fmsplan.solvers.wear import owners, wear_needs

_WORK_A_SECOND = 5e8
"""What the kernels count in a second on a usual core."""
_WORK_A_CALL = 20_000
_SECONDS_A_TURN = 1e-6
"""Until a sweep has been timed."""
_SECONDS_A_CALL = 0.02
_LEAST_CALLS_PER_ROUND = 40
_SECONDS_TO_WIND_UP = 0.1
_CELLS_A_TURN = 120
"""A sweep has at least one turn for this many tools in buckets, since it ends by going over them all."""
_MOST_NEEDS_COUNTED = 250
_TIE = 1e-6
"""Of a lot's lesser costs: what a free change, or a quicker speed at the same cost, counts for."""
_BRIEF_SWEEPS = 700
_MOST_MENDING = 12
_OUT_OF_REACH = 3
_FEW_LEFT_OUT = 0.03
_LOCAL_BUCKETS = (2, 7)
_LOCAL_SWEEPS_A_BUCKET = 40
_LOCAL_SKIP = 0.3
_MOST_LOCAL_TURNS = 60_000
_MOST_CELLS_FOR_LOCAL_ROUNDS = 500_000


class Annealer:
    """Offers its plans to the run. Prices carry over from round to round."""

    def __init__(self, run: Run, thread: int) -> None:
        self._run, instance = run, narrowed(run.instance)
        speed_cost = _with_wear(instance)
        change_costs = np.full_like(instance.tool_cost[:1], instance.tool_change_cost)
        self._sized = instance._replace(speed_cost=speed_cost[:, 0], tool_cost=change_costs)
        self._scale = self._full_scale = cost_scale(self._sized)
        self._tie = _TIE * self._scale.low
        self._change_cost = max(instance.tool_change_cost, self._tie)
        quicker = np.arange(len(speed_cost)) - instance.speed_start[owners(instance.speed_start)]
        self._random = random = np.random.default_rng((run.seed, thread))
        self._state = new_state(
            instance, speed_cost + self._tie * quicker[:, None], self._change_cost, random
        )
        self._tally = self._state.tally[0]
        self._tally["counting"] = len(instance.need_tool) <= _MOST_NEEDS_COUNTED
        worn = np.bincount(owners(instance.wear_start), _lives(instance), len(speed_cost))
        self._state.speeds["guess"] = self._change_cost * worn
        order = np.lexsort((random.random(len(instance.due_period)), instance.due_period))
        repeats = max(1, math.ceil(instance.tool_cost.size / _CELLS_A_TURN / len(order)))
        self._every_lot = self._order = np.tile(order, repeats).astype(np.uint32)
        self.per_sweep = len(self._order) * _SECONDS_A_TURN
        """By `clock`."""
        self.has_local_rounds = self._state.cells.size <= _MOST_CELLS_FOR_LOCAL_ROUNDS
        self.share_of_run = 0.0
        """Under a budget that is counted: the seconds by which this thread reports the run's progress."""
        self._best: Assignment | None = None
        self._kept: Snapshot | None = None
        self._offered = self._kept_cost = math.inf
        self._rounds, self._is_counted = 0, run.iterations is not None or run.work is not None
        self._load(all_subcontracted(instance))

    def clock(self) -> float:
        """Seconds. Under a budget of work or iterations they are the kernels' own count, which repeats."""
        if not self._is_counted:
            return time.perf_counter()
        if self._run.iterations is not None:
            return seconds_for(int(self._tally["turns"]))
        return float(self._tally["work"]) / _WORK_A_SECOND

    @property
    def is_done(self) -> bool:
        """Whether another round is of no use. The first is always run, for a proof says nothing of ties."""
        return self._run.halted or (self._run.over and self._rounds > 0)

    def round(self, seconds: float, start: Assignment | None = None, skip: float = 0) -> None:
        """A round on all lots. One that goes on from `start` may leave out the share `skip` of the stages."""
        end, state = self.clock() + seconds, self._state
        self._open(np.ones(len(state.buckets) - 1, np.bool_), self._every_lot)
        if start is not None:
            self._load(start)
        if (scale := self._scale_in_play(self._best or start)) != self._scale:
            self._scale, state.buckets["time_price"], state.buckets["slot_price"] = scale, 0, 0
            state.tools["price"] = state.crowds["price"] = state.rows[:, CROWDING] = 0
        style = schedule.BRIEF if seconds < _BRIEF_SWEEPS * self.per_sweep else schedule.LARGE
        style = schedule.SMALL if self._tally["counting"] else style
        self._table = schedule.stages(self._sized, style, scale, self._change_cost, self._tie)
        at, hurried = skip * STAGES, False
        while at < STAGES:
            if self._run.halted and not hurried:
                # Half way, the plan is not valid: go quickly through the stages that are left.
                hurried, self._is_counted, seconds = (
                    True,
                    False,
                    min(_SECONDS_TO_WIND_UP, self._run.remaining),
                )
                end = self.clock() + seconds
            left = (end - self.clock()) / self.per_sweep - (0 if hurried else SETTLING)
            if left < 1 or (self.is_done and not hurried and self._change_cost > self._tie):
                break
            sweeps = max(
                1, int(min(left, min(_SECONDS_A_CALL, seconds / _LEAST_CALLS_PER_ROUND) / self.per_sweep))
            )
            began, to = self.clock(), min(STAGES, at + (STAGES - at) * sweeps / left)
            self._sweep(sweeps, at, to)
            self.per_sweep += 0.5 * ((self.clock() - began) / sweeps - self.per_sweep)
            at = to
        self._settle()
        self._rounds, self._kept, self._kept_cost = self._rounds + 1, None, self._cost

    def local_round(self) -> bool:
        """A short round on the lots of a few buckets, undone unless it lowers the cost. Gives whether it did.

        Hardening the capacities goes well in some buckets and badly in others. This tries it again in each.
        """
        state, random = self._state, self._random
        self._kept = self._kept or Snapshot(state)
        machines, periods = int(self._tally["machines"]), int(self._tally["periods"])
        count = int(random.integers(*_LOCAL_BUCKETS))
        span = min(periods, math.ceil(count / machines * random.uniform(1, 2)))
        first = machines * int(np.clip(random.integers(periods) - span // 2, 0, periods - span))
        is_open = np.zeros(len(state.buckets), np.bool_)
        is_open[first + random.permutation(span * machines)[:count]] = True
        home, middle = state.lots["bucket"], first + span * machines / 2
        near = (home == len(is_open) - 1) & (
            np.abs(state.lots["favourite"] - middle) <= (span + 2) * machines
        )
        lots = random.permutation(np.flatnonzero(near | is_open[home])).astype(np.uint32)
        self._open(is_open[:-1], lots)
        sweeps = min(count * _LOCAL_SWEEPS_A_BUCKET, _MOST_LOCAL_TURNS // (len(lots) + 1))
        self._sweep(sweeps, _LOCAL_SKIP * STAGES, STAGES)
        self._settle()
        self._tally["work"] += self._kept.size // 10
        self._tally["turns"] += 1
        if self._cost >= self._kept_cost - self._tie / 2:
            self._kept.restore()
            return False
        self._kept.renew()
        self._kept_cost = self._cost
        return True

    def _scale_in_play(self, best: Assignment | None) -> Scale:
        """Where not making a lot is priced out of reach, a round that is hot enough to weigh that is too
        rough for the other costs. A shop that must leave much out gets such rounds; with little, only some.
        """
        full, instance = self._full_scale, self._sized
        if full.high < _OUT_OF_REACH * full.low:
            return full
        dear = (instance.subcontract_cost > full.high / 2) & np.isfinite(instance.place_cost).any(axis=1)
        left_out = 0 if best is None else np.sum(dear & (best.bucket == SUBCONTRACT))
        is_rough = left_out > _FEW_LEFT_OUT * len(dear) or (left_out and self._rounds % 3 == 2)
        return full if is_rough else full._replace(high=full.low)

    @property
    def _cost(self) -> float:
        """Of the plan in hand, less a constant, and with the weights that break ties."""
        tally = self._tally
        return (
            math.inf
            if tally["broken"] or tally["short"]
            else tally["cost"] + self._change_cost * tally["changes"]
        )

    def _open(self, is_open: NDArray[np.bool_], order: Indices) -> None:
        """Let these lots take turns, and only into these buckets."""
        tally, periods = self._tally, np.flatnonzero(is_open) // self._tally["machines"]
        self._state.leans[CLOSED, : len(is_open)] = np.where(is_open, 0, np.inf)
        tally["first_open"], tally["end_open"] = (
            periods[0] * tally["machines"],
            (periods[-1] + 1) * tally["machines"],
        )
        tally["local"], self._order = order is not self._every_lot, order

    def _settle(self) -> None:
        last = STAGES + SETTLING - 1
        self._sweep(2 if self._run.overdue else SETTLING, STAGES + 3 * self._run.overdue, last + 1)
        for mending in range(1 if self._tally["local"] else _MOST_MENDING):
            if math.isfinite(self._cost):
                break
            if mending > 1 or self._run.overdue:
                self._sweep(1, EVICTING, EVICTING)
            if not self._run.overdue:
                self._sweep(2, last, last)
        self._sweep(int(self._state.lots["speeds"].max()) - 1, TIDYING, TIDYING)

    def _load(self, assignment: Assignment) -> None:
        """Go on from this plan. It may break capacities, and leave out lots that must be made."""
        state, bucket = self._state, assignment.bucket
        lots, required = np.arange(len(bucket)), np.isinf(self._sized.subcontract_cost)
        closed = np.isinf(state.place_cost[lots, bucket])
        bucket = np.where(
            closed, np.where(required, state.lots["favourite"].astype(np.int64), SUBCONTRACT), bucket
        )
        log = state.log[: len(lots)]
        log["lot"], log["bucket"], log["speed"] = lots, bucket % len(state.buckets), assignment.speed
        self._tally["logged"] = len(lots)

    def _sweep(self, sweeps: int, first: float, last: float) -> None:
        tally, state = self._tally, self._state
        anneal(state, self._table, self._order, sweeps, float(first), float(last))
        tally["work"] += _WORK_A_CALL
        if self._is_counted and self.share_of_run:
            self._run.fraction_done = self.clock() / self.share_of_run
        if tally["best_cost"] < self._offered:
            bucket, speed = (state.lots[name].astype(np.int64) for name in ("best_bucket", "best_speed"))
            bucket[bucket == len(state.buckets) - 1] = SUBCONTRACT
            servings = state.servings[2, : tally["best_servings"]]
            cutting = np.column_stack(
                [servings[name].astype(np.int64) for name in ("bucket", "next", "number")]
            )
            self._best = Assignment(bucket, speed, cutting, int(tally["best_changes"]))
            self._offered = float(tally["best_cost"])
            self._run.offer(self._best)


def seconds_for(turns: int) -> float:
    """What a budget of iterations is on an annealer's clock."""
    return turns * _SECONDS_A_TURN


def _lives(instance: Instance) -> Floats:
    """`wear`, in lives."""
    return instance.wear / instance.tool_life[instance.need_tool[wear_needs(instance)]]


def _with_wear(instance: Instance) -> Floats:
    """By speed: its cost with that of its wear. There is a column for each period if tools' costs vary."""
    by_period = instance.tool_cost[np.unique(instance.bucket_period, return_index=True)[1]]
    tool, speed, lives = (
        instance.need_tool[wear_needs(instance)],
        owners(instance.wear_start),
        _lives(instance),
    )
    prices = by_period if np.any(by_period != by_period[0]) else by_period[:1]
    wear = [np.bincount(speed, lives * price[tool], len(instance.speed_cost)) for price in prices]
    return instance.speed_cost[:, None] + np.column_stack(wear)
