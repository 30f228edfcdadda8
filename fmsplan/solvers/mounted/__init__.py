"""`search` and `auto` for shops whose tools stay mounted: simulated annealing that sees the tool changes."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

from fmsplan.solvers import bound
from fmsplan.solvers.lanes import LANES
from fmsplan.solvers.mounted.rounds import search
from fmsplan.solvers.run import Method, Run

_BOUND_SHARE = 0.25
"""Of one thread. It ends sooner once it has stopped rising."""
_BOUND_SECONDS_WITHOUT_A_LIMIT = 1.0


def compile_kernels() -> None:
    search(Run(bound.smallest_instance()._replace(stay_mounted=True), iterations=1), 0, 1)


def load(name: str) -> Method:
    compile_kernels()
    if name == "auto":
        bound.compile_kernels()
    return partial(_search, bounded=name == "auto")


def _search(run: Run, *, bounded: bool) -> None:
    if run.iterations is not None:
        if bounded:
            bound.tighten(run, min(_BOUND_SECONDS_WITHOUT_A_LIMIT, run.remaining * _BOUND_SHARE))
        search(run, 0, run.iterations)
        return
    lanes = run.threads = run.threads if run.work is None else LANES

    def follow(lane: int) -> None:
        work = run.work
        if bounded and lane == lanes - 1:
            ascent = bound.tighten(
                run, (run.remaining if work is None else work) * _BOUND_SHARE * min(1, lanes / 2)
            )
            if work is not None and ascent:
                work = max(0, work - ascent.run.seconds)
        search(run, lane, run.remaining if work is None else work)

    with ThreadPoolExecutor(lanes, "fmsplan-search") as pool:
        list(pool.map(follow, range(lanes)))
