"""The default method: the search on every thread, of which one first works on the bound."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from fmsplan.solvers import bound, exact, search
from fmsplan.solvers.lanes import LANES, in_lanes
from fmsplan.solvers.run import Method, Run

# Up to this size one thread's search is soon done, and a proof is within reach.
_FEW_LOTS = 60
_BOUND_SHARES = (1, 5), (0.3, 0.7)
"""Seconds, and the share of one thread that the bound gets in a run so long."""
_BOUND_SECONDS_WITHOUT_A_LIMIT = 1.0


def load(name: str) -> Method:
    search.compile_kernels()
    exact.compile_kernels()
    return _auto


def _auto(run: Run) -> None:
    if run.iterations is not None:
        # A proof finds plans too, and which ones would depend on the clock.
        bound.tighten(run, min(_BOUND_SECONDS_WITHOUT_A_LIMIT, run.remaining * _BOUND_SHARES[1][0]))
        search.search(run, run.remaining, 1)
    elif run.work is not None:
        in_lanes(run, run.work, [_bound_lane, *(partial(search.in_one_thread, k) for k in range(LANES - 1))])
    elif run.threads == 1:
        exact.prove(run, run.remaining * _bound_share(run) / 2)
        search.search(run, run.remaining, 1)
    else:
        with ThreadPoolExecutor(1, "fmsplan-auto") as pool:
            searching = pool.submit(search.search, run, run.remaining, run.threads - 1)
            try:
                exact.prove(run, run.remaining * _bound_share(run))
                search.in_one_thread(run.threads - 1, run)
                searching.result()
            finally:
                run.end()


def _bound_lane(lane: Run) -> None:
    """A lane sees no other's plans, so it finds one of its own before it tries for a proof."""
    if len(lane.instance.due_period) <= _FEW_LOTS:
        exact.first_search(lane)
    exact.prove(lane, lane.remaining * _bound_share(lane))
    search.in_one_thread(LANES - 1, lane)


def _bound_share(run: Run) -> float:
    return (
        1.0 if len(run.instance.due_period) <= _FEW_LOTS else float(np.interp(run.remaining, *_BOUND_SHARES))
    )
