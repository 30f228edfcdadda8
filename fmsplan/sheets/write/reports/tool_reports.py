"""What the plan takes from the stock of tools."""

from collections import Counter, defaultdict
from itertools import groupby

from fmsplan.exact_numbers import exact_sum
from fmsplan.plan import Mount, Plan
from fmsplan.sheets.write.reports import fields
from fmsplan.sheets.write.reports.report import Field, Report, Section
from fmsplan.wording import counted


def tool_lists(plan: Plan, assumed_stock: bool) -> Report:
    problem, keys = plan.problem, fields.Keys(plan.problem)
    sections, rows, copies, left, taken = [], list[list[Mount]](), [], [], Counter[str]()
    for period, group in groupby(range(len(problem.buckets)), lambda at: problem.buckets[at].period):
        fresh, mounts = Counter[str](), defaultdict(list)
        for at in group:
            fresh.update(_fresh_copies(plan, at))
            for mount in plan.usage[at].mounts:
                mounts[mount.tool.name].append(mount)
        taken.update(fresh)
        for tool in map(problem.tool, sorted(fresh, key=problem.tool_index.__getitem__)):
            rows.append(mounts[tool.name])
            copies.append(fresh[tool.name])
            left.append(None if tool.copies is None else tool.copies - taken[tool.name])
        if fresh:
            heading = f"{counted(fresh.total(), 'fresh copy', 'fresh copies')} from stock"
            sections.append(Section(keys.of(period), heading, len(fresh)))
    tools = [mounts[0].tool for mounts in rows]
    stock = [Field("Left in stock", left)] * (not assumed_stock and any(n is not None for n in left))
    return Report(
        "Tool lists",
        "The fresh copies that each period takes from stock.",
        [
            Field("Tool", [tool.name for tool in tools]),
            Field("Copies", copies),
            *([] if problem.shop.tools_stay_mounted else _used_up(rows)),
            *stock,
            *fields.carried(tools),
        ],
        keys=keys.headers,
        sections=sections,
    )


def _fresh_copies(plan: Plan, bucket: int) -> dict[str, int]:
    if plan.magazines is None:
        return plan.usage[bucket].copies
    return Counter(each.tool.name for each in plan.tooling.contents[bucket] if each.is_fresh)


def _used_up(rows: list[list[Mount]]) -> list[Field]:
    """Where a period's copies are scrapped after it."""
    shares = [sum(m.life_used * m.copies for m in mounts) / sum(m.copies for m in mounts) for mounts in rows]
    return [
        Field("Slots", [sum(mount.slots for mount in mounts) for mounts in rows]),
        *fields.filled(Field("Life used", shares, "share")),
        Field("Cost", [exact_sum(mount.cost for mount in mounts) for mounts in rows], "money"),
    ]
