"""The first sheet: what the plan costs, how good it is, and what it rests on."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from fmsplan.plan import Plan
from fmsplan.plan.timing import is_sped_up
from fmsplan.result import Result
from fmsplan.sheets.write.book import NAVY, Book
from fmsplan.sheets.write.reports.cost_report import COST_NAMES
from fmsplan.sheets.write.reports.report import Report
from fmsplan.sheets.write.reports.styles import HEADING, amount_format, set_up_page

Line = tuple[str, Any, str | None]
"""A label, a figure and a remark."""

_WIDTHS = (26, 16, 56)
_CHARACTERS_IN_A_LINE = 95
_FAULTS_SHOWN = 50
_LONGEST_SENTENCE = 2_000


def add_summary(book: Book, result: Result, reports: Sequence[Report]) -> None:
    plan = result.plan
    page = _Page(book)
    page.title("Production plan")
    if broken := plan.violations:
        page.sentence("This plan breaks the rules below, and cannot be run as it is.", warning=True)
        page.sentences("Broken rules", [str(violation) for violation in broken[:_FAULTS_SHOWN]])
        if len(broken) > _FAULTS_SHOWN:
            page.sentence(f"And {len(broken) - _FAULTS_SHOWN:,} more, which fmsplan check lists.")
    else:
        page.sentence(result.verdict + ".")
    page.figures("Costs", list(_costs(result)))
    page.figures("Parts", list(_parts(plan)))
    page.figures("Capacity", list(_capacity(plan)))
    if plan.problem.assumptions:
        page.sentences("What was assumed", plan.problem.assumptions)
    if result.method:
        page.figures("How it was found", list(_method(result)))
    page.heading("Sheets")
    for report in reports:
        page.entry(report.name, report.purpose)
    page.entry("Parts, Tools and the rest", "The input that the plan was made from.")


def _costs(result: Result) -> Iterator[Line]:
    yield "Total cost", result.cost, None
    for name in COST_NAMES:
        cost = getattr(result.plan.costs, name)
        yield name.capitalize(), cost, f"{cost / result.cost:.0%} of the total" if cost else None
    if result.change_cost:
        yield "Charge for changes", result.change_cost, "For parts that were moved; not in the total"


def _parts(plan: Plan) -> Iterator[Line]:
    timings = Counter(plan.timings)
    yield "All parts", len(plan.placements), None
    for name in ("On time", "Early", "Late", "Subcontracted"):
        yield name, timings[name], None
    yield "Sped up", sum(is_sped_up(*pair) for pair in plan), "Made quicker than usual, at a higher cost"


def _capacity(plan: Plan) -> Iterator[Line]:
    problem = plan.problem
    yield (
        "Periods",
        problem.periods,
        f"{problem.period_length} days each" if problem.period_length > 1 else None,
    )
    if problem.start_date:
        yield "Start date", problem.start_date, None
    if problem.machines:
        yield "Machines", len(problem.machines), "The capacities below are for all of them together"
    time = _share(sum(usage.time for usage in plan.usage), sum(b.time_capacity for b in problem.buckets))
    slots = _share(sum(usage.slots for usage in plan.usage), sum(b.slot_capacity for b in problem.buckets))
    yield "Time capacity", problem.time_capacity, f"{problem.time_unit.capitalize()} in a period{time}"
    yield "Slot capacity", problem.slot_capacity, f"Magazine slots in a period{slots}"
    if changed := {entry.period for entry in problem.calendar if entry.period <= problem.periods}:
        yield "Periods that differ", len(changed), "Their capacities are on the Calendar sheet"
    if problem.frozen_periods:
        yield "Frozen periods", problem.frozen_periods, "Kept as they were planned before"
    stock = sum(tool.copies for tool in problem.tools)
    yield "Tool copies used", plan.copies_used.total(), f"Of {stock:,} in stock"


def _share(used: float, capacity: float) -> str:
    return f"; {used / capacity:.0%} used overall" if capacity else ""


def _method(result: Result) -> Iterator[Line]:
    yield "Method", result.method, f"Ran for {result.seconds:.1f} seconds" if result.seconds else None
    if result.bound is not None:
        yield "Lower bound", result.bound, "Proven: no plan costs less"


class _Page:
    """Writes the sheet from top to bottom."""

    def __init__(self, book: Book) -> None:
        self._look, self._sheet = book.look, book.sheet("Summary")
        for index, width in enumerate(_WIDTHS):
            self._sheet.set_column(index, index, width)
        self._sheet.hide_gridlines(2)
        set_up_page(self._sheet, landscape=False)

    def title(self, text: str) -> None:
        self._sheet.append([text], [self._look(font_size=20, bold=True, font_color=NAVY)], 30)

    def heading(self, text: str) -> None:
        self._sheet.append([None], [self._look()], 9)
        self._sheet.append([text, None, None], [self._look(**HEADING)] * 3, 18)

    def sentence(self, text: str, warning: bool = False) -> None:
        look = {"font_size": 12, "bold": True, "font_color": "#B3400A"} if warning else {}
        self._wrapped([text[:_LONGEST_SENTENCE].strip()], _CHARACTERS_IN_A_LINE, **look)

    def sentences(self, heading: str, texts: Sequence[str]) -> None:
        self.heading(heading)
        for text in texts:
            self.sentence(text)

    def entry(self, name: str, text: str) -> None:
        self._wrapped([name, text], _CHARACTERS_IN_A_LINE - _WIDTHS[0])

    def figures(self, heading: str, lines: Sequence[Line]) -> None:
        self.heading(heading)
        grey = self._look(font_color="#5A6570", align="left", indent=1)
        for label, figure, remark in lines:
            bold = label in ("Total cost", "All parts")
            alike = [line[1] for line in lines] if heading == "Costs" else [figure]
            number = {} if isinstance(figure, date) else {"num_format": amount_format(alike)}
            looks = [self._look(bold=bold), self._look(bold=bold, align="right", **number), grey]
            self._sheet.append([label, figure, remark], looks)

    def _wrapped(self, texts: list[str], line_length: int, **properties: Any) -> None:
        sheet, look = self._sheet, self._look(text_wrap=True, valign="top", **properties)
        sheet.merge_range(sheet.rows, len(texts) - 1, sheet.rows, 2, None, look.plain)
        # Merged cells do not grow with their text by themselves.
        sheet.append(texts, [look] * 2, 1 + 15 * max(1, math.ceil(len(texts[-1]) / line_length)))
