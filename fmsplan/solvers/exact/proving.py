"""Proofs for small problems, by whichever way suits the problem."""

import contextlib
import itertools

from fmsplan.solvers import bound
from fmsplan.solvers.alone import narrowed
from fmsplan.solvers.exact.master import Prices, Unfinished
from fmsplan.solvers.exact.pricing import Pricer
from fmsplan.solvers.exact.pricing_parts import advance
from fmsplan.solvers.exact.pricing_state import new_pricing
from fmsplan.solvers.exact.tree import Tree
from fmsplan.solvers.mip import solve_program
from fmsplan.solvers.mip.program import column_count
from fmsplan.solvers.run import Run

_MOST_PARTS = 500
_MOST_PLACES = 6000
"""Parts times buckets."""
_MOST_PARTS_A_PATTERN = 16
_FEW_COLUMNS = 400
_NEARLY_CLOSED = 0.995
"""HiGHS does well on programs that are small, or whose relaxation leaves little to close."""
_RELAXATION_SHARE = 0.1
_MOST_PATIENCE = 20.0


def compile_kernels() -> None:
    bound.compile_kernels()
    instance = bound.smallest_instance()
    advance(instance, new_pricing(instance), 0)


def prove(run: Run, seconds: float) -> None:
    """Raise the run's bound in this thread, to a proof if `seconds` allow.

    Returns early, perhaps at once, if the problem is too large. The run's iterations count splits.
    """
    (parts, buckets), until = run.instance.place_cost.shape, run.seconds + seconds
    if parts > _MOST_PARTS or parts * buckets > _MOST_PLACES:
        return
    relaxation = bound.tighten(run, seconds * _RELAXATION_SHARE)
    if relaxation is None or run.over:
        return
    if parts - relaxation.subcontracted.sum() <= _MOST_PARTS_A_PATTERN * buckets:
        branch_and_price(run, Prices(relaxation.worth, relaxation.stock.price), until - run.seconds)
    if column_count(run.instance) <= _FEW_COLUMNS or run.bound >= run.cost * _NEARLY_CLOSED:
        solve_program(run, until - run.seconds, strengthened=True)


def branch_and_price(run: Run, prices: Prices, seconds: float) -> None:
    """Grow the tree from a guess at the prices, until it is done, stopped or seen to be hopeless."""
    instance, until = narrowed(run.instance), run.seconds + seconds
    # Nothing comes of it unless every bucket is priced at least once.
    patience = min(_MOST_PATIENCE, seconds / len(instance.time_capacity))
    tree = Tree(run, instance, Pricer(instance, lambda: run.over or run.seconds >= until, patience))
    with contextlib.suppress(Unfinished):
        tree.plant(prices)
        for _ in itertools.islice(itertools.count(), run.iterations):
            if not tree.grow():
                return
