"""Columns and headings that several reports share."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from fmsplan.exact_numbers import show
from fmsplan.plan import Usage
from fmsplan.problem import Part, Problem, Tool
from fmsplan.sheets.write.reports.report import Field, Section

_NAMES_LISTED = 60
_LONGEST_LIST = 1_000


def due(parts: Sequence[Part]) -> list[Field]:
    period = Field("Due period", [part.due_period for part in parts])
    dates = [part.due_date for part in parts]
    return [period, Field("Due date", dates)] if any(dates) else [period]


def part_ids(parts: Sequence[Part]) -> list[Field]:
    """The name, and the quantity where any order has more than one piece."""
    names = Field("Part", [part.name for part in parts])
    quantities = [part.quantity for part in parts]
    return [names, Field("Quantity", quantities)] if max(quantities, default=1) > 1 else [names]


def carried(items: Sequence[Part | Tool]) -> list[Field]:
    """The planner's own columns."""
    extras = [dict(item.extra) for item in items]
    headers = dict.fromkeys(header for extra in extras for header in extra)
    return [Field(header, [extra.get(header) for extra in extras]) for header in headers]


def tick_box(header: str, rows: int) -> Field:
    """An empty column for a pen."""
    return Field(header, [None] * rows)


def listed(names: Iterable[str]) -> str | None:
    """Names between commas, cut short where they would make a row taller than is useful."""
    every = list(names)
    more = f" and {len(every) - _NAMES_LISTED:,} more" if len(every) > _NAMES_LISTED else ""
    text = ", ".join(every[:_NAMES_LISTED])
    return (text[:_LONGEST_LIST] + "…" * (len(text) > _LONGEST_LIST) + more) or None


def key_headers(problem: Problem, by_machine: bool) -> list[str]:
    dated = ["Date" if problem.period_length == 1 else "From"] if problem.start_date else []
    return ["Period", *dated, *["Machine"] * by_machine]


def period_keys(problem: Problem, period: int) -> list[Any]:
    return [period, problem.period_start(period)] if problem.start_date else [period]


def grouped(problem: Problem, usages: Sequence[Usage], by_machine: bool) -> list[Sequence[Usage]]:
    """The buckets one by one, or period by period. Those with nothing to make are left out."""
    size = 1 if by_machine else len(problem.machines) or 1
    groups = (usages[first : first + size] for first in range(0, len(usages), size))
    return [group for group in groups if any(usage.parts for usage in group)]


def sections(
    problem: Problem,
    groups: Iterable[Sequence[Usage]],
    by_machine: bool,
    describe: Callable[[Sequence[Usage]], tuple[str, int]],
) -> list[Section]:
    """A section for each group. `describe` gives its heading and its number of rows."""
    return [
        Section(
            period_keys(problem, group[0].bucket.period) + [group[0].bucket.machine] * by_machine,
            *describe(group),
        )
        for group in groups
    ]


def out_of(used: Iterable[float], capacity: Iterable[float], unit: str) -> str:
    return f"{show(sum(used))} of {show(sum(capacity))} {unit}"
