from datetime import date

from fmsplan import CalendarEntry, Machine
from fmsplan.charts import palette
from fmsplan.charts.gantt import gantt
from tests.builders import part, plan, shop

MACHINES = [Machine("Mill", 60, 5), Machine("Lathe", 40, 5)]


def bars(figure, made):
    """Each part's (status, row, start, length, hatched), found by what a click on its bar reports."""
    return {
        made.problem.parts[index].name: (trace.name, row, start, length, bool(trace.marker.pattern.shape))
        for trace in figure.data
        if trace.name in palette.TIMINGS and trace.customdata
        for (index,), row, start, length in zip(trace.customdata, trace.y, trace.base, trace.x, strict=True)
    }


def test_bars_are_as_long_as_their_orders_and_lie_end_to_end_most_urgent_first():
    parts = [
        part("early", 10, due=3, quantity=3),
        part("quick", [(50, 0), (40, 9)], due=2),
        part("late", 20, due=1),
        part("away", 5),
    ]
    made = plan(shop(parts, periods=2), early=2, quick=(2, 40), late=2)
    assert bars(gantt(made), made) == {
        "late": ("Late", 1, 0, 20, False),
        "quick": ("On time", 1, 20, 40, True),
        "early": ("Early", 1, 60, 30, False),
    }


def test_each_period_shows_its_own_capacity():
    problem = shop([part("A", 25)], periods=2, calendar=[CalendarEntry(2, time_capacity=0)])
    figure = gantt(plan(problem, A=1))
    assert next(trace.x for trace in figure.data if trace.name == "Time capacity") == (100,)
    assert figure.layout.yaxis2.ticktext == ("25%", "no time")


def test_every_machine_has_a_lane_in_every_period():
    made = plan(shop([part("A", 25)], periods=2, machines=MACHINES), A=(2, 25, "Mill"))
    for by_machine, lane, labels in [
        (False, 2, ("<b>Period 1</b>   Mill", "Lathe", "<b>Period 2</b>   Mill", "Lathe")),
        (True, 1, ("<b>Mill</b>   Period 1", "Period 2", "<b>Lathe</b>   Period 1", "Period 2")),
    ]:
        figure = gantt(made, by_machine=by_machine)
        assert figure.layout.yaxis.ticktext == labels
        assert bars(figure, made)["A"][1] == figure.layout.yaxis.tickvals[lane]


def test_periods_are_dates_where_the_problem_has_them():
    problem = shop([], periods=3, start_date=date(2027, 1, 4), period_length=7)
    assert gantt(plan(problem), range(2, 4)).layout.yaxis.ticktext == ("11 Jan 2027", "18 Jan 2027")


def test_a_thousand_parts_take_no_more_traces_than_one_and_get_no_labels_that_do_not_fit():
    names = [f"Part {number}" for number in range(1000)]
    many = gantt(plan(shop([part(name, 0.1) for name in names], periods=2), **dict.fromkeys(names, 1)))
    one = gantt(plan(shop([part("Part 0", 50)]), **{"Part 0": 1}))
    assert len(many.data) == len(one.data)
    assert [text for trace in many.data for text in trace.text or () if text] == []
    assert [text for trace in one.data for text in trace.text or () if text] == ["Part 0"]


def test_a_crowded_period_on_its_own_runs_on_over_several_rows():
    names = [f"P{number}" for number in range(16)]
    made = plan(shop([part(name, 6) for name in names], periods=2), **dict.fromkeys(names, 1))
    figure = gantt(made, range(1, 2))
    assert figure.layout.yaxis.ticktext == ("Period 1", "from 50")
    on_time = next(trace for trace in figure.data if trace.name == "On time" and trace.customdata)
    pieces = zip(on_time.customdata, on_time.y, on_time.base, on_time.x, strict=True)
    assert [piece[1:] for piece in pieces if piece[0] == [8]] == [(0, 48, 2), (1, 0, 4)]
