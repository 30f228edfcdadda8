from fmsplan.charts import costs
from fmsplan.problem import Shop
from tests.builders import part, plan, shop, tool

PARTS = [
    part("late", [(10, 7)], "drill", due=1, late=30),
    part("overdue", 10, due=-4, subcontract=200),
    part("far off", 10, due=9, subcontract=100),
]
PLAN = plan(shop(PARTS, [tool(cost=5)], periods=2), late=2)


def test_costs_by_period_add_up_to_the_total_with_subcontracting_in_the_nearest_period():
    drawn = {trace.name: trace.y for trace in costs.by_period(PLAN).data}
    assert drawn == {
        "Processing": (0, 7),
        "Earliness": (0, 0),
        "Tardiness": (0, 30),
        "Subcontracting": (200, 100),
        "Tools": (0, 5),
    }
    assert sum(map(sum, drawn.values())) == PLAN.costs.total


def test_the_dearest_part_is_on_top_and_a_click_reports_it():
    figure = costs.dearest_parts(PLAN, most=2)
    assert figure.layout.yaxis.ticktext == ("overdue", "far off")
    assert figure.data[0].customdata == ([1], [2])


def test_set_ups_wear_and_changes_are_shown_apart_and_add_up_to_the_total():
    parts = [part("A", [(25, 7)], "drill", setup_cost=3)]
    floor = Shop(tools_stay_mounted=True, tool_change_cost=4, subcontracting=False)
    made = plan(shop(parts, [tool(cost=20)], shop=floor), A=1)
    kinds = {"Processing": 7, "Set-ups": 3, "Earliness": 0, "Tardiness": 0, "Tool wear": 5, "Tool changes": 4}
    assert costs.by_kind(made) == costs.by_period_and_kind(made)[1] == kinds
    assert made.costs.total == 19
