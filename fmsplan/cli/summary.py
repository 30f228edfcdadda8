"""A plan for reading on a terminal. The cost and the verdict come last, where they stay in view."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict

from rich import box
from rich.table import Table
from rich.text import Text

from fmsplan.analysis import compare
from fmsplan.cli import terminal
from fmsplan.exact_numbers import show
from fmsplan.plan import Plan
from fmsplan.plan.timing import is_sped_up
from fmsplan.problem import Part
from fmsplan.result import Result
from fmsplan.wording import counted, money, printable

_NAMES_IN_A_ROW = 8
_NAMES_SUBCONTRACTED = 20


def print_summary(result: Result, earlier: Plan | None = None) -> None:
    plan, screen = result.plan, terminal.console()
    screen.print(_periods(plan))
    if outside := [part for part, place in plan if place is None]:
        screen.print(f"\nSubcontract: {_names(outside, _NAMES_SUBCONTRACTED)}")
    screen.print(f"\n{_counts(plan)}\n")
    if earlier is not None:
        screen.print(f"Since the earlier plan: {compare(earlier, plan).summary}\n")
    screen.print(_costs(result))
    screen.print(f"\n{result.verdict} ({result.method}, {result.seconds:.1f} s).", soft_wrap=True)


def _periods(plan: Plan) -> Table:
    problem = plan.problem
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    table.add_column("Period", no_wrap=True)
    if problem.machines:
        table.add_column("Machine", overflow="fold")
    table.add_column(problem.time_unit.capitalize(), justify="right", no_wrap=True)
    table.add_column("Slots", justify="right", no_wrap=True)
    table.add_column("Parts, in order", overflow="fold")
    for usage in plan.usage:
        bucket, day = usage.bucket, problem.period_start(usage.bucket.period)
        table.add_row(
            f"{bucket.period}" + (f" ({day.day} {day:%b})" if day else ""),
            *([printable(bucket.machine)] if problem.machines else []),
            f"{show(usage.time)} of {show(bucket.time_capacity)}",
            f"{usage.slots:,} of {bucket.slot_capacity:,}",
            _names(usage.parts, _NAMES_IN_A_ROW),
        )
    return table


def _counts(plan: Plan) -> str:
    timings = Counter(plan.timings)
    shares = ", ".join(f"{timings[n]:,} {n.lower()}" for n in ("On time", "Early", "Late", "Subcontracted"))
    sped_up = sum(is_sped_up(part, place) for part, place in plan)
    return f"{counted(len(plan.placements), 'part')}: {shares}; {sped_up:,} sped up."


def _costs(result: Result) -> Table:
    table = Table.grid(padding=(0, 3))
    table.add_column()
    table.add_column(justify="right")
    for name, cost in asdict(result.plan.costs).items():
        table.add_row(name.capitalize(), money(cost))
    table.add_row(Text("Total cost", "bold"), Text(money(result.cost), "bold"))
    if result.change_cost:
        table.add_row("Charge for changes, not in the total", money(result.change_cost))
    return table


def _names(parts: Sequence[Part], most: int) -> str:
    more = f" and {len(parts) - most:,} more" if len(parts) > most else ""
    return ", ".join(printable(part.name) for part in parts[:most]) + more
