"""The default method: the search on every thread, of which one first works on the bound."""

from concurrent.futures import ThreadPoolExecutor

from fmsplan.solvers import bound, exact, search
from fmsplan.solvers.run import Method, Run

# Up to this size one thread's search is soon done, and a proof is within reach.
_FEW_PARTS = 60
_BOUND_SHARE = 0.2
_PROOF_SHARE = 0.2
_SECONDS_WORTH_A_PROOF = 4
_BOUND_SECONDS_WITHOUT_A_LIMIT = 1.0


def load(name: str) -> Method:
    search.compile_kernels()
    exact.compile_kernels()
    return _auto


def _auto(run: Run) -> None:
    if run.iterations is not None:
        # A proof finds plans too, and which ones would depend on the clock.
        bound.tighten(run, min(_BOUND_SECONDS_WITHOUT_A_LIMIT, run.remaining * _BOUND_SHARE))
        search.search(run, run.remaining, 1)
    elif run.threads == 1:
        _raise_bound(run, run.remaining / 2)
        search.search(run, run.remaining, 1)
    else:
        with ThreadPoolExecutor(1, "fmsplan-auto") as pool:
            searching = pool.submit(search.search, run, run.remaining, run.threads - 1)
            try:
                _raise_bound(run, run.remaining)
                search.search(run, run.remaining, 1, first_thread=run.threads - 1)
                searching.result()
            finally:
                run.end()


def _raise_bound(run: Run, seconds: float) -> None:
    """Spend as much of `seconds` as is likely to pay."""
    few = len(run.instance.due_period) <= _FEW_PARTS
    if not few:
        bound.tighten(run, seconds * _BOUND_SHARE)
    if few or (seconds > _SECONDS_WORTH_A_PROOF and not run.over):
        exact.prove(run, seconds if few else seconds * _PROOF_SHARE)
