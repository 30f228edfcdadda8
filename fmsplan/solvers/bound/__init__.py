"""A lower bound at every size, from the strengthened linear program. It is true whenever it is stopped."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from fmsplan.problem import Part, Problem, Speed
from fmsplan.solvers.alone import cheapest_costs, narrowed
from fmsplan.solvers.bound.dual import dual_bound
from fmsplan.solvers.bound.relaxation import Relaxation, relax
from fmsplan.solvers.bound.sweep import sweep
from fmsplan.solvers.encoding import encode
from fmsplan.solvers.instance import Instance
from fmsplan.solvers.proof import report_bound
from fmsplan.solvers.run import Run

_SWEEPS_A_ROUND = 10
_LINKS_A_ROUND = 15_000_000
"""Keeps a round to about a tenth of a second at any size."""
_PENALTY = 0.5
_LEAST_ROUNDS = 20
_NO_PROGRESS = 3e-4
_ROUNDING = 1e-12


def compile_kernels() -> None:
    instance = smallest_instance()
    next(_rounds(instance, relax(instance)))


def smallest_instance() -> Instance:
    """Something to compile kernels on."""
    part = Part(
        "A", due_period=1, earliness_cost=0, tardiness_cost=0, subcontract_cost=1, speeds=(Speed(1, 0),)
    )
    return encode(Problem((part,), (), periods=1, time_capacity=1, slot_capacity=0))


def tighten(run: Run, seconds: float) -> Relaxation | None:
    """Raise the run's bound in this thread, for about `seconds`, and less once it has stopped rising.

    Gives the prices and the fractional plan that it came to, if it got as far as to look for any.
    """
    until = run.seconds + seconds
    instance = narrowed(run.instance)
    best = [float(cheapest_costs(instance).sum()) * (1 - _ROUNDING)]
    report_bound(run, best[0])
    if run.over:
        return None
    relaxation = relax(instance)
    for bound in _rounds(instance, relaxation):
        best.append(max(best[-1], bound))
        report_bound(run, best[-1])
        stalled = len(best) > _LEAST_ROUNDS and best[-1] <= best[len(best) // 2] * (1 + _NO_PROGRESS)
        if stalled or run.over or run.seconds >= until:
            break
    return relaxation


def _rounds(instance: Instance, lp: Relaxation) -> Iterator[float]:
    """Move the prices on and on, and give the bound after each round."""
    (parts, buckets), needs = instance.place_cost.shape, len(instance.need_tool)
    sweeps = max(1, min(_SWEEPS_A_ROUND, _LINKS_A_ROUND // (buckets * (parts + needs))))
    places = np.empty(buckets, np.int64)
    aims = np.empty(1 + buckets * np.diff(instance.speed_start).max())
    cheapest = cheapest_costs(instance)
    # The penalties follow what the rules add to a part's cost, so the method is the same in any currency.
    scale = (
        _PENALTY
        * float(0.1 * cheapest.sum() + instance.tool_cost[0, instance.need_tool].sum())
        / (parts + needs)
        or 1.0
    )
    for done in itertools.count(step=sweeps):
        if not math.isfinite(scale):
            return
        sweep(instance, lp, scale, done, sweeps, places, aims)
        yield dual_bound(instance, lp)
        added = _PENALTY * float(np.maximum(0, lp.worth - cheapest).sum()) / (parts + needs)
        scale = math.sqrt(scale * added) or scale
