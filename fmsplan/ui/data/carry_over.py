"""How an upload stands to the planner's earlier work: whether time has moved, and what it undoes."""

from collections.abc import Iterator
from dataclasses import replace

from fmsplan.problem import Part, Problem
from fmsplan.sheets import NO_TOOL_LIST, Reading, assumptions, schema
from fmsplan.ui.state.workspace import Workspace, same_days
from fmsplan.ui.widgets.days import today
from fmsplan.wording import listed


def has_tool_list(problem: Problem | None) -> bool:
    """Whether the tools came from a list, and were not assumed from the parts."""
    return problem is not None and bool(problem.tools) and NO_TOOL_LIST not in problem.assumptions


def is_same_shop(work: Workspace, newer: Problem) -> bool:
    return not work.is_sample and not work.problem.part_index.keys().isdisjoint(newer.part_index)


def start_has_passed(work: Workspace) -> bool:
    """Whether the first period of the planner's own plan is over."""
    problem = work.problem
    return not work.is_sample and problem.start_date is not None and problem.period_of(today()) > 1


def suggests_later(work: Workspace, reading: Reading) -> bool:
    """Whether this is a newer order list from a later day than the plan's start."""
    old, new = work.problem, reading.problem
    if work.is_sample or not (old.start_date and new.start_date) or schema.PARTS.name not in reading.tables:
        return False
    if not (reading.kept or is_same_shop(work, new)) or old.period_length != new.period_length:
        return False
    if new.start_date != old.start_date:
        return 0 < new.periods_since(old) <= old.periods
    gone = [part.due_period for part in old.parts if part.name not in new.part_index]
    staying = [part.due_period for part in old.parts if part.name in new.part_index]
    due = sorted(part.due_period for part in new.parts)
    if not (gone and due):
        return start_has_passed(work)
    # An ERP drops the orders that are finished, and those were the first to be due.
    first_are_gone = len(gone) > 1 and max(gone) <= (sorted(staying) or due)[len(staying or due) // 2]
    return start_has_passed(work) or first_are_gone or due[0] > min(gone)


def with_choices_kept(old: Problem, reading: Reading) -> Reading:
    """What reading supplies by itself gives way to the shop's rule for wear, and to the pins."""
    new, said = reading.problem, reading.columns.get(schema.SETTINGS.name, ())
    if new.shop.tool_wear != old.shop.tool_wear and schema.TOOL_WEAR.header not in said:
        new = new.replace(shop=new.shop.replace(tool_wear=old.shop.tool_wear))
    pins = [lot.own_pin.period or 1 for lot in old.restricted if lot.part.name in new.part_index]
    if max(pins, default=1) > new.periods and same_days(old, new) and schema.PERIODS.header not in said:
        new = new.replace(periods=max(pins))
    if new is reading.problem or reading.plan:
        return reading
    return replace(reading, problem=new.replace(assumptions=[each.text for each in assumptions(new)]))


def undone(old: Problem, new: Problem, kept: tuple[str, ...]) -> Iterator[str]:
    """Warnings for an upload that turned `old` into `new`, and kept the tables of these names."""
    by_period = {
        schema.CALENDAR.name: any(entry.day is None for entry in old.calendar),
        schema.TOOL_COSTS.name: True,
    }
    if not same_days(old, new) and (tables := [name for name in kept if by_period.get(name)]):
        yield f"The periods are now other days. Check the period numbers in {listed(tables)}."
    if lost := list(_lost(old, new)):
        yield f"Not in the upload, and so no longer in force: {'; '.join(lost)}."


def _lost(old: Problem, new: Problem) -> Iterator[str]:
    staying = (part for part in old.parts if part.name in new.part_index)
    if freed := [part.name for part in staying if _is_freed(part, new.part(part.name))]:
        yield f"the {'pins' if len(freed) > 1 else 'pin'} on {listed(freed)}"
    if old.frozen_periods and not new.frozen_periods:
        yield "the frozen periods"
    if old.machines and not new.machines:
        yield "the machines"
    if old.calendar and not new.calendar:
        yield "the calendar"
    if any(tool.period_costs for tool in old.tools) and not any(tool.period_costs for tool in new.tools):
        yield "the tool costs by period"
    if not has_tool_list(new):
        staying_tools = (tool for tool in old.tools if tool.name in new.tool_index)
        if reset := [tool.name for tool in staying_tools if tool != new.tool(tool.name)]:
            yield f"the values of {listed(reset)}"


def _is_freed(before: Part, after: Part) -> bool:
    was_held_in_shop = before.must_make and before.subcontract_cost is not None
    return not after.pin and (bool(before.pin) or (was_held_in_shop and not after.must_make))
