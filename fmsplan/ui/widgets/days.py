"""Days as a planner names them, and the next one on which the shop works."""

from collections.abc import Collection
from datetime import date, timedelta

from fmsplan.problem import Problem

DATE_FORMAT = "YYYY-MM-DD"
FIRST_DATE, LAST_DATE = date(1990, 1, 1), date(2100, 12, 31)


def today() -> date:
    return date.today()


def day_text(day: date) -> str:
    """For example `Mon 11 Jan`, with the year if it is over half a year away."""
    return f"{day:%a} {day.day} {day:%b}" + (f" {day.year}" if abs((day - today()).days) > 182 else "")


def next_working_day(weekdays: Collection[int] | None, closed: Collection[date | None] = ()) -> date:
    """The first after today."""
    day = today() + timedelta(days=1)
    while day in closed or (weekdays and day.weekday() not in weekdays):
        day += timedelta(days=1)
    return day


def last_day(problem: Problem, period: int | None = None) -> date | None:
    """Of a period, or of the plan."""
    after = problem.period_start((problem.periods if period is None else period) + 1)
    return after and after - timedelta(days=1)
