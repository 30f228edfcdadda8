"""A tab's latest upload: its files, how they are read, and what it waits for if it is not yet loaded."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from typing import Any, Literal

import streamlit as st

from fmsplan import sheets
from fmsplan.errors import Fault, InputError
from fmsplan.problem import Problem
from fmsplan.sheets import Choices, Reading, Sheet, Unanswered, Unrecognised, schema
from fmsplan.store import Store, StoreError
from fmsplan.ui.data import first_upload, kept_shop, taking
from fmsplan.ui.data.carry_over import has_tool_list, is_same_shop, suggests_later, with_choices_kept
from fmsplan.ui.state import saved_work
from fmsplan.ui.state.workspace import Workspace, same_days
from fmsplan.wording import listed

_KEY = "upload"
_numbers = count()

Wait = Literal["", "mending", "columns", "shop", "roll"]


@dataclass
class Upload:
    files: dict[str, bytes]
    number: int = field(default_factory=lambda: next(_numbers))
    """In a widget's key, it starts the widget afresh."""
    sheets: list[Sheet] = field(default_factory=list)
    choices: Choices = field(default_factory=dict)
    is_mapped_now: bool = False
    """Whether the choices were just made, and not remembered."""
    decimal_mark: str | None = None
    date_order: str | None = None
    encoding: str | None = None
    waits_for: Wait = ""
    faults: tuple[Fault, ...] = ()
    reading: Reading | None = None
    """While it waits for the roll: what it says about the present plan's orders."""
    trial: first_upload.Trial | None = None
    """While it waits for the shop."""
    is_for_roll: bool = False
    loads: int = 0
    """The workspace's count of loads when this was last read. Once that differs, other data has come."""
    warnings: int = 0
    wants_helper: bool = False
    attempts: int = 0

    @property
    def name(self) -> str:
        return listed(list(self.files))

    def read(self, work: Workspace, choices: Choices | None = None) -> None:
        """Load it into the workspace and plan it, or else note what it waits for and change nothing.

        `choices` come from the import helper, and are remembered if they work.
        """
        self.attempts += 1
        if choices:
            self.choices, self.is_mapped_now = choices, True
        try:
            self.sheets = self.sheets or sheets.open_files(self.files.items(), self.encoding)
            if not self.choices:
                self._recall(work)
            if reading := self._reading(work):
                self._go_on(work, reading)
            else:
                self.waits_for, self.faults, self.wants_helper = "shop", (), False
        except InputError as error:
            self._refuse(error.faults)
        self.loads = work.loads

    def onto(self, problem: Problem | None, **options: Any) -> Reading:
        """The files read as newer tables of a problem, or on their own."""
        options.setdefault("propose", problem is not None)
        options |= {"choices": self.choices, "decimal_mark": self.decimal_mark, "date_order": self.date_order}
        if problem is None:
            return sheets.interpret(self.sheets, **options)
        return with_choices_kept(problem, sheets.update(problem, self.sheets, **options))

    def answer(self, work: Workspace, shop: Problem | None, periods: int | None) -> bool:
        """Load it for a shop that has just been set up or, with none, with the capacities proposed."""
        try:
            self.take(work, self.onto(shop, propose=True, periods=periods), is_own_shop=shop is not None)
        except InputError as error:
            self.faults = error.faults
        return not self.waits_for

    def take(self, work: Workspace, reading: Reading, is_own_shop: bool = False) -> None:
        """Load it as it is, with no time passing."""
        self.taken(work, taking.take(work, reading, self.name, self.remarks, is_own_shop))

    def taken(self, work: Workspace, warnings: int) -> None:
        if self.is_mapped_now:
            with suppress(StoreError):
                sheets.remember(self.choices, Store().remember)
        self.waits_for, self.faults, self.reading, self.is_for_roll = "", (), None, False
        self.loads, self.warnings, self.wants_helper = work.loads, warnings, False

    def _refuse(self, faults: tuple[Fault, ...]) -> None:
        """The questions about the shop come last, so what they would mend is left out."""
        self.faults = tuple(fault for fault in faults if not isinstance(fault, Unanswered)) or faults
        is_unknown = self.is_mapped_now or any(isinstance(fault, Unrecognised) for fault in self.faults)
        self.waits_for = "columns" if is_unknown else "mending"

    def _go_on(self, work: Workspace, reading: Reading) -> None:
        if reading.plan is None:
            is_later = self.is_for_roll or suggests_later(work, reading)
        else:
            is_later = bool(reading.done)
            if is_later and not (
                is_same_shop(work, reading.problem) and same_days(work.problem, reading.problem)
            ):
                self.take(work, reading)
        if is_later and work.result:
            self.waits_for, self.faults, self.reading, self.wants_helper = "roll", (), reading, False
        else:
            self.take(work, reading)

    @property
    def remarks(self) -> list[Fault]:
        is_recalled = self.choices and not self.is_mapped_now
        return [Fault("The columns were mapped as you did before for these headers.")] if is_recalled else []

    def _recall(self, work: Workspace) -> None:
        """Take the choices that were made for these headers before."""
        with suppress(StoreError):
            self.choices = sheets.remembered(self.sheets, Store().recall)
        tools = self.choices.get(schema.TOOLS)
        if tools and not tools.sheet and has_tool_list(shop_of(work)):
            del self.choices[schema.TOOLS]

    def _reading(self, work: Workspace) -> Reading | None:
        """A whole problem stands alone. Other files go on with the first shop that completes them, if any."""
        if self.is_for_roll:
            return self.onto(work.problem)
        if sheets.is_whole(self.sheets, self.choices):
            try:
                return self._with_the_rest(work, self.onto(None))
            except InputError as error:
                if not any(isinstance(fault, Unrecognised) for fault in error.faults):
                    raise
        if work.is_sample and (reading := self._onto_latest_work(work)):
            return reading
        for shop in _shops(work):
            try:
                return self.onto(shop)
            except InputError as error:
                if not sheets.lacks_only_shop(error.faults):
                    raise
        try:
            return self.onto(None)
        except InputError as error:
            if not sheets.lacks_only_shop(error.faults):
                raise
        self.trial = first_upload.try_out(self.onto, self.is_mapped_now)
        # A mapping that is remembered from version 1 has always had its capacities proposed.
        is_old = any(choice.sheet and choice.version == 1 for choice in self.choices.values())
        return self.trial.reading if self.trial.has_capacities or (is_old and self.trial.has_costs) else None

    def _with_the_rest(self, work: Workspace, whole: Reading) -> Reading:
        """A newer workbook for the same machines keeps what it is silent on, such as the calendar."""
        old, new = ([machine.name for machine in p.machines] for p in (work.problem, whole.problem))
        if old and old == new and schema.PLAN.name not in whole.tables and is_same_shop(work, whole.problem):
            with suppress(InputError):
                return self.onto(work.problem)
        return whole

    def _onto_latest_work(self, work: Workspace) -> Reading | None:
        """On a fresh tab, a newer list of the latest dated work goes on with that work and its pins."""
        saved = saved_work.of_this_tab()
        for key in saved.all_work()[:1]:
            found = key.start and saved.ask(lambda store: store.open_work(key.id))  # noqa: B023
            if not found or found[0].settings.get("sample"):
                return None
            with suppress(InputError):
                reading = self.onto(found[0].problem)
                if not reading.problem.part_index.keys().isdisjoint(found[0].problem.part_index):
                    saved.open(key.id)
                    return reading
        return None


