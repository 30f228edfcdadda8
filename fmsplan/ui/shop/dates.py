"""The plan's first and last day."""

from datetime import date

import streamlit as st

from fmsplan.errors import InputError
from fmsplan.problem import Part, Pin, Problem
from fmsplan.sheets import limits
from fmsplan.ui.shop.fields import Fields
from fmsplan.ui.state.workspace import Workspace
from fmsplan.ui.widgets.days import day_text, last_day
from fmsplan.wording import listed

_WIDTH = 190


def show(work: Workspace) -> None:
    problem, fields = work.problem, Fields(work, "dates")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        fields.day(
            "The plan starts on",
            problem.start_date,
            _start,
            help="Due dates, release dates, pins and days off stay with their dates. Nothing counts as made.",
            width=_WIDTH,
        )
        if problem.start_date:
            fields.day("It ends on", last_day(problem), _end, width=_WIDTH)
            st.page_link(
                "pages/next_period.py",
                label="Has work been made since? Start the next period",
                icon=":material/skip_next:",
            )
        else:
            st.caption("The plan has numbered periods. With a start day, it has dates and working days.")
    fields.refusal()


def with_start(problem: Problem, day: date) -> Problem:
    """The problem from another day on, with all that has a date staying on it. Pins before it are dropped."""
    if problem.start_date is None:
        return problem.replace(start_date=day)
    empty = problem.replace(parts=(), calendar=(), start_date=day)

    def moved(period: int, on: date | None = None) -> int:
        return empty.period_of(on or problem.period_start(period) or date.max)

    def pin(old: Pin) -> Pin:
        period = old.period and moved(old.period)
        return old.replace(period=period) if period is None or period >= 1 else Pin()

    def part(old: Part) -> Part:
        release = old.release_period
        return old.replace(
            due_period=moved(old.due_period, old.due_date),
            release_period=None if release is None else moved(release, old.release_date),
            pin=pin(old.pin),
            lot_pins=[(number, pin(own)) for number, own in old.lot_pins],
        )

    costs = [{moved(at): cost for at, cost in tool.period_costs if moved(at) >= 1} for tool in problem.tools]
    return empty.replace(
        parts=list(map(part, problem.parts)),
        tools=[tool.replace(period_costs=own) for tool, own in zip(problem.tools, costs, strict=True)],
        calendar=[
            entry.replace(day=entry.day or problem.period_start(entry.period)) for entry in problem.calendar
        ],
        periods=_within_limit(max(problem.periods, moved(problem.periods, last_day(problem)))),
        frozen_periods=0,
        frozen=(),
    )


def _start(problem: Problem, day: date | None) -> tuple[Problem, str]:
    if day is None:
        raise InputError(["The plan needs its start day."])
    changed = with_start(problem, day)
    pairs = zip(problem.parts, changed.parts, strict=True)
    freed = [old.name for old, new in pairs if _pins(new) < _pins(old)]
    dropped = f", which drops the earlier pins on {listed(freed, 3)}" if freed else ""
    thawed = ", with no period frozen" if problem.frozen_periods and not changed.frozen_periods else ""
    return changed, f"Start the plan on {day_text(day)}{thawed}{dropped}"


def _end(problem: Problem, day: date | None) -> tuple[Problem, str]:
    if day is None or problem.period_of(day) < 1:
        raise InputError(["The plan cannot end before it starts."])
    periods = _within_limit(problem.period_of(day))
    return problem.replace(periods=periods), f"End the plan on {day_text(day)}"


def _pins(part: Part) -> int:
    return bool(part.pin) + sum(bool(pin) for _, pin in part.lot_pins)


def _within_limit(periods: int) -> int:
    if periods > limits.PERIODS:
        raise InputError(
            [f"That makes {periods:,} periods, and the limit is {limits.PERIODS:,}. Check the year."]
        )
    return periods
