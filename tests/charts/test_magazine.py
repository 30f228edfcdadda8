from lxml import html

from fmsplan.charts import magazine
from fmsplan.problem import Shop, UsedCopy
from tests.builders import part, plan, shop, tool

MOUNTED = Shop(tools_stay_mounted=True)
DAYS, POCKETS = range(1, 4), range(1, 201)
TOOLS = [tool("drill", used=[UsedCopy(80, "magazine")]), tool("mill", slots=2, life=None, copies=None)]
PARTS = [part("A", 30, "drill"), part("B", 10, "mill"), part("C", 20, "drill")]
PLAN = plan(shop(PARTS, TOOLS, periods=3, slots=4, shop=MOUNTED), A=1, B=2, C=3)


def bars(chart):
    return {bar.find("span").text: bar for bar in html.fromstring(chart).find_class("stay")}


def test_a_copy_that_stays_is_one_bar_whose_life_runs_down_while_it_cuts():
    drawn = bars(magazine.through_time(PLAN, None, DAYS, POCKETS))
    assert drawn["drill"].get("style") == "grid-area:2/2/span 1/span 3"
    assert "0.0% 20%,33.3% 50%,66.7% 50%,100.0% 70%" in drawn["drill"].find_class("life")[0].get("style")
    assert drawn["drill"].find("em").text == "30 min"
    assert "in" not in drawn["drill"].classes


def test_a_wide_tool_that_does_not_wear_spans_its_pockets_and_shows_no_life():
    mill = bars(magazine.through_time(PLAN, None, DAYS, POCKETS))["mill"]
    assert mill.get("style") == "grid-area:3/3/span 2/span 2"
    assert "in" in mill.classes
    assert mill.find_class("life") == []


def test_idle_tools_do_not_count_as_needed_slots():
    loads = html.fromstring(magazine.occupancy(PLAN, DAYS)).find_class("load")
    assert [load.text_content() for load in loads] == ["1 of 40 changes", "2 of 41 change", "1 of 40 changes"]


def test_every_tool_of_a_large_magazine_has_its_name_and_can_be_found():
    names = [f"T{number} <b>'" for number in range(100)]
    made = plan(shop([part("A", 50, *names)], map(tool, names), slots=100), A=1)
    assert list(bars(magazine.through_time(made, None, range(1, 2), POCKETS))) == names
    assert list(bars(magazine.through_time(made, None, range(1, 2), POCKETS, "t17"))) == ["T17 <b>'"]
