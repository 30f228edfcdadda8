import math

import pytest
from hypothesis import given, settings

from fmsplan.solvers.bound import tighten
from fmsplan.solvers.encoding import encode
from fmsplan.solvers.run import Run
from tests.builders import part, shop, tool
from tests.tiny import best_cost, tiny_problems


def bound_of(problem, seconds=math.inf):
    run = Run(encode(problem))
    tighten(run, seconds)
    return run.bound


@settings(max_examples=150)
@given(tiny_problems())
def test_no_plan_is_cheaper_than_the_bound_however_early_it_stops(problem):
    best = best_cost(problem)
    assert 0 <= bound_of(problem, 0) <= bound_of(problem) <= (math.inf if best is None else best + 1e-9)


def test_a_short_job_pays_for_a_whole_copy():
    assert bound_of(shop([part("A", 1, "drill")], [tool(life=100, cost=50)])) == 50


def test_work_beyond_the_capacity_pays_for_being_late():
    parts = [part(name, 50, late=10) for name in "ABC"]
    assert bound_of(shop(parts, periods=2, time=100)) == 10


def test_the_last_copy_serves_one_period_only():
    parts = [part("A", 10, "drill", due=1, late=7), part("B", 10, "drill", due=2, early=9)]
    assert bound_of(shop(parts, [tool(copies=1)], periods=2)) == 7


@pytest.mark.parametrize("currency", [0.001, 1, 1_000_000])
def test_the_bound_is_as_good_in_any_currency(currency):
    tools = [tool(name, cost=3 * currency) for name in "XY"]
    parts = [part(name, 10, name, subcontract=20 * currency) for name in "XY"]
    assert bound_of(shop(parts, tools, slots=1)) == pytest.approx(23 * currency, rel=1e-3)


def test_pins_that_need_more_time_than_there_is_give_an_infinite_bound():
    parts = [part(name, 60, must_make=True) for name in "ABCD"]
    assert bound_of(shop(parts, periods=2, time=100)) == math.inf
