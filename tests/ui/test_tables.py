from datetime import date

from fmsplan.ui.plan import part_tables as tables
from tests.builders import part, plan, shop, tool

PARTS = [
    part("007", 10, "drill", quantity=3, extra={"Customer": "Acme", "Status": "released", "Drawing": 12}),
    part("Cover", 10, extra={"Customer": "Zeta", "Drawing": "12-B"}),
    part("Shaft", 10, quantity=2, subcontract=40),
]
PLAN = plan(shop(PARTS, [tool()], periods=2, start_date=date(2027, 1, 4)), **{"007": 2, "Cover": 1})


def test_the_parts_table_has_dates_whole_orders_and_the_planners_own_columns():
    row = tables.parts(PLAN).iloc[0]
    assert (row["Part"], row["Due"], row["Made in"]) == ("007", date(2027, 1, 4), date(2027, 1, 5))
    assert (row["Time (min)"], row["Cost"], row["Status"]) == (30, 30, "Late")
    assert (row["Customer"], row["Status (yours)"], row["Drawing"]) == ("Acme", "released", "12")


def test_a_search_finds_rows_with_all_its_words_and_reads_none_as_a_pattern():
    def found(words):
        return list(tables.matching(tables.parts(PLAN), words)["Part"])

    assert found("") == ["007", "Cover", "Shaft"]
    assert found("DRILL late") == ["007"]
    assert found("zeta") == ["Cover"]
    assert found(".*") == found("(") == []


def test_the_subcontract_list_prices_whole_orders():
    away = tables.subcontracted(PLAN)
    assert away[["Part", "Subcontract cost"]].to_numpy().tolist() == [["Shaft", 80]]
