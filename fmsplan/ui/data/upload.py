"""A tab's latest upload: its files, how they are read, and why they were refused if they were."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

import streamlit as st

from fmsplan.errors import Fault, InputError
from fmsplan.sheets import Reading, schema
from fmsplan.sheets.editing import completed, files_to_keep
from fmsplan.sheets.files import open_files
from fmsplan.sheets.files.grid import Sheet
from fmsplan.sheets.mapping import Choices, remember
from fmsplan.sheets.notes import Caution, Unrecognised, listed
from fmsplan.sheets.reading import interpret
from fmsplan.sheets.suggestions import remembered
from fmsplan.store import Store, StoreError
from fmsplan.ui.workspace import Workspace

_KEY = "upload"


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
        try:
            if choices is None:
                reading, remarks = self._read_unaided(work)
            else:
                self.choices = choices
                reading, remarks = self._interpret(self.sheets, choices), []
                with suppress(StoreError):
                    remember(choices, Store().remember)
        except InputError as error:
            self.faults = error.faults
        else:
            self.faults, self.wants_helper = (), False
            notes = [*_plan_cautions(reading), *reading.cautions, *remarks, *reading.notices]
            self.warnings = len(reading.warnings) + len(reading.plan_faults)
            work.load(reading.problem, self.name, plan=reading.plan, notes=notes)
        self.loads = work.loads

    def _read_unaided(self, work: Workspace) -> tuple[Reading, list[Fault]]:
        self.sheets = self.sheets or open_files(self.files.items(), self.encoding)
        remarks = []
        with suppress(StoreError):
            if not self.choices and (choices := remembered(self.sheets, Store().recall)):
                self.choices = choices
                remarks.append(Fault("The columns were mapped as you did before for these headers."))
        kept = [] if work.sample else completed(self.sheets, self.choices, work.problem)
        if kept:
            names = listed([sheet.name for sheet in kept if sheet.name != schema.ASSUMPTIONS.name])
            remarks.append(Caution(f"The upload has no {names}. Those were kept from {work.source}."))
        return self._interpret([*self.sheets, *kept], self.choices), remarks

    def _interpret(self, sheets: list[Sheet], choices: Choices) -> Reading:
        return interpret(
            sheets, choices=choices, propose=True, decimal_mark=self.decimal_mark, date_order=self.date_order
        )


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
