"""`search` and `auto` for shops whose tools stay mounted: simulated annealing that sees the tool changes."""

from concurrent.futures import ThreadPoolExecutor

from fmsplan.problem import Part, Problem, Shop, Speed
from fmsplan.solvers.encoding import encode
from fmsplan.solvers.mounted.rounds import search
from fmsplan.solvers.run import Method, Run

_LANES_FOR_WORK = 2
"""A budget of work is spent in this many threads on any machine, so that it gives the same plan on all."""


def load(name: str) -> Method:
    part = Part(
        "A", due_period=1, earliness_cost=0, tardiness_cost=0, subcontract_cost=1, speeds=(Speed(1, 0),)
    )
    shop = Problem(
        (part,), (), periods=1, time_capacity=1, slot_capacity=1, shop=Shop(tools_stay_mounted=True)
    )
    search(Run(encode(shop), iterations=1), 0, 1)
    return _search


def _search(run: Run) -> None:
    if run.iterations is not None:
        search(run, 0, run.iterations)
        return
    lanes = run.threads = run.threads if run.work is None else _LANES_FOR_WORK
    with ThreadPoolExecutor(lanes, "fmsplan-search") as pool:
        list(
            pool.map(
                lambda lane: search(run, lane, run.remaining if run.work is None else run.work), range(lanes)
            )
        )
