"""Short labels for charts and pages: users' text, periods and units."""

import html

from fmsplan.analysis.phrases import order_noun as order_noun
from fmsplan.problem import Problem, Tool
from fmsplan.wording import counted, printable

UNITS = {"minutes": "min", "hours": "h", "seconds": "s"}
_DAYS_WITHOUT_A_YEAR = 180


def chart_text(text: object, longest: int | None = None) -> str:
    """Users' text for Plotly, which would otherwise read HTML and `%{...}` templates in it."""
    shown = printable(text)
    if longest and len(shown) > longest:
        # Part numbers tend to differ at the end.
        tail = longest // 2
        shown = shown[: longest - 1 - tail] + "…" + shown[-tail:]
    return html.escape(shown, quote=False).replace("%", "&#37;").replace("$", "&#36;")


def period_label(problem: Problem, period: int) -> str:
    """`Period 3`, or where there are dates its first day: `Mon 18 Jan`, with the year if it is far off."""
    if (day := problem.period_start(period)) is None:
        return f"Period {period}"
    far = abs(period - 1) * problem.period_length > _DAYS_WITHOUT_A_YEAR
    return f"{day:%a} {day.day} {day:%b}" + (f" {day.year}" if far else "")


def place_label(problem: Problem, period: int, machine: str | None) -> str:
    return period_label(problem, period) + (f" on {machine}" if machine else "")


def period_noun(problem: Problem) -> str:
    """`day` or `week` where that is what a period is."""
    return {1: "day", 7: "week"}.get(problem.period_length, "period") if problem.start_date else "period"


def periods_words(problem: Problem, count: int) -> str:
    return counted(count, period_noun(problem))


def with_currency(label: str, problem: Problem) -> str:
    return f"{label} ({problem.shop.currency})" if problem.shop.currency else label


def life_label(problem: Problem, tool: Tool, amount: float) -> str:
    """Some of a tool's life: `1 h 20 min`, or `30 pcs`."""
    return f"{round(amount, 1):,g} pcs" if tool.life_unit == "pieces" else problem.duration(amount)
