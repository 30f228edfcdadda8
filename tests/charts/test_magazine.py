import pytest

from fmsplan.charts import magazine
from tests.builders import part, plan, shop, tool


def named(figure, name):
    return next(trace for trace in figure.data if trace.name == name)


def test_a_tools_stretch_is_the_slots_of_all_its_copies():
    tools = [tool("drill", life=30), tool("mill", slots=3)]
    figure = magazine.occupancy(plan(shop([part("A", 50, "drill", "mill")], tools), A=1))
    assert (named(figure, "A tool").text, named(figure, "A tool").x) == (("mill", "drill"), (3, 2))
    assert figure.layout.yaxis2.ticktext == ("5 of 10",)


def test_the_many_small_tools_of_a_large_magazine_are_one_stretch():
    tools = [tool(f"T{number}") for number in range(100)]
    problem = shop([part("A", 50, *(each.name for each in tools))], tools, slots=100)
    figure = magazine.occupancy(plan(problem, A=1))
    assert sum(named(figure, "A tool").x) == 20
    assert named(figure, "Other tools").text == ("80 other tools",)


def test_each_copy_takes_its_own_slots_and_wraps_at_the_end_of_a_row():
    problem = shop([part("A", 75, "wide")], [tool("wide", slots=3, life=30)], slots=12)
    (figure,) = magazine.magazines(plan(problem, A=1), period=1)
    copies = named(figure, "A mounted copy")
    pieces = [
        (row, round(start), round(x)) for row, start, x in zip(copies.y, copies.base, copies.x, strict=True)
    ]
    assert pieces == [(0, 0, 3), (0, 3, 3), (0, 6, 2), (1, 0, 1)]
    assert named(figure, "Life used").x[0] / copies.x[0] == pytest.approx(75 / 90)
    assert len(named(figure, "Free slot").x) == 3


def test_a_magazine_of_a_billion_slots_is_not_drawn_in_full():
    problem = shop([part("A", 75, "huge")], [tool("huge", slots=10**8)], slots=10**9)
    (figure,) = magazine.magazines(plan(problem, A=1), period=1)
    assert sum(map(round, named(figure, "A mounted copy").x)) == magazine.MOST_SLOTS_DRAWN


def test_the_scarcest_tool_comes_first():
    tools = [tool("plenty", copies=9), tool("unused", copies=0), tool("scarce", copies=1)]
    figure = magazine.stock(plan(shop([part("A", 50, "plenty", "scarce")], tools), A=1))
    assert figure.layout.yaxis.ticktext == ("scarce", "plenty", "unused")
    assert (named(figure, "Copies used").x, named(figure, "Stock").x) == ((1, 1, 0), (1, 9, 0))


def test_a_tools_name_is_whole_on_one_line_or_two_or_else_left_to_the_hover():
    tools = [tool("Face mill 63", slots=3), tool("Boring bar 25 long", slots=2), tool("Tap M6", slots=2)]
    problem = shop([part("A", 50, *(each.name for each in tools))], tools, slots=40)
    stretches = named(magazine.occupancy(plan(problem, A=1)), "A tool")
    assert stretches.text == ("Face mill<br>63", "", "Tap M6")
    assert "Boring bar 25 long" in stretches.hovertext[1]