def shop_of(work: Workspace) -> Problem | None:
    """The shop that an order list would be planned for."""
    return next(_shops(work), None)


def latest(work: Workspace) -> Upload | None:
    """The upload that waits, or that the data came from. None once other data has been loaded."""
    upload = st.session_state.get(_KEY)
    return upload if upload and upload.loads == work.loads else None


def receive(work: Workspace, files: dict[str, bytes], *, is_for_roll: bool = False) -> Upload:
    """Read new files, together with those of a waiting upload that they complete."""
    upload, waiting = Upload(files, is_for_roll=is_for_roll), latest(work)
    if waiting and waiting.waits_for:
        with suppress(InputError):
            upload.sheets = sheets.open_files(files.items())
            needed = sheets.files_to_keep(waiting.sheets, upload.sheets)
            upload.sheets = [sheet for sheet in waiting.sheets if sheet.file in needed] + upload.sheets
            upload.files = {name: data for name, data in waiting.files.items() if name in needed} | files
            upload.is_for_roll |= waiting.is_for_roll and bool(needed)
    upload.read(work)
    st.session_state[_KEY] = upload
    return upload


def discard() -> None:
    st.session_state.pop(_KEY, None)


def _shops(work: Workspace) -> Iterator[Problem]:
    if not work.is_sample:
        yield work.problem
    if shop := kept_shop.recall():
        yield shop
