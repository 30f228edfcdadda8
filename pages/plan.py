"""What runs when."""

import streamlit as st

from fmsplan.analysis import compare
from fmsplan.charts.gantt import NAMED_BARS_IN_A_ROW, gantt
from fmsplan.ui.frame import page
from fmsplan.ui.plan import part_tables
from fmsplan.ui.plan.plan_figures import change_charge, plan_figures
from fmsplan.ui.why import asking_why
from fmsplan.ui.why.pins import pins_in_force
from fmsplan.ui.widgets import tables, views
from fmsplan.ui.widgets.memo import memo
from fmsplan.ui.widgets.text import bullets, counted, escape

work = page.work()
result = page.result()
plan, problem = result.plan, result.plan.problem

plan_figures(result, work.earlier)

crowded = any(len(usage.parts) >= 2 * NAMED_BARS_IN_A_ROW for usage in plan.usage)
changes = memo(compare, work.earlier.plan, plan) if work.earlier else None
with st.container():
    if problem.assumptions:
        st.info("**Assumed in reading the data**\n" + bullets(problem.assumptions, most=6))
    if problem.parts and result.cost == 0:
        st.page_link(
            "pages/data.py",
            label="Nothing in this plan has a cost. Enter due periods and costs on the Data page.",
            icon=":material/arrow_forward:",
        )

with st.container(horizontal=True, vertical_alignment="center"):
    st.subheader("What runs when", anchor=False, width="stretch")
    grouping = len(problem.machines) > 1 and st.segmented_control(
        "Group the lanes",
        ["By period", "By machine"],
        default="By period",
        required=True,
        label_visibility="collapsed",
    )
    periods = views.periods_shown(plan, "gantt-periods", close_ups=crowded)
asking_why.parts_chart(
    memo(gantt, plan, periods, grouping == "By machine"),
    plan,
    "gantt",
    "Gantt chart of the parts in each period",
)
st.caption(
    "Click a bar, or a row below, to see why a part is where it is, and to pin it."
    + (" Choose a single period above to see the names." if crowded and len(periods) > 1 else "")
)

with st.container():
    pins_in_force()
    if changes:
        st.subheader("What moved", anchor=False)
        charge = change_charge(result)
        st.markdown(escape(changes.summary) + charge)
        if changes.changes:
            asking_why.parts_table(tables.changes(changes.changes), "moved", rows_shown=6)

away = memo(part_tables.subcontracted, plan)
st.subheader("Subcontract list", anchor=False)
if away.empty:
    st.markdown("Every part is made in the shop.")
else:
    asking_why.parts_table(away, "subcontracted", rows_shown=6)

with st.container(horizontal=True, vertical_alignment="center"):
    st.subheader("All parts", anchor=False, width="stretch")
    words = st.text_input(
        "Search the parts",
        type="search",
        placeholder="Search: part, tool, late…",
        live=True,
        label_visibility="collapsed",
        width=300,
    )
every = memo(part_tables.parts, plan)
found = memo(part_tables.matching, every, words)
asking_why.parts_table(found, "parts", rows_shown=12)
with st.container(horizontal=True, vertical_alignment="center"):
    st.caption(f"{len(found):,} of {counted(len(every), 'part')}", width="content")
    if words and len(found) <= 3:
        # The tables cannot be opened from the keyboard, and these can.
        for name in found["Part"]:
            st.button(f"Why {escape(name)}?", key=f"ask-{name}", on_click=asking_why.ask_why, args=(name,))

asking_why.drawer()
