"""The reports that list tools: what each period takes from stock, and what goes into each magazine."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate

from fmsplan.exact_numbers import exact_sum
from fmsplan.plan import Mount, Plan, Usage
from fmsplan.sheets.write.reports import fields
from fmsplan.sheets.write.reports.report import Field, Report
from fmsplan.wording import counted


def tool_lists(plan: Plan) -> Report:
    problem = plan.problem
    groups = fields.grouped(problem, plan.usage, by_machine=False)
    rows = [mounts for group in groups for mounts in _by_tool(plan, group)]
    tools = [mounts[0].tool for mounts in rows]
    copies = [sum(mount.copies for mount in mounts) for mounts in rows]
    loads = [exact_sum(mount.load for mount in mounts) for mounts in rows]
    used: Counter[str] = Counter()
    left = []
    for tool, count in zip(tools, copies, strict=True):
        used[tool.name] += count
        left.append(tool.copies - used[tool.name])
    lives = [tool.life * count for tool, count in zip(tools, copies, strict=True)]
    return Report(
        "Tool lists",
        "The tool copies that each period takes from stock.",
        [
            Field("Tool", [tool.name for tool in tools]),
            Field("Copies", copies),
            Field("Slots", [tool.slots * count for tool, count in zip(tools, copies, strict=True)]),
            Field(
                "Life used", [min(1, load / life) for load, life in zip(loads, lives, strict=True)], "share"
            ),
            Field("Cost", [exact_sum(mount.cost for mount in mounts) for mounts in rows], "amount"),
            Field("Left in stock", left),
            *fields.carried(tools),
        ],
        key_headers=fields.key_headers(problem, by_machine=False),
        sections=fields.sections(problem, groups, False, _describe),
    )


def tool_room(plan: Plan) -> Report:
    problem, mounts = plan.problem, plan.mounts
    groups = fields.grouped(problem, plan.usage, by_machine=True)
    return Report(
        "Tool room",
        "What to mount, with a page for each machine and period.",
        [
            Field("Tool", [mount.tool.name for mount in mounts]),
            Field("Copies", [mount.copies for mount in mounts]),
            Field("Slots", [mount.slots for mount in mounts]),
            Field("From slot", [slot for usage in plan.usage for slot in _first_slots(usage)]),
            Field("For parts", [names for usage in plan.usage for names in _users(usage)]),
            *fields.carried([mount.tool for mount in mounts]),
            fields.tick_box("Mounted", len(mounts)),
        ],
        key_headers=fields.key_headers(problem, by_machine=True),
        sections=fields.sections(problem, groups, True, _describe),
    )


def _by_tool(plan: Plan, group: Sequence[Usage]) -> list[list[Mount]]:
    """Each tool's mounts on all of a period's machines, in the tools' order."""
    mounts = defaultdict(list)
    for mount in (mount for usage in group for mount in usage.mounts):
        mounts[plan.problem.tool_index[mount.tool.name]].append(mount)
    return [mounts[index] for index in sorted(mounts)]


def _first_slots(usage: Usage) -> Iterator[int | None]:
    firsts = accumulate((mount.slots for mount in usage.mounts), initial=1)
    return (first if mount.slots else None for mount, first in zip(usage.mounts, firsts, strict=False))


def _users(usage: Usage) -> Iterator[str | None]:
    users = defaultdict(list)
    for part in usage.parts:
        for name in part.tools:
            users[name].append(part.name)
    return (fields.listed(users[mount.tool.name]) for mount in usage.mounts)


def _describe(group: Sequence[Usage]) -> tuple[str, int]:
    mounts = [mount for usage in group for mount in usage.mounts]
    copies = sum(mount.copies for mount in mounts)
    slots = fields.out_of((u.slots for u in group), (u.bucket.slot_capacity for u in group), "slots")
    heading = f"{counted(copies, 'copy', 'copies')} to mount, in {slots}"
    return heading, len({mount.tool.name for mount in mounts})
