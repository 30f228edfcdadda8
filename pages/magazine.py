"""What is in the magazine."""

import streamlit as st

from fmsplan.charts import magazine
from fmsplan.ui.frame import page
from fmsplan.ui.magazine import tool_tables
from fmsplan.ui.magazine.magazine_figures import magazine_figures
from fmsplan.ui.widgets import views
from fmsplan.ui.widgets.memo import memo
from fmsplan.ui.widgets.text import counted, escape, period_label

TALLEST_MAGAZINE = 450

plan = page.result().plan
problem = plan.problem

magazine_figures(plan)

with st.container(horizontal=True, vertical_alignment="center"):
    st.subheader("Slots taken in each period", anchor=False, width="stretch")
    periods = views.periods_shown(plan, "occupancy-periods")
views.chart(memo(magazine.occupancy, plan, periods), "occupancy", "Slots taken by each tool in each period")

with st.container(horizontal=True, vertical_alignment="center"):
    st.subheader("Slot by slot", anchor=False, width="stretch")
    period = st.selectbox(
        "Period",
        range(1, problem.periods + 1),
        format_func=lambda period: period_label(problem, period),
        key=f"magazine-period-{problem.periods}-{period_label(problem, 1)}-{problem.period_length}",
        label_visibility="collapsed",
        width=260,
    )
usages = [usage for usage in plan.usage if usage.bucket.period == period]
for index, (usage, figure) in enumerate(zip(usages, memo(magazine.magazines, plan, period), strict=True)):
    name = "The pooled magazine" if usage.bucket.machine is None else escape(usage.bucket.machine)
    taken = f"{usage.slots:,} of {counted(usage.bucket.slot_capacity, 'slot')}"
    st.markdown(f"**{name}**: {counted(len(usage.mounts), 'tool')} in {taken}")
    if usage.slots:
        with st.container(height=TALLEST_MAGAZINE if figure.layout.height > TALLEST_MAGAZINE else "content"):
            views.chart(figure, f"slots-{index}", "The magazine slot by slot")
    if usage.slots > magazine.MOST_SLOTS_DRAWN:
        st.caption(f"These are the first {magazine.MOST_SLOTS_DRAWN} slots. The table lists them all.")
if any(usage.mounts for usage in usages):
    views.table(tool_tables.mounts(problem, usages))

if problem.tools:
    st.subheader("Copies against stock", anchor=False)
    st.caption(
        "A mounted copy is used up, so the stock has to last for all periods. The scarcest tools come first."
    )
    left, right = st.columns([3, 2])
    with left:
        views.chart(memo(magazine.stock, plan), "stock", "Copies used against stock for the scarcest tools")
    with right:
        views.table(memo(tool_tables.stock, plan), rows_shown=14)
