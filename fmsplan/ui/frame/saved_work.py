"""Keeping a tab's work through a refresh and a restart. An id in the page's address finds it again."""

from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import asdict, replace

import streamlit as st

from fmsplan.errors import Fault
from fmsplan.samples import SAMPLES
from fmsplan.sheets import Caution
from fmsplan.store import Store, StoreError, Work, WorkKey
from fmsplan.ui.state import tabs
from fmsplan.ui.state.settings import Settings
from fmsplan.ui.state.snapshot import State
from fmsplan.ui.state.workspace import SESSION_KEY, Workspace
from fmsplan.ui.widgets.text import escape

FIRST_SAMPLE = "small"
_OWN_KEY = "saved-work"
# A small problem is saved within this time. A large one is not allowed to hold up the page.
_WAIT_SECONDS = 0.3

# One thread, so that a refreshed tab reads only after its last save is written.
_store_thread = ThreadPoolExecutor(1, "fmsplan-save")
_tab_of_work: dict[str, str] = {}


class SavedWork:
    """The link between one tab's workspace, its address and the store.

    A sample that was only looked at is not saved, so it never takes the place of a planner's own work.
    """

    def __init__(self, work: Workspace) -> None:
        self._work = work
        self._tab = tabs.this_tab()
        self._key: WorkKey | None = None
        self._saved_revision: int | None = None
        self._trouble = ""
        self._lost = False

    def open(self, work_id: str) -> bool:
        """Go on with saved work, if it is there."""
        try:
            found = _store_thread.submit(Store().open_work, work_id).result()
        except StoreError as error:
            self._trouble = str(error)
            return False
        self._lost = found is None
        if found is None:
            return False
        saved, key = found
        _restore(self._work, saved)
        holder = _tab_of_work.get(key.id, self._tab)
        # Where another tab is showing this work, this one goes on with a copy.
        if holder == self._tab or not tabs.is_open(holder):
            self._hold(key)
            self._saved_revision = self._work.revision
        return True

    def save(self) -> None:
        """Save what has changed, and keep the address pointing at it."""
        work = self._work
        if not work.edited:
            self._key = None
            _set_address({} if work.sample in (None, FIRST_SAMPLE) else {"sample": work.sample})
            return
        if work.revision != self._saved_revision:
            self._saved_revision, self._lost = work.revision, False
            saving = _store_thread.submit(self._write, _snapshot(work))
            wait([saving], _WAIT_SECONDS if self._key else None)
        _set_address({"work": self._key.id} if self._key else {})

    def show(self) -> None:
        """Say what could not be saved or found, and offer the latest work in place of a sample."""
        latest = None if self._work.edited else self._latest()
        if self._trouble:
            st.warning(
                f"**Saved work is not available.** {escape(self._trouble)} You can still plan and export."
            )
        if self._lost:
            st.warning("The work at that address is no longer saved, so this is a sample.")
        if latest:
            when = latest.saved_at.astimezone()
            with st.container(horizontal=True, vertical_alignment="center", key="offer"):
                what = f"**{escape(latest.source or 'your data')}**, saved on {when.day} {when:%b at %H:%M}"
                st.markdown(f"Your latest work is {what}.", width="stretch")
                st.button(
                    "Continue with it", icon=":material/history:", on_click=self._continue, args=(latest.id,)
                )

    def _continue(self, work_id: str) -> None:
        self.open(work_id)

    def _latest(self) -> WorkKey | None:
        try:
            return Store().latest_work()
        except StoreError as error:
            self._trouble = str(error)
            return None

    def _write(self, saved: Work) -> None:
        try:
            self._hold(Store().save_work(saved, self._key))
            self._trouble = ""
        except StoreError as error:
            self._trouble = str(error)

    def _hold(self, key: WorkKey) -> None:
        self._key = key
        _tab_of_work[key.id] = self._tab


def of_this_tab() -> SavedWork:
    """This tab's link to the store. The first call opens the work or the sample that the address names."""
    if _OWN_KEY not in st.session_state:
        work = Workspace()
        link = SavedWork(work)
        work_id, sample = st.query_params.get("work"), st.query_params.get("sample", "")
        if not (work_id and link.open(work_id)):
            work.load_sample(sample if sample in SAMPLES else FIRST_SAMPLE)
        st.session_state.update({SESSION_KEY: work, _OWN_KEY: link})
    return st.session_state[_OWN_KEY]


def _set_address(wanted: dict[str, str]) -> None:
    if st.query_params.to_dict() != wanted:
        st.query_params.from_dict(wanted)


def _snapshot(work: Workspace) -> Work:
    notes = [asdict(note) | {"caution": isinstance(note, Caution)} for note in work.notes]
    state = {
        "sample": work.sample,
        "notes": notes,
        "records": dict(work.records),
        "drafts": dict(work.drafts),
    }
    return Work(work.problem, work.result, asdict(work.settings) | state, work.source)


def _restore(work: Workspace, saved: Work) -> None:
    kept = saved.settings
    notes = tuple(
        (Caution if note.pop("caution", False) else Fault)(**note) for note in kept.get("notes", ())
    )
    state = State(saved.problem, source=saved.source, result=saved.result, settings=Settings.from_json(kept))
    work.restore(replace(state, sample=kept.get("sample"), notes=notes, records=kept.get("records", {})))
    work.drafts = kept.get("drafts", {})
