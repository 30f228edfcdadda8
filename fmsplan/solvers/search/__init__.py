"""The compiled search: simulated annealing in which capacities have prices and harden as it cools."""

from fmsplan.problem import Part, Problem, Speed
from fmsplan.solvers.encoding import encode
from fmsplan.solvers.run import Method, Run
from fmsplan.solvers.search.rounds import in_one_thread, search

__all__ = ["compile_kernels", "in_one_thread", "load", "search"]


def compile_kernels() -> None:
    part = Part(
        "A", due_period=1, earliness_cost=0, tardiness_cost=0, subcontract_cost=1, speeds=(Speed(1, 0),)
    )
    search(Run(encode(Problem((part,), (), periods=1, time_capacity=1, slot_capacity=1)), iterations=1), 0, 1)


def load(name: str) -> Method:
    compile_kernels()
    return lambda run: search(run, run.remaining, run.threads)
