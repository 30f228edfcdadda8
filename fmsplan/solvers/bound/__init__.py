"""A lower bound at every size, for both models. It is true whenever it is stopped."""

from fmsplan.problem import Part, Problem, Speed
from fmsplan.solvers.alone import cheapest_costs, narrowed
from fmsplan.solvers.bound.ascent import Ascent
from fmsplan.solvers.bound.branching import branch, worth_branching
from fmsplan.solvers.bound.reloads import reload_bound
from fmsplan.solvers.encoding import encode
from fmsplan.solvers.instance import Instance
from fmsplan.solvers.lanes import Lane
from fmsplan.solvers.proof import report_bound
from fmsplan.solvers.run import Run

__all__ = ["Ascent", "branch", "compile_kernels", "smallest_instance", "tighten", "worth_branching"]

_ROUNDING = 1e-12
_RELOAD_SHARE = 0.5
"""On top of the seconds, in the few shops where it can help."""


def compile_kernels(*, cuts: bool = False) -> None:
    """Where tools stay mounted the bound takes no `cuts`."""
    ascent = Ascent(Run(smallest_instance()), smallest_instance())
    ascent.one_round()
    if cuts:
        ascent.add_cuts()


def smallest_instance() -> Instance:
    """Something to compile kernels on."""
    part = Part(
        "A", due_period=1, earliness_cost=0, tardiness_cost=0, subcontract_cost=1, speeds=(Speed(1, 0),)
    )
    return encode(Problem((part,), (), periods=1, time_capacity=1, slot_capacity=0))


def tighten(run: Run, seconds: float) -> Ascent | None:
    """Raise the run's bound in this thread, for about `seconds`, and less once it has stopped rising.

    If the run has a budget of work, the seconds are counted and not timed. Gives the prices and the
    fractional plan that it came to, if it got as far as to look for any.
    """
    lane = run if run.work is None else Lane(run, seconds)
    until = lane.seconds + seconds
    instance = narrowed(run.instance)
    report_bound(lane, float(cheapest_costs(instance).sum()) * (1 - _ROUNDING))
    if lane.over:
        return None
    ascent = Ascent(lane, instance)
    ascent.climb(until)
    if instance.stay_mounted and not run.over:
        report_bound(lane, reload_bound(lane, instance, seconds * _RELOAD_SHARE) * (1 - _ROUNDING))
    return ascent
