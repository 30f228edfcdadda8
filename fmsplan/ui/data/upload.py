"""A tab's latest upload: its files, how they are read, and why they were refused if they were."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

import streamlit as st

from fmsplan.errors import Fault, InputError
from fmsplan.problem import Problem
from fmsplan.sheets import (
    Caution,
    Choices,
    Reading,
    Sheet,
    Unrecognised,
    completed,
    files_to_keep,
    interpret,
    open_files,
    remember,
    remembered,
    schema,
)
from fmsplan.store import Store, StoreError
from fmsplan.ui.data.carry_over import carried_over, has_tool_list
from fmsplan.ui.state.workspace import Workspace, same_days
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
            kept = completed(self.sheets, self.choices, old) if old else []
            reading = self._interpret(kept)
            if old and not same_days(old, reading.problem) and any(map(_is_frozen, kept)):
                kept = [sheet for sheet in kept if not _is_frozen(sheet)]
                reading = self._interpret(kept)
        except InputError as error:
            self.faults = error.faults
        else:
            if choices:
                with suppress(StoreError):
                    remember(choices, Store().remember)
            self._load(work, reading, [sheet.name for sheet in kept], remarks)
        self.loads = work.loads

    def _recall(self, old: Problem | None) -> list[Fault]:
        """Take the choices that were made for these headers before, and say so."""
        with suppress(StoreError):
            self.choices = remembered(self.sheets, Store().recall)
        tools = self.choices.get(schema.TOOLS)
        if tools and not tools.sheet and old and has_tool_list(old):
            del self.choices[schema.TOOLS]
        return [Fault("The columns were mapped as you did before for these headers.")] if self.choices else []

    def _interpret(self, kept: list[Sheet]) -> Reading:
        return interpret(
            [*self.sheets, *kept],
            choices=self.choices,
            propose=True,
            decimal_mark=self.decimal_mark,
            date_order=self.date_order,
        )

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


def _is_frozen(sheet: Sheet) -> bool:
    return sheet.name == schema.FROZEN.name


def _plan_cautions(reading: Reading) -> Iterator[Caution]:
    if reading.plan_faults:
        yield Caution("The workbook's plan could not be read, so its data was planned afresh.")
        yield from (Caution(**vars(fault)) for fault in reading.plan_faults)
