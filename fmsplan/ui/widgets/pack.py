"""The buttons for each machine's sheets of the first week."""

import io
from collections.abc import Sequence
from contextlib import nullcontext

import streamlit as st

from fmsplan import sheets
from fmsplan.ui.state.workspace import Workspace
from fmsplan.ui.widgets.download import export_name
from fmsplan.ui.widgets.text import escape

_LABEL = "This week's pack"
_LETTERS_IN_A_ROW, _LETTERS_A_BUTTON = 66, 9


def pack_buttons(work: Workspace, machines: Sequence[str]) -> None:
    """One for each machine: in the current row if they fit, else in a menu."""
    if len(machines) < 2:
        pack_button(work, next(iter(machines), None))
        return
    fit = sum(len(name) + _LETTERS_A_BUTTON for name in machines) <= _LETTERS_IN_A_ROW
    if fit:
        st.caption(_LABEL, width="content")
    with nullcontext() if fit else st.popover(_LABEL, icon=":material/print:"):
        for name in machines:
            pack_button(work, name, escape(name))


def pack_button(work: Workspace, machine: str | None, label: str = _LABEL) -> None:
    """The workbook is built only at a click."""
    result = work.result if work.is_current else None

    def workbook() -> bytes:
        assert result is not None
        sheets.write_pack(result, stream := io.BytesIO(), machine)
        return stream.getvalue()

    st.download_button(
        label,
        workbook if result else b"",
        file_name=export_name(machine or work.source).removesuffix("plan.xlsx") + "pack.xlsx",
        on_click="ignore",
        icon=":material/print:",
        disabled=result is None,
        key=f"pack-{machine}",
        help="The dispatch list and the tool changes of the first week, ready to print.",
    )
