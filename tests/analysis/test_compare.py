from datetime import date

from fmsplan import compare
from tests.builders import part, plan, shop


def kinds(comparison):
    return {change.part: change.kind for change in comparison.changes}


def test_equal_plans_have_no_changes():
    same = plan(shop([part("A", 10), part("B", 10)]), A=1)
    assert compare(same, same).changes == ()
    assert compare(same, same).summary == "No part changed."


def test_each_kind_of_change_is_named_and_priced():
    problem = shop([part(name, [(10, 0), (8, 3)]) for name in "ABCDEF"], periods=2)
    comparison = compare(plan(problem, A=1, B=2, C=1, E=1, F=1), plan(problem, A=2, B=1, D=1, E=(1, 8), F=1))
    assert [(change.part, change.kind, change.cost_change) for change in comparison.changes] == [
        ("C", "subcontracted", 1000),
        ("D", "made", -1000),
        ("A", "later", 10),
        ("B", "earlier", -10),
        ("E", "speed", 3),
    ]
    assert comparison.cost_change == 3
    assert [change.part for change in comparison.moved] == ["C", "D", "A", "B"]


def test_parts_are_matched_by_name_whatever_their_order():
    before = plan(shop([part("A", 10), part("Gone", 10), part("B", 10)], periods=2), A=1, Gone=1, B=2)
    after = plan(shop([part("B", 10), part("Rush", 10), part("A", 10)], periods=2), A=1, Rush=1, B=2)
    assert kinds(compare(before, after)) == {"Rush": "new", "Gone": "removed"}
    assert compare(before, after).summary == "2 parts changed: 1 new and 1 removed."


def test_a_change_of_machine_counts_only_where_both_plans_have_machines():
    pooled = shop([part("A", 10)])
    first, second = (plan(pooled.split(2), A=(1, 10, f"Machine {number}")) for number in (1, 2))
    assert kinds(compare(first, second)) == {"A": "machine"}
    assert kinds(compare(plan(pooled, A=1), second)) == {}


def test_periods_are_matched_by_date_when_the_plan_rolls_forward():
    this_week = shop([part("A", 10), part("B", 10)], periods=3, start_date=date(2027, 1, 4), period_length=7)
    next_week = this_week.replace(start_date=date(2027, 1, 11))
    assert kinds(compare(plan(this_week, A=2, B=2), plan(next_week, A=1, B=2))) == {"B": "later"}


def test_the_same_time_in_another_unit_is_no_change():
    minutes, hours = shop([part("A", 90)]), shop([part("A", 1.5)], time_unit="hours")
    assert kinds(compare(plan(minutes, A=1), plan(hours, A=1))) == {}
