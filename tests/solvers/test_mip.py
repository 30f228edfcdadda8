import pytest
from hypothesis import given, settings

from fmsplan import NoPlanError, solve
from tests.tiny import best_cost, tiny_problems


@settings(max_examples=100)
@given(tiny_problems())
def test_mip_proves_the_cost_that_brute_force_finds(problem):
    best = best_cost(problem)
    if best is None:
        with pytest.raises(NoPlanError):
            solve(problem, method="mip")
    else:
        result = solve(problem, method="mip")
        assert result.bound == result.plan.costs.total == pytest.approx(best)
