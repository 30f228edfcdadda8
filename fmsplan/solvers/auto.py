"""The default method: the search on every thread, of which one first spends a little on the bound."""

from concurrent.futures import ThreadPoolExecutor

from fmsplan.solvers import bound, search
from fmsplan.solvers.run import Method, Run

_BOUND_SHARE = 0.25


def load(name: str) -> Method:
    search.compile_kernels()
    bound.compile_kernels()
    return _auto


def _auto(run: Run) -> None:
    if run.threads == 1 or run.iterations is not None:
        bound.tighten(run, min(1.0, run.remaining * _BOUND_SHARE / 2))
        search.search(run, run.remaining, 1)
        return
    with ThreadPoolExecutor(1, "fmsplan-auto") as pool:
        searching = pool.submit(search.search, run, run.remaining, run.threads - 1)
        bound.tighten(run, run.remaining * _BOUND_SHARE)
        search.search(run, run.remaining, 1, first_thread=run.threads - 1)
        searching.result()
