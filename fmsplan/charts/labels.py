"""Short labels for charts and pages: users' text, amounts, periods and units."""

import html

from fmsplan.problem import Part, Placement, Problem

UNITS = {"minutes": "min", "hours": "h", "seconds": "s"}

_CONTROL_PICTURES = {code: 0x2400 + code for code in range(32)} | {0x7F: 0x2421}
_PRINTABLE = _CONTROL_PICTURES | dict.fromkeys(map(ord, "\t\n\r"), ord(" "))


def printable(text: object) -> str:
    """Text on one line, with control characters shown by their symbols."""
    return str(text).translate(_PRINTABLE)


def chart_text(text: object, longest: int | None = None) -> str:
    """Users' text for Plotly, which would otherwise read HTML and `%{...}` templates in it."""
    shown = printable(text)
    if longest and len(shown) > longest:
        # Part numbers tend to differ at the end.
        tail = longest // 2
        shown = shown[: longest - 1 - tail] + "…" + shown[-tail:]
    return html.escape(shown, quote=False).replace("%", "&#37;").replace("$", "&#36;")


def money(amount: float, signed: bool = False) -> str:
    """A cost with thousands separated, and with cents only if it has any."""
    return f"{amount:{'+' if signed else ''},.2f}".removesuffix(".00")


def counted(count: int, noun: str, plural: str = "") -> str:
    """For example `1 part` or `1,200 parts`."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def period_label(problem: Problem, period: int) -> str:
    """`Period 3`, or its first day where the problem has dates."""
    day = problem.period_start(period)
    return f"{day.day} {day:%b %Y}" if day else f"Period {period}"


def timing(part: Part, place: Placement | None) -> str:
    """`On time`, `Early`, `Late` or `Subcontracted`."""
    if place is None:
        return "Subcontracted"
    if place.period == part.due_period:
        return "On time"
    return "Early" if place.period < part.due_period else "Late"


def is_sped_up(part: Part, place: Placement | None) -> bool:
    return place is not None and place.time < part.usual_speed.time
