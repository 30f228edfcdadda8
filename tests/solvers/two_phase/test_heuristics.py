import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fmsplan import CalendarEntry, NoPlanError, Pin, Stop, solve
from fmsplan.generator import generate
from fmsplan.solvers.methods import HEURISTICS
from tests.builders import part, plan, shop, tool
from tests.tiny import best_cost, tiny_problems


@settings(max_examples=120)
@given(tiny_problems(), st.sampled_from(HEURISTICS))
def test_a_valid_plan_is_found_whenever_one_exists(problem, method):
    if (best := best_cost(problem)) is None:
        with pytest.raises(NoPlanError):
            solve(problem, method=method)
    else:
        result = solve(problem, method=method)
        assert not result.plan.violations
        assert result.cost >= best


@pytest.mark.parametrize("method", HEURISTICS)
def test_a_run_repeats_whatever_the_seed(method):
    problem = generate(20, 4, machines=2)
    first, second = (solve(problem, method=method, iterations=1, seed=seed) for seed in (1, 2))
    assert first.plan == second.plan


def test_a_holiday_is_left_empty():
    problem = shop([part("A", 60, due=2)], periods=3, calendar=[CalendarEntry(2, time_capacity=0)])
    assert solve(problem, method="ctr-hi").plan == plan(problem, A=1)


def test_pinned_parts_go_before_dearer_free_ones():
    problem = shop([part("free", 60), part("pinned", 60, subcontract=1, pin=Pin(period=1))])
    assert solve(problem, method="ctr-hi").plan == plan(problem, pinned=1)


def test_parts_that_must_be_made_are_repacked_when_the_greedy_order_fails():
    # Longest first leaves a 30 over; 40 + 30 + 30 twice fits exactly.
    parts = [part(f"P{n}", time, must_make=True) for n, time in enumerate((40, 40, 30, 30, 30, 30))]
    made = solve(shop(parts, periods=2), method="ctr-bi").plan
    assert [usage.time for usage in made.usage] == [100, 100]


def test_a_part_that_must_be_made_runs_only_as_quickly_as_its_tool_needs():
    speeds = [(80, 0), (50, 5), (40, 9)]
    problem = shop([part("A", speeds, "drill", must_make=True)], [tool(life=50, copies=1)])
    assert solve(problem, method="ctr-hi").plan == plan(problem, A=(1, 50))


def test_a_part_stays_put_unless_moving_saves_more_than_the_change_cost():
    problem = shop([part("A", 60, late=10)], periods=2)
    start = plan(problem, A=2)
    assert solve(problem, method="ctr-hi", start=start, change_cost=11).plan == start
    assert solve(problem, method="ctr-hi", start=start, change_cost=9).plan == plan(problem, A=1)


def test_a_run_that_is_stopped_at_once_still_gives_a_plan():
    stop, problem = Stop(), generate(30, 5)
    stop.set()
    assert solve(problem, method="ctr-hi", stop=stop).plan == plan(problem)
