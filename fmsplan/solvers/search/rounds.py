"""How a run's time is spent on rounds of annealing, in one thread or several."""

import math
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from fmsplan.solvers.lanes import LANES, in_lanes
from fmsplan.solvers.run import Run
from fmsplan.solvers.search.annealer import Annealer, first_guess
from fmsplan.solvers.search.schedule import FIRM, HOT, SOFT, Style

# A short first round finds prices, and a plan to show.
_FIRST_SHARE = 0.05
_FIRST_SWEEPS = 500
# Rounds from an earlier plan skip the hot stages. A gentle one only repairs it and fits new parts in,
# which keeps the work of a longer run. A warm one can also rearrange it.
_GENTLE_SKIP = 0.76
_GENTLE_SHARE = 0.2
_WARM_SKIP = 0.4
_LEAST_SWEEPS = 25
_LONGEST_HOT_ROUND = 1000
_SMALL_SHOP = 80
_SECONDS_WORTH_SHOWING_PROGRESS = 4


def search(run: Run, seconds: float, threads: int) -> None:
    """Offer plans to the run for this long, or for its iterations. Those are spent in one thread,
    so that a seed gives the same plan on any number of cores. A budget of work is spent in lanes.
    """
    if run.iterations is not None:
        _count(run, run.iterations)
        return
    if run.work is not None:
        in_lanes(run, run.work, [partial(in_one_thread, thread) for thread in range(LANES)])
        return
    end = run.seconds + min(seconds, run.remaining)
    with ThreadPoolExecutor(threads, "fmsplan-search") as pool:
        list(pool.map(lambda thread: _time(run, end, thread), range(threads)))


def in_one_thread(thread: int, run: Run) -> None:
    """Search in the caller's thread for the rest of the run. `thread` picks its random numbers."""
    _time(run, run.time_limit, thread)


class _Styles:
    """Tries each style. Then the one with the best plan gets three rounds in four, and the next the rest."""

    def __init__(self, run: Run) -> None:
        small = len(run.instance.due_period) <= _SMALL_SHOP
        self._best = dict.fromkeys((FIRM, SOFT, HOT) if small else (SOFT, FIRM, HOT), -math.inf)
        self._rounds = 0

    def next(self) -> Style:
        self._rounds += 1
        leader, second, _ = sorted(self._best, key=self._best.__getitem__)
        return leader if self._rounds % 4 else second

    def record(self, style: Style, cost: float) -> None:
        self._best[style] = cost if self._best[style] == -math.inf else min(cost, self._best[style])


def _longest_round(run: Run, style: Style) -> int:
    """In sweeps. A small shop's round ends in one of a few local optima, and trying again pays more than
    cooling more slowly. With many well-filled buckets, good and bad luck even out within one round.
    """
    parts, buckets = run.instance.place_cost.shape
    sweeps = max(_FIRST_SWEEPS, int(2 * parts * min(buckets, max(4, parts / 10)) ** 3))
    return min(sweeps, _LONGEST_HOT_ROUND) if style is HOT else sweeps


def _count(run: Run, iterations: int) -> None:
    annealer, styles = Annealer(run, thread=0), _Styles(run)
    left = math.ceil(iterations / annealer.turns_per_sweep)

    def one_round(style: Style, most: float, skip: float = 0) -> float:
        nonlocal left
        sweeps = max(1, min(left, _longest_round(run, style), math.ceil(most)))
        left -= sweeps
        return annealer.counted_round(style, sweeps, skip)

    skip = 0 if run.start is None else _WARM_SKIP
    one_round(SOFT, min(left * _FIRST_SHARE, _FIRST_SWEEPS), skip)
    if skip:
        one_round(SOFT, left * _GENTLE_SHARE, _GENTLE_SKIP)
        one_round(SOFT, left / 2, skip)
    while left > 0 and not run.over:
        style = styles.next()
        styles.record(style, one_round(style, left))


def _time(run: Run, end: float, thread: int) -> None:
    # A thread that comes late from the bound may have no time for even one round.
    if run.over or (thread and end - run.seconds < _LEAST_SWEEPS * first_guess(len(run.instance.due_period))):
        return
    annealer, styles = Annealer(run, thread), _Styles(run)

    def left() -> float:
        return 0 if run.over else end - run.seconds

    def one_round(style: Style, seconds: float, skip: float = 0) -> float:
        if 1.5 * _longest_round(run, style) * annealer.seconds_per_sweep < seconds:
            return annealer.counted_round(style, _longest_round(run, style), skip)
        return annealer.timed_round(style, seconds, skip)

    skip = 0 if run.start is None or thread else _WARM_SKIP
    if left() < 8 * _LEAST_SWEEPS * annealer.seconds_per_sweep:
        one_round(SOFT, left(), skip and _GENTLE_SKIP)
        return
    one_round(SOFT, min(left() * _FIRST_SHARE, _FIRST_SWEEPS * annealer.seconds_per_sweep), skip)
    if skip and not run.over:
        one_round(SOFT, left() * _GENTLE_SHARE, _GENTLE_SKIP)
        one_round(SOFT, left() if run.threads > 1 else left() / 2, skip)
    elif thread % 2 and left() > _SECONDS_WORTH_SHOWING_PROGRESS:
        one_round(SOFT, left() / 5)
    while left() > _LEAST_SWEEPS * annealer.seconds_per_sweep:
        style = styles.next()
        styles.record(style, one_round(style, left()))
