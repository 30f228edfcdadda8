import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fmsplan import NoPlanError, solve
from fmsplan.solvers.exact.master import Prices
from fmsplan.solvers.exact.proving import branch_and_price
from fmsplan.solvers.instance import encode
from fmsplan.solvers.run import Run, Stop
from tests.tiny import best_cost, tiny_problems


class StopAfter(Stop):
    """Stops a run at a repeatable point: when it has been asked this often."""

    def __init__(self, looks):
        self.looks = looks

    def is_set(self):
        self.looks -= 1
        return self.looks < 0


def tree_alone(problem, price=0.0, **options):
    """Branch and price with no plan and no bound to start from, so that nothing can cover for it."""
    run = Run(encode(problem), **options)
    prices = Prices(np.full(len(problem.parts), price), np.zeros(len(problem.tools)))
    branch_and_price(run, prices, math.inf)
    return run


@settings(max_examples=200)
@given(tiny_problems(), st.sampled_from([0.0, 30.0]))
def test_the_tree_proves_the_cost_that_brute_force_finds(problem, price):
    best = best_cost(problem)
    run = tree_alone(problem, price)
    assert run.proven
    assert run.bound == pytest.approx(run.cost) == pytest.approx(math.inf if best is None else best)


@settings(max_examples=60)
@given(tiny_problems())
def test_exact_proves_the_cost_that_brute_force_finds(problem):
    best = best_cost(problem)
    if best is None:
        with pytest.raises(NoPlanError) as refusal:
            solve(problem, method="exact", iterations=100)
        assert refusal.value.proven
    else:
        result = solve(problem, method="exact", iterations=100)
        assert result.bound == result.plan.costs.total == pytest.approx(best)
