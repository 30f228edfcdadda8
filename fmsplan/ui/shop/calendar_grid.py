"""The plan's days as a wall calendar, with the machine hours of each."""

from html import escape
from itertools import groupby

from fmsplan.charts import palette
from fmsplan.charts.labels import period_label
from fmsplan.problem import Bucket, Problem
from fmsplan.ui.shop.hours import WEEKDAYS, is_daily
from fmsplan.wording import hours_minutes, listed, printable

MOST_PERIODS = 91

_STYLE = f"""<style>
.wall {{ display: grid; grid-template-columns: repeat(7, minmax(0, 1fr)); gap: 3px; font-size: 0.85rem; }}
.wall > b {{ padding: 0 0.4rem; font-weight: 400; opacity: 0.65; }}
.wall > div {{ padding: 0.25rem 0.4rem; min-height: 3.1rem; border-radius: 0.3rem; line-height: 1.3;
  border: 1px solid {palette.FREE}; overflow-wrap: anywhere; }}
.wall > div > * {{ display: block; }}
.wall small {{ opacity: 0.75; }}
.wall .closed {{ background: {palette.FREE}; }}
.wall .less {{ background: {palette.LATE}33; }}
.wall .more {{ background: {palette.ON_TIME}33; }}
</style>"""


def grid(problem: Problem) -> str:
    """HTML, in rows of a week."""
    cells = []
    if is_daily(problem) and problem.start_date:
        cells = [f"<b>{day}</b>" for day in WEEKDAYS] + ["<span></span>"] * problem.start_date.weekday()
    for period, buckets in groupby(problem.buckets, lambda bucket: bucket.period):
        if period <= MOST_PERIODS:
            cells.append(_cell(problem, period, list(buckets)))
    return f'{_STYLE}<div class="wall">{"".join(cells)}</div>'


def usual_time(problem: Problem, period: int, machine: str | None) -> float:
    """What a machine, or a shop that lists none, would have in a period without the calendar."""
    times = {each.name: each.time_capacity for each in problem.scaled_machines}
    return times.get(machine or "", problem.time_capacity) if problem.works_in(period, machine) else 0


def _cell(problem: Problem, period: int, buckets: list[Bucket]) -> str:
    usual = [usual_time(problem, period, bucket.machine) for bucket in buckets]
    time = sum(problem.milliseconds(bucket.time_capacity) for bucket in buckets)
    change = time - sum(map(problem.milliseconds, usual))
    down = [b.machine for b, was in zip(buckets, usual, strict=True) if was and not b.time_capacity]
    look = "more" if change > 0 else "less" if change < 0 else "" if time else "closed"
    note = "Overtime" if change > 0 else "Fewer hours" if change < 0 and time else ""
    if time and down:
        note = f"{listed(map(printable, down), 2)} down"
    day = problem.period_start(period)
    title = f"{day.day} {day:%b}" if day and is_daily(problem) else period_label(problem, period)
    hours = f"<strong>{hours_minutes(time)}</strong>" if time else "<span>Closed</span>"
    return f'<div class="{look}"><small>{escape(title)}</small>{hours}<small>{escape(note)}</small></div>'
