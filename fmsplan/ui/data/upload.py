"""A tab's latest upload: its files, how they are read, and why they were refused if they were."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from fmsplan.errors import Fault, InputError
from fmsplan.problem import Problem
from fmsplan.sheets import (
    Caution,
    Choices,
    Reading,
    Sheet,
    Unrecognised,
    files_to_keep,
    interpret,
    is_whole,
    open_files,
    remember,
    remembered,
    schema,
    update,
)
from fmsplan.store import Store, StoreError
from fmsplan.ui.data.carry_over import carried_over, has_tool_list
from fmsplan.ui.state.workspace import Workspace
from fmsplan.wording import listed

_KEY = "upload"
_AMENDED_BY = " + "


@dataclass
class Upload:
    files: dict[str, bytes]
    number: int = 0
    """Goes up with each upload. In a widget's key, it starts the widget afresh."""
    sheets: list[Sheet] = field(default_factory=list)
    choices: Choices = field(default_factory=dict)
    decimal_mark: str | None = None
    date_order: str | None = None
    encoding: str | None = None
    faults: tuple[Fault, ...] = ()
    """Why it was refused."""
    loads: int = 0
    """The workspace's count of loads when this was last read. Once that differs, other data has come."""
    warnings: int = 0
    wants_helper: bool = False

    @property
    def name(self) -> str:
        return listed(list(self.files))

    @property
    def is_unrecognised(self) -> bool:
        return any(isinstance(fault, Unrecognised) for fault in self.faults)

    def read(self, work: Workspace, choices: Choices | None = None) -> None:
        """Load it into the workspace and plan it. If it has faults, the workspace stays as it was.

        `choices` come from the import helper, and are remembered if they work.
        """
        old = None if work.is_sample else work.problem
        try:
            self.sheets = self.sheets or open_files(self.files.items(), self.encoding)
            self.choices = choices or self.choices
            remarks = [] if self.choices else self._recall(old)
            reading = self._interpret(old)
        except InputError as error:
            self.faults = error.faults
        else:
            if choices:
                with suppress(StoreError):
                    remember(choices, Store().remember)
            self._load(work, reading, list(reading.kept), remarks)
        self.loads = work.loads

    def _recall(self, old: Problem | None) -> list[Fault]:
        """Take the choices that were made for these headers before, and say so."""
        with suppress(StoreError):
            self.choices = remembered(self.sheets, Store().recall)
        tools = self.choices.get(schema.TOOLS)
        if tools and not tools.sheet and old and has_tool_list(old):
            del self.choices[schema.TOOLS]
        return [Fault("The columns were mapped as you did before for these headers.")] if self.choices else []

    def _interpret(self, old: Problem | None) -> Reading:
        ways: dict[str, Any] = {"decimal_mark": self.decimal_mark, "date_order": self.date_order}
        if old is None or is_whole(self.sheets, self.choices):
            return interpret(self.sheets, choices=self.choices, propose=True, **ways)
        return update(old, self.sheets, choices=self.choices, propose=True, **ways)

    def _load(self, work: Workspace, reading: Reading, kept: list[str], remarks: list[Fault]) -> None:
        old, was_own, source = work.problem, not work.is_sample, self.name
        if schema.PARTS.name in kept:
            source = work.source.partition(_AMENDED_BY)[0] + _AMENDED_BY + source
        work.load(reading.problem, source, plan=reading.plan)
        cautions = [*_plan_cautions(reading), *reading.cautions]
        if was_own:
            cautions += map(Caution, carried_over(old, work.problem, kept))
        work.amend(notes=(*cautions, *remarks, *reading.notices))
        self.faults, self.wants_helper = (), False
        self.warnings = len(cautions) + len(reading.checks)


def latest(work: Workspace) -> Upload | None:
    """The upload that was refused, or that the data came from. None once other data has been loaded."""
    upload = st.session_state.get(_KEY)
    return upload if upload and upload.loads == work.loads else None


def receive(work: Workspace, files: dict[str, bytes], number: int) -> None:
    """Read new files, together with those of a refused upload that they complete."""
    upload, waiting = Upload(files, number), latest(work)
    if waiting and waiting.faults:
        with suppress(InputError):
            upload.sheets = open_files(files.items())
            still_needed = files_to_keep(waiting.sheets, upload.sheets)
            upload.sheets = [sheet for sheet in waiting.sheets if sheet.file in still_needed] + upload.sheets
            upload.files = {
                name: data for name, data in waiting.files.items() if name in still_needed
            } | files
    upload.read(work)
    st.session_state[_KEY] = upload


def discard() -> None:
    st.session_state.pop(_KEY, None)


def _plan_cautions(reading: Reading) -> Iterator[Caution]:
    if reading.plan_faults:
        yield Caution("The workbook's plan could not be read, so its data was planned afresh.")
        yield from (Caution(**vars(fault)) for fault in reading.plan_faults)
