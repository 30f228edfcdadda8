"""An upload that was not loaded: every fault, and the ways to read it differently."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from fmsplan.errors import Fault
from fmsplan.sheets import CODE_PAGES, MOST_FAULTS, Undecided, Unrecognised
from fmsplan.ui.data import helper
from fmsplan.ui.data.upload import Upload, discard
from fmsplan.ui.state.workspace import Workspace
from fmsplan.ui.widgets.text import bullets, counted, escape

_FAULTS_WITHOUT_SCROLLING = 10
_MARKS = {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}
_ORDERS = {"DMY": "Day first: 31/01/2027", "MDY": "Month first: 01/31/2027"}


def show(work: Workspace, upload: Upload) -> None:
    """The faults of a refused upload, or the import helper."""
    helps = upload.wants_helper or upload.waits_for == "columns"
    title = "Say which column is which" if helps else f"{counted(len(upload.faults), 'fault')} to mend"
    st.subheader(title, anchor=False)
    if upload.waits_for:
        st.markdown(f"{escape(upload.name)}: not loaded. Your data and plan are as they were.")
    if helps:
        st.caption(
            "Leave a dash for a column that you do not have: costs can follow from an hourly rate. "
            "If a table is in another file, drop that into the upload box too."
        )
        # The helper's fields show by themselves which tables and columns were not found.
        if not upload.choices and (faults := [f for f in upload.faults if not isinstance(f, Unrecognised)]):
            _faults(faults, st.warning)
        helper.show(work, upload)
    else:
        _faults(upload.faults, st.error)
    if any(isinstance(fault, Undecided) for fault in upload.faults):
        conventions(work, upload, st.columns(3))
    ways_out(upload, helps)


def ways_out(upload: Upload, helps: bool = False) -> None:
    """Below whatever an upload waits for."""
    if upload.waits_for == "shop" and upload.faults:
        _faults(upload.faults, st.error)
    look: Any = "tertiary" if upload.waits_for == "shop" else "secondary"
    with st.container(horizontal=True, gap="medium"):
        if upload.sheets and not helps:
            st.button(
                "Choose sheets and columns", type=look, on_click=setattr, args=(upload, "wants_helper", True)
            )
        if upload.waits_for:
            st.button("Discard this upload", type=look, on_click=discard)
        else:
            st.button("Cancel", on_click=setattr, args=(upload, "wants_helper", False))


def conventions(work: Workspace, upload: Upload, places: Sequence[Any]) -> None:
    """What settles a column that could be read two ways. Choosing reads the files again."""
    options = {"decimal_mark": ("Decimal mark", _MARKS), "date_order": ("Date order", _ORDERS)}
    if upload.encoding or any(sheet.remarks for sheet in upload.sheets):
        options["encoding"] = ("Text encoding", CODE_PAGES)
    for place, (field, (label, names)) in zip(places, options.items(), strict=False):
        key, value = f"{field}-{upload.number}", getattr(upload, field)
        place.selectbox(
            label,
            list(names),
            list(names).index(value) if value else None,
            format_func=names.__getitem__,
            placeholder="As the file shows",
            key=key,
            on_change=_read_again,
            args=(work, upload, field, key),
        )


def _read_again(work: Workspace, upload: Upload, field: str, key: str) -> None:
    setattr(upload, field, st.session_state[key])
    if field == "encoding":
        upload.sheets, upload.choices = [], {}
    upload.read(work)


def _faults(faults: Sequence[Fault], box: Callable[[str], object]) -> None:
    is_long = len(faults) > _FAULTS_WITHOUT_SCROLLING
    with st.container(height=380 if is_long else "content", border=False):
        box(bullets(faults, MOST_FAULTS + 1))
