"""What an upload kept of the planner's earlier work, and what it did not."""

from collections.abc import Iterator, Sequence

from fmsplan.problem import Part, Problem
from fmsplan.sheets import NO_TOOL_LIST, schema
from fmsplan.ui.state.workspace import same_days
from fmsplan.wording import listed

_BY_PERIOD = (schema.CALENDAR.name, schema.TOOL_COSTS.name)


def has_tool_list(problem: Problem) -> bool:
    """Whether the tools came from a list, and were not assumed from the parts."""
    return bool(problem.tools) and NO_TOOL_LIST not in problem.assumptions


def carried_over(old: Problem, new: Problem, kept: Sequence[str]) -> Iterator[str]:
    """Warnings for an upload that turned `old` into `new`, and kept the tables of these names."""
    if tables := [name for name in kept if name != schema.ASSUMPTIONS.name]:
        yield f"Not in the upload, and so kept as they were: {listed(tables)}."
    if not same_days(old, new) and (tables := [name for name in kept if name in _BY_PERIOD]):
        yield f"The periods are now other days. Check the period numbers in {listed(tables)}."
    is_same_shop = not old.part_index.keys().isdisjoint(new.part_index)
    if (kept or is_same_shop) and (lost := list(_lost(old, new))):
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
