"""Short labels for charts and pages: users' text, periods and units."""

import html

from fmsplan.problem import Problem
from fmsplan.wording import printable

UNITS = {"minutes": "min", "hours": "h", "seconds": "s"}


def chart_text(text: object, longest: int | None = None) -> str:
    """Users' text for Plotly, which would otherwise read HTML and `%{...}` templates in it."""
    shown = printable(text)
    if longest and len(shown) > longest:
        # Part numbers tend to differ at the end.
        tail = longest // 2
        shown = shown[: longest - 1 - tail] + "…" + shown[-tail:]
    return html.escape(shown, quote=False).replace("%", "&#37;").replace("$", "&#36;")


def period_label(problem: Problem, period: int) -> str:
    """`Period 3`, or its first day where the problem has dates."""
    day = problem.period_start(period)
    return f"{day.day} {day:%b %Y}" if day else f"Period {period}"
