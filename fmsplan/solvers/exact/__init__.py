"""The method that aims at a proof: the search finds plans while a bound rises to meet them."""

from concurrent.futures import ThreadPoolExecutor

from fmsplan.solvers import search
from fmsplan.solvers.exact.proving import compile_kernels, prove
from fmsplan.solvers.mip import solve_program
from fmsplan.solvers.mip.program import column_count
from fmsplan.solvers.run import Method, Run

__all__ = ["compile_kernels", "first_search", "load", "prove"]

_FIRST_SEARCH_SHARE = 0.1
_FIRST_SEARCH_SECONDS_A_PART = 0.005
_BOUND_SHARE_OF_ONE_THREAD = 0.7
_MOST_COLUMNS = 20_000
"""Past this, HiGHS takes too long over the linear program alone to better the relaxation's bound."""


def load(name: str) -> Method:
    search.compile_kernels()
    compile_kernels()
    return _exact


def _exact(run: Run) -> None:
    if run.iterations is not None:
        search.search(run, run.remaining, 1)
        _raise_bound(run, run.remaining)
    elif run.threads == 1:
        first_search(run)
        _raise_bound(run, run.remaining * _BOUND_SHARE_OF_ONE_THREAD)
        search.in_one_thread(1, run)
    else:
        with ThreadPoolExecutor(1, "fmsplan-exact") as pool:
            searching = pool.submit(search.search, run, run.remaining, run.threads - 1)
            try:
                _raise_bound(run, run.remaining)
                search.in_one_thread(run.threads - 1, run)
                searching.result()
            finally:
                run.end()


def first_search(run: Run) -> None:
    """A short search, for a plan that the proof can start from."""
    seconds = _FIRST_SEARCH_SECONDS_A_PART * len(run.instance.due_period)
    search.search(run, min(seconds, run.remaining * _FIRST_SEARCH_SHARE), 1)


def _raise_bound(run: Run, seconds: float) -> None:
    """Each way gets the time that those before it could not use."""
    until = run.seconds + seconds
    prove(run, seconds)
    if column_count(run.instance) <= _MOST_COLUMNS:
        solve_program(run, until - run.seconds, strengthened=True)
