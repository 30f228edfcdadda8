"""The one place to drop files, in the sidebar."""

from io import BytesIO
from typing import Literal

import streamlit as st

from fmsplan.sheets import write_template
from fmsplan.ui.data import upload
from fmsplan.ui.state import workspace
from fmsplan.ui.widgets.text import counted, escape

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_UPLOADS = "uploads"
_DATA_PAGE = "pages/data.py"


def upload_box() -> None:
    """A valid upload is planned at once. The box is then emptied, ready for the next."""
    work = workspace.current()
    number = st.session_state.setdefault(_UPLOADS, 0)
    files = st.file_uploader(
        "Your parts and tools",
        accept_multiple_files=True,
        key=f"upload-box-{number}",
        help="One workbook, or separate files for parts and tools: Excel, OpenDocument or CSV. "
        "A newer part list alone, or an exported plan, works too.",
    )
    if files:
        with st.spinner("Reading…"):
            upload.receive(work, {file.name: file.getvalue() for file in files}, number)
            st.session_state[_UPLOADS] += 1
        st.rerun()
    _outcome(work)
    template_button("No file yet? Get the template", "sidebar-template", "tertiary")


def template_button(label: str, key: str, look: Literal["secondary", "tertiary"]) -> None:
    st.download_button(
        label,
        _template,
        "fmsplan-template.xlsx",
        XLSX,
        key,
        on_click="ignore",
        icon=":material/download:",
        type=look,
    )


def _outcome(work: workspace.Workspace) -> None:
    latest = upload.latest(work)
    if latest and latest.faults:
        if latest.is_unrecognised:
            st.warning(f"{escape(latest.name)}: not loaded yet, as tables or columns are missing.")
        else:
            st.error(f"{escape(latest.name)}: not loaded, with {counted(len(latest.faults), 'fault')}.")
        label = "Say which column is which" if latest.is_unrecognised else "See what to mend"
        st.page_link(_DATA_PAGE, label=f"**{label}**", icon=":material/arrow_forward:")
    elif latest and (count := latest.warnings):
        st.page_link(_DATA_PAGE, label=f"Read, with {counted(count, 'warning')}", icon=":material/warning:")


def _template() -> bytes:
    content = BytesIO()
    write_template(content)
    return content.getvalue()
