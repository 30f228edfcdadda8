"""The planner's shop in the store, where every tab and every later order list finds it."""

from contextlib import suppress

import streamlit as st

from fmsplan import sheets
from fmsplan.problem import Problem
from fmsplan.sheets import schema
from fmsplan.store import Store, StoreError
from fmsplan.ui.state.workspace import Workspace
from fmsplan.ui.widgets.days import next_working_day, today

IS_OWN = "own shop"
"""Among a work's records: its shop is the one that was set up, and changes to it are kept."""

_SEEN, _ASSUMED = "shop-seen", "shop assumptions"


def recall() -> Problem | None:
    """The shop without parts. If its start has passed, it starts on the next working day."""
    try:
        shop, assumed = Store().open_shop(), Store().recall(_ASSUMED)
    except StoreError:
        return None
    if shop is None:
        return None
    shop = shop.replace(assumptions=assumed or ())
    if shop.start_date is None or shop.start_date >= today():
        return shop
    closed = {entry.day for entry in shop.calendar if entry.time_capacity == 0 and entry.machine is None}
    start = shop.period_start(shop.period_of(next_working_day(shop.shop.working_days, closed)))
    return shop.replace(start_date=start, tools=[tool.replace(period_costs=()) for tool in shop.tools])


def keep(problem: Problem) -> None:
    """With the machines as they are listed: the sliders are for trying things out."""
    dated = [entry.replace(day=entry.day or problem.period_start(entry.period)) for entry in problem.calendar]
    assumed = [each.text for each in sheets.assumptions(problem) if each.table != schema.PARTS.name]
    with suppress(StoreError):
        Store().save_shop(problem.replace(parts=(), machines=problem.machines, calendar=dated))
        Store().remember(_ASSUMED, assumed)


def follow(work: Workspace) -> None:
    """Keep the shop after each change to it, an undo too. Opening older work is no change."""
    problem = work.problem
    capacity = problem.machines or (problem.time_capacity, problem.slot_capacity)
    shop = capacity, problem.shop, problem.calendar, problem.start_date, problem.tools, problem.items
    entry, seen = st.session_state.get(_SEEN, (None, None))
    st.session_state[_SEEN] = work.state.entry, shop
    if entry == work.state.entry and seen != shop and work.records.get(IS_OWN):
        keep(problem)
