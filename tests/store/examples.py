"""A result that uses every field, so that a field which the store drops is noticed."""

from datetime import date, datetime, time, timedelta

from fmsplan import CalendarEntry, Machine, Pin, Placement, Result
from tests.builders import part, plan, shop, tool

EXTRA = {
    "Customer": "=Müller & Söhne\x00\n'); DROP TABLE scenario;--",
    "Weight": 0.1,
    "Urgent": True,
    "Ordered": date(2027, 1, 4),
    "Confirmed": datetime(2027, 1, 5, 8, 30, 0, 250),
    "Pick-up": time(14, 15),
    "Set-up": timedelta(hours=255, microseconds=1),
}


def full_result():
    parts = [
        part("007", [(0.6, 66), (0.51, 75.25)], "NA", quantity=3, due_date=date(2027, 1, 19), extra=EXTRA),
        part("Flange", 1, due=2, subcontract=None, must_make=True, machines=["M2"]),
        part("Shaft", 2, "NA", due=-1, pin=Pin(period=2, time=2, machine="M1")),
        part("Cover", 9, pin=Pin(subcontract=True)),
    ]
    problem = shop(
        parts,
        [tool("NA", life=2.5, cost=12.5, period_costs={2: 14}, extra={"Maker": "Acme"})],
        periods=2,
        time=16,
        machines=[Machine("M1", 8, 6, extra={"Bay": 2}), Machine("M2", 8, 4)],
        calendar=[CalendarEntry(2, time_capacity=4, slot_capacity=3, machine="M2")],
        time_unit="hours",
        start_date=date(2027, 1, 18),
        period_length=7,
        frozen_periods=1,
        frozen=[("007", Placement(1, 0.51, "M1"))],
        assumptions=["Every tool takes one slot."],
    )
    places = {"007": (1, 0.51, "M1"), "Flange": (2, 1, "M2"), "Shaft": (2, 2, "M1")}
    return Result(plan(problem, **places), method="auto", bound=1200.5, seconds=1.25, change_cost=20)
