from datetime import date

from fmsplan import Machine, Placement, Plan
from fmsplan.charts.board import board
from fmsplan.problem import Shop
from tests.builders import part, plan, shop

FRIDAY = date(2027, 1, 8)


def whole(made):
    return board(made, range(1, made.problem.periods + 1))


def test_bars_are_as_long_as_their_orders_and_run_most_urgent_first():
    parts = [
        part("early", 10, due=3, quantity=3),
        part("quick", [(50, 0), (40, 9)], due=2),
        part("late", 20, due=1),
        part("away", 5),
    ]
    chart = whole(plan(shop(parts, periods=2), early=2, quick=(2, 40), late=2))
    assert [(bar["name"], bar["status"], bar["time"], bar["quick"]) for bar in chart["cells"][1]["bars"]] == [
        ("late", "Late", 0.2, False),
        ("quick", "On time", 0.4, True),
        ("early", "Early", 0.3, False),
    ]
    assert [cell["note"] for cell in chart["cells"]] == ["0%", "90%"]
    assert [(lane["name"], lane["bars"][0]["name"]) for lane in chart["outside"]] == [
        ("Subcontracted", "away")
    ]


def test_days_have_their_weekdays_and_each_machine_its_own_capacity_or_is_closed():
    machines = [Machine("Mill", 60, 5), Machine("Lathe", 40, 5, working_days=range(6))]
    problem = shop([], periods=2, machines=machines, start_date=FRIDAY, shop=Shop(working_days=range(5)))
    chart = whole(plan(problem))
    assert [period["label"] for period in chart["periods"]] == ["Fri 8 Jan", "Sat 9 Jan"]
    assert [(cell["machine"], cell["capacity"], cell["closed"]) for cell in chart["cells"]] == [
        ("Mill", 1, False),
        ("Lathe", 40 / 60, False),
        ("Mill", 0, True),
        ("Lathe", 40 / 60, False),
    ]


def test_lots_that_run_together_are_one_bar_and_one_that_does_not_fit_has_no_price():
    order = part("A", [(10, 2)], quantity=8, lot_size=3, setup_time=20)
    problem = shop([order], shop=Shop(subcontracting=False, currency="EUR"))
    chart = whole(Plan(problem, [Placement(1, 10), Placement(1, 10), None]))
    (bar,), (lane,) = chart["cells"][0]["bars"], chart["outside"]
    assert (bar["share"], bar["setup"], bar["time"]) == ("6/8 pcs", 0.2, 0.6)
    assert bar["lines"] == [
        "2 lots of 3: 6 of 8 pieces",
        "On time · due Period 1",
        "Runs 1 h, after a set-up of 20 min",
        "Cost 12 EUR",
    ]
    assert (lane["name"], lane["takes"]) == ("Does not fit", False)
    assert lane["bars"][0]["lines"] == ["Lot 3 of 3: 2 of 8 pieces", "Does not fit · due Period 1"]


def test_a_plan_whose_names_do_not_fit_a_gantt_chart_opens_as_a_board():
    names = [f"Part {number}" for number in range(50)]
    assert whole(plan(shop([part(name, 2) for name in names]), **dict.fromkeys(names, 1)))["view"] == "Board"
    assert whole(plan(shop([part("A", 20)]), A=1))["view"] == "Gantt"
