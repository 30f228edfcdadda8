"""The buttons for each machine's sheets of the first week."""

import io
from collections.abc import Sequence
from contextlib import nullcontext

import streamlit as st

from fmsplan import sheets
from fmsplan.ui.state.workspace import Workspace
from fmsplan.ui.widgets.download import export_name
from fmsplan.ui.widgets.text import escape, period_label
from fmsplan.ui.widgets.views import first_busy_week

_LETTERS_IN_A_ROW, _LETTERS_A_BUTTON = 66, 9


def pack_buttons(work: Workspace, machines: Sequence[str]) -> None:
    """One for each machine: in the current row if they fit, else in a menu."""
    if len(machines) < 2:
        pack_button(work, next(iter(machines), None))
        return
    fit = sum(len(name) + _LETTERS_A_BUTTON for name in machines) <= _LETTERS_IN_A_ROW
    if fit:
        st.caption(_label(work), width="content")
    with nullcontext() if fit else st.popover(_label(work), icon=":material/print:"):
        for name in machines:
            pack_button(work, name, escape(name))


def pack_button(work: Workspace, machine: str | None, label: str = "") -> None:
    """The workbook is built only at a click."""
    result = work.result if work.is_current else None

    def workbook() -> bytes:
        assert result is not None
        first, last = first_busy_week(result.plan), result.plan.problem.periods
        week = range(first, min(first + 6, last) + 1) if first > 1 else None
        sheets.write_pack(result, stream := io.BytesIO(), machine, week)
        return stream.getvalue()

    st.download_button(
        label or _label(work),
        workbook if result else b"",
        file_name=export_name(machine or work.source).removesuffix("plan.xlsx") + "pack.xlsx",
        on_click="ignore",
        icon=":material/print:",
        disabled=result is None,
        key=f"pack-{machine}",
        help="The dispatch list and the tool changes of the first week with work, ready to print.",
    )


def _label(work: Workspace) -> str:
    if work.result and (first := first_busy_week(work.result.plan)) > 1:
        return f"Pack from {period_label(work.result.plan.problem, first)}"
    return "This week's pack"
