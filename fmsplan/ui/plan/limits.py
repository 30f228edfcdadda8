"""What limits the plan, and who gets their order late or not at all."""

from collections.abc import Sequence
from itertools import groupby

import streamlit as st

from fmsplan.analysis import Bottlenecks, LateOrder, bottlenecks
from fmsplan.charts.labels import order_noun, periods_words
from fmsplan.plan import Plan
from fmsplan.problem import Problem
from fmsplan.ui.state.workspace import Workspace
from fmsplan.ui.widgets.text import counted, escape
from fmsplan.wording import listed

_LAST = "last-limits"
_MOST_LINES = 4
_MOST_NAMES = 5
_MOST_REASONS = 2


def findings(work: Workspace, plan: Plan) -> tuple[Plan, Bottlenecks]:
    """With the plan that they are about. While a search is about to replace this one, the last ones stay."""
    loads, last, found = st.session_state.get(_LAST, (None, None, None))
    if last is not plan and not (work.job and loads == work.loads):
        last, found = plan, bottlenecks(plan)
        st.session_state[_LAST] = work.loads, last, found
    return last, found


def limits_and_late(problem: Problem, found: Bottlenecks, stale: bool) -> None:
    """Short enough to leave the chart on the first screen. The table under the chart has every order."""
    unplaced, late = unplaced_lines(problem, found.late), late_lines(problem, found.late)
    box = st.container(key="limits-stale" if stale else "limits")
    left, right = box.columns(2, border=True) if late or unplaced else (box.container(border=True), None)
    first, stop, rest = found.headline.partition(". ")
    left.markdown(f"**{escape(first + stop)}**  \n{escape(rest)}")
    if others := [limit.text for limit in found.limits if limit.text not in found.headline][:1]:
        left.caption(escape(others[0]))
    if right:
        right.markdown("  \n".join(late or unplaced))
    if late and unplaced:
        left.markdown("  \n".join(unplaced))


def unplaced_lines(problem: Problem, orders: Sequence[LateOrder]) -> list[str]:
    """Markdown: the orders that do not fit, the first with their reasons."""
    if not (unplaced := [order for order in orders if order.periods_late is None]):
        return []
    verb = "does" if len(unplaced) == 1 else "do"
    lines = [f":red[**{counted(len(unplaced), order_noun(problem))} {verb} not fit**]"]
    for order in unplaced[:_MOST_REASONS]:
        whose = f" for {order.customer}" if order.customer else ""
        lines.append(escape(f"{order.part}{whose}: {order.reason}"))
    if rest := unplaced[_MOST_REASONS:]:
        lines.append(escape(f"Also {listed((order.part for order in rest), _MOST_NAMES)}"))
    return lines


def late_lines(problem: Problem, orders: Sequence[LateOrder]) -> list[str]:
    """Markdown: the late orders by customer, the latest first."""
    noun, lines = order_noun(problem), []
    if late := [order for order in orders if order.periods_late is not None]:
        lines.append(f"**{counted(len(late), noun)} {'is' if len(late) == 1 else 'are'} late**")
        customers = [(name, list(own)) for name, own in groupby(late, lambda order: order.customer)]
        for name, own in customers[:_MOST_LINES]:
            worst = sorted(own, key=lambda order: -(order.periods_late or 0))
            named = (f"{each.part} ({periods_words(problem, each.periods_late or 0)})" for each in worst)
            whose = f"{name or 'No customer'}: " if name or len(customers) > 1 else ""
            lines.append(escape(whose + listed(named, _MOST_NAMES if len(customers) == 1 else 2)))
        if len(customers) > _MOST_LINES:
            lines.append(f"{counted(len(customers) - _MOST_LINES, 'more customer')} in the table below")
    return lines
