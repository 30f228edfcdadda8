"""The most profitable pattern of every bucket, and the bound that follows from them."""

import math
import time
from collections.abc import Callable

import numpy as np

from fmsplan.solvers.exact.limits import Limits
from fmsplan.solvers.exact.master import Master, Prices, Unfinished
from fmsplan.solvers.exact.patterns import Patterns, priced
from fmsplan.solvers.exact.pricing_parts import advance
from fmsplan.solvers.exact.pricing_state import (
    DEPTH,
    FOUND,
    FREE_SLOTS,
    FREE_TIME,
    PATTERNS_KEPT,
    new_pricing,
)
from fmsplan.solvers.instance import Instance

_WORK_BETWEEN_LOOKS = 200_000
_ROUNDING = 1e-12
_LEAST_SIZE = 0.5
"""Of the candidates' mean profit."""


class Pricer:
    """Raises `Unfinished` once `over` is true, or if a bucket first takes over `patience` seconds."""

    def __init__(self, instance: Instance, over: Callable[[], bool], patience: float) -> None:
        self._instance, self._over, self._patience = instance, over, patience
        self._state = new_pricing(instance)
        self._speed_part = np.repeat(np.arange(len(instance.due_period)), np.diff(instance.speed_start))
        self._speed_cost = (instance.speed_cost[:, None] + instance.place_cost[self._speed_part]).T

    def price(self, master: Master, limits: Limits, prices: Prices) -> tuple[float, Patterns]:
        """A cost that no plan within the limits is below, and patterns that beat the master's own.

        Such a plan costs at least the parts' prices, less the stock's, less each bucket's best profit.
        """
        instance, state = self._instance, self._state
        prices = prices._replace(part=np.minimum(prices.part, master.subcontract_cost))
        refund = float(prices.stock @ instance.tool_stock)
        state.margin[0] = _ROUNDING * (np.abs(prices.part).sum() + refund)
        best, _ = master.profits(prices)

        counts, speeds, copies = [], [], []
        for bucket in range(len(best)):
            self._prepare(bucket, limits, prices)
            best[bucket] = self._best_profit(best[bucket])
            counts.append(min(PATTERNS_KEPT, state.counters[FOUND]))
            speeds.append(state.found_speed[: counts[-1]].copy())
            copies.append(state.found_copies[: counts[-1]].copy())
        self._patience = math.inf
        buckets = np.repeat(np.arange(len(best)), counts)
        found = priced(instance, buckets, np.concatenate(speeds), np.concatenate(copies))
        return float(prices.part.sum() - refund - best.sum()), found

    def _prepare(self, bucket: int, limits: Limits, prices: Prices) -> None:
        instance, state = self._instance, self._state
        state.profit[:] = prices.part[self._speed_part] - self._speed_cost[bucket]
        state.copy_cost[:] = instance.tool_cost[bucket] + prices.stock
        state.least[:] = state.copies[:] = limits.least[bucket]
        state.most[:] = limits.most[bucket]
        state.load[:] = state.counters[:] = 0
        state.counters[FREE_TIME] = instance.time_capacity[bucket]
        state.counters[FREE_SLOTS] = instance.slot_capacity[bucket] - state.least @ instance.tool_slots
        state.tool_bill[0] = state.least @ state.copy_cost
        most_profit = state.profit[instance.speed_start[:-1]]
        candidates = np.flatnonzero(limits.allowed[:, bucket] & (most_profit > 0))
        state.size[:] = np.maximum(
            most_profit, _LEAST_SIZE * most_profit[candidates].sum() / max(1, len(candidates))
        )
        state.candidate[0, : len(candidates)] = candidates
        state.candidate_count[0] = len(candidates)
        state.weight[0] = 1
        state.bound_without[0] = math.inf
        state.time_price[0] = state.slot_price[0] = 0

    def _best_profit(self, known: float) -> float:
        state, until = self._state, time.perf_counter() + self._patience
        state.to_beat[0] = known + state.margin[0]
        while state.counters[DEPTH] >= 0:
            if (
                self._over()
                or time.perf_counter() > until
                or not advance(self._instance, state, _WORK_BETWEEN_LOOKS)
            ):
                raise Unfinished
        return state.to_beat[0] + state.margin[0]
