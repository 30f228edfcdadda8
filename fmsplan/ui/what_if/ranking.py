"""The ranking of what one more hour, slot or tool copy would save."""

import math
from functools import partial

import streamlit as st

from fmsplan.analysis import Ranking, rank_savings
from fmsplan.result import Result
from fmsplan.ui.state.workspace import Workspace
from fmsplan.ui.widgets import background
from fmsplan.ui.widgets.text import bullets, escape, money

RANKING = "ranking"
_REPLANS_OF_TIME = 12


def ranking_section(work: Workspace, idle: bool) -> None:
    """A new ranking may start only when all is `idle`."""
    st.subheader("What one more would save", anchor=False)
    result = work.result
    if result is None or not work.is_current or result.plan.violations:
        st.caption("This needs a current plan that keeps the rules.")
        return
    seconds = math.ceil(_REPLANS_OF_TIME * work.settings.seconds_for(work.problem))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Rank savings",
            icon=":material/leaderboard:",
            disabled=not idle,
            on_click=background.ask,
            args=(
                RANKING,
                work.problem,
                "Replanning with each…",
                partial(rank_savings, result.plan, time_limit=seconds),
            ),
        )
        st.caption(f"In at most {seconds} s", width="content")
    question = background.asked(RANKING)
    if question is None:
        st.caption(
            "Replans with one more hour, one more slot, and one more copy of each of the scarcest tools."
        )
    elif question.about != work.problem:
        question.job.stop.set()
        st.info("The data or the capacities have changed since the last ranking. Run it again.")
    elif ranking := question.answer():
        _savings(work, result, ranking)


def _savings(work: Workspace, result: Result, ranking: Ranking) -> None:
    if not ranking.savings:
        st.caption("It was stopped before anything was tried.")
    for rank, each in enumerate(each for each in ranking.savings if each.saving > 0):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False, border=True):
            st.markdown(f"**Saves {money(each.saving)}**  \n{escape(each.text)}", width="stretch")
            st.button(
                "Use",
                key=f"use-{rank}",
                help="Adds it, and uses its plan.",
                on_click=work.adopt,
                args=(each.result, each.text),
            )
    if useless := [each.text for each in ranking.savings if each.saving <= 0]:
        st.caption(f"No saving was found from:\n{bullets(useless)}")
    st.caption(
        f"Savings are over all periods, from {money(ranking.baseline.cost)}: "
        "the best plan without any extra, after the same search effort."
        + (" What the calendar sets stays as it is." if work.problem.calendar else "")
    )
    if ranking.baseline.cost < result.cost:
        label = f"Use that plan, which saves {money(result.cost - ranking.baseline.cost)}"
        st.button(label, on_click=work.adopt, args=(ranking.baseline, "Use the ranking's plan"))
