"""The import helper: which sheet and column is which, and one value for a column that is missing."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import pandas as pd
import streamlit as st

from fmsplan.errors import InputError
from fmsplan.exact_numbers import MILLISECONDS, plain
from fmsplan.problem import Problem
from fmsplan.problem.record import LARGEST_NUMBER
from fmsplan.sheets import (
    NEUTRAL_VALUES,
    TOP_ROWS,
    Choice,
    Choices,
    Column,
    Sheet,
    Table,
    letters,
    planners_columns,
    readable,
    schema,
    shown,
    suggested_choice,
    suggested_sheets,
)
from fmsplan.ui.data.carry_over import has_tool_list
from fmsplan.ui.data.upload import Upload
from fmsplan.ui.state.workspace import Workspace
from fmsplan.ui.widgets.text import bullets, escape
from fmsplan.wording import printable

_OPTIONAL = (
    schema.TOOL_SETS,
    schema.SPEEDS,
    schema.PART_TOOLS,
    schema.MACHINES,
    schema.CALENDAR,
    schema.TOOL_COSTS,
)
_GIVEN_BY = {schema.TIME: schema.SPEEDS, schema.COST: schema.SPEEDS, schema.NEEDS: schema.PART_TOOLS}
_FIELDS_ACROSS = 4
_PREVIEW_ROWS, _PREVIEW_COLUMNS = 4, 40

Field = tuple[str, Column]


def show(work: Workspace, upload: Upload) -> None:
    sheets = readable(upload.sheets)
    try:
        suggested = suggested_sheets(sheets) if sheets else {}
    except InputError:
        suggested = {}
    if not suggested:
        st.error(bullets(upload.faults))
        return
    form = _Form(upload, sheets, suggested, {})
    parts_box, tools_box = st.container(border=True), st.container(border=True)
    # The other sheets come first, since they decide which columns the part list needs.
    found = [table for table in _OPTIONAL if form.first_sheet(table)]
    with st.expander("Other sheets: " + (", ".join(table.name for table in found) or "none found")):
        for table in _OPTIONAL:
            form.table(table, "Not used")
    with parts_box:
        form.table(schema.PARTS, None)
    with tools_box:
        keeps = schema.TOOLS not in suggested and not work.is_sample and form.keeps_the_rest(work.problem)
        if not keeps:
            form.table(schema.TOOLS, "No tool list: take the tools that the parts name")
    form.settings(work.problem.time_unit if keeps else "minutes")
    uses = Counter(
        (table, label) for table, choice in form.choices.items() for label in choice.columns.values()
    )
    if twice := [label for (_, label), count in uses.items() if count > 1]:
        st.error(f"The column {escape(twice[0])} is chosen twice. Choose it once.")
    if st.button("Read and plan", type="primary", disabled=bool(twice)):
        upload.read(work, form.choices)
        if not upload.faults:
            st.toast("Your data was read. Its plan is on the Plan page.")
        st.rerun()


@dataclass
class _Form:
    """Draws the helper's widgets, and gathers what they say in `choices`."""

    upload: Upload
    sheets: list[Sheet]
    suggested: dict[Table, Sheet]
    choices: Choices

    def first_sheet(self, table: Table) -> Sheet | None:
        earlier = self.upload.choices.get(table)
        return earlier.sheet if earlier else self.suggested.get(table)

    def table(self, table: Table, no_sheet: str | None) -> None:
        """`no_sheet` is what it means to choose none, if that is allowed."""
        options: list[Sheet | None] = [*([None] if no_sheet else []), *self.sheets]
        left, right = st.columns([3, 1])
        index = left.selectbox(
            f"**{table.name}** sheet",
            range(len(options)),
            options.index(self.first_sheet(table)),
            format_func=lambda at: printable(sheet.title) if (sheet := options[at]) else str(no_sheet),
            key=self._key(table, "sheet"),
        )
        if sheet := options[index]:
            self._sheet(table, sheet, right)
        elif table is schema.TOOLS:
            fields = [(column.header, column) for column in table.columns[1:]]
            self.choices[table] = Choice(values=self._values(table, fields))
        elif table in self.suggested:
            self.choices[table] = Choice()

    def keeps_the_rest(self, problem: Problem) -> bool:
        """Whether this is a newer part list for the shop on screen."""
        return st.checkbox(
            "Keep the current tools, and whatever else the upload lacks",
            has_tool_list(problem) and schema.TOOLS not in self.upload.choices,
            help="For a newer part list of the same shop. Capacities, machines and the calendar stay too.",
            key=self._key(schema.TOOLS, "keep"),
        )

    def settings(self, usual_unit: str) -> None:
        """What the files' own settings would say. Periods and capacities are left to the sidebar."""
        earlier = self.upload.choices.get(schema.SETTINGS, Choice()).values
        unit, start, length, _ = st.columns(_FIELDS_ACROSS)
        units = list(MILLISECONDS)
        values: dict[str, Any] = {
            schema.TIME_UNIT.header: unit.selectbox(
                "Time unit",
                units,
                units.index(earlier["Time unit"]) if "Time unit" in earlier else None,
                placeholder="As in Settings" if schema.SETTINGS in self.suggested else usual_unit,
                key=self._key(schema.SETTINGS, "unit"),
            )
        }
        day = start.date_input(
            "Start date, if parts have due dates",
            earlier.get("Start date"),
            key=self._key(schema.SETTINGS, "start"),
        )
        if day:
            values[schema.START_DATE.header] = day.isoformat()
            values[schema.PERIOD_LENGTH.header] = length.number_input(
                "Days in a period",
                1,
                366,
                earlier.get("Period length", 1),
                key=self._key(schema.SETTINGS, "days"),
            )
        if given := {name: value for name, value in values.items() if value}:
            self.choices[schema.SETTINGS] = Choice(values=given)

    def _sheet(self, table: Table, sheet: Sheet, beside: Any) -> None:
        start = self._start(table, sheet, None)
        header_row = beside.number_input(
            "Header row" + (", 0 for none" if table is schema.TOOL_SETS else ""),
            0 if table is schema.TOOL_SETS else 1,
            max(start.header_row, TOP_ROWS),
            start.header_row,
            key=self._key(table, sheet.title, "header"),
        )
        _preview(sheet, header_row)
        if table is schema.TOOL_SETS:
            st.caption("Each row is a set's name, and then its tools.")
            self.choices[table] = Choice(sheet, header_row)
            return
        start = start if header_row == start.header_row else self._start(table, sheet, header_row)
        fields = _fields(table, start)
        usual = [
            field
            for field in fields
            if _is_usual(*field) or field[0] in start.columns or table is not schema.PARTS
        ]
        columns = self._columns(table, start, usual)
        if rare := [field for field in fields if field not in usual]:
            with st.expander("More columns: further speeds, pins, machines"):
                columns |= self._columns(table, start, rare)
        missing = [
            field for field in fields if field[0] not in columns and self._is_needed(table, field, columns)
        ]
        values = self._values(table, missing) if table in (schema.PARTS, schema.TOOLS, schema.SPEEDS) else {}
        self.choices[table] = Choice(sheet, header_row, columns, values)

    def _start(self, table: Table, sheet: Sheet, header_row: int | None) -> Choice:
        earlier = self.upload.choices.get(table)
        if earlier and earlier.sheet is sheet and header_row is None:
            return earlier
        return suggested_choice(table, sheet, header_row, self.sheets)

    def _columns(self, table: Table, start: Choice, fields: Sequence[Field]) -> dict[str, str]:
        labels = ["", *start.header(table).labels.values()]
        columns: dict[str, str] = {}
        for place, (name, column) in _across(fields):
            label = place.selectbox(
                name,
                labels,
                labels.index(start.columns.get(name, "")),
                format_func=lambda label: printable(label) or "—",
                help=column.meaning,
                key=self._key(table, start.sheet and start.sheet.title, start.header_row, name),
            )
            columns |= {name: label} if label else {}
        return columns

    def _is_needed(self, table: Table, field: Field, columns: dict[str, str]) -> bool:
        name, column = field
        if column is schema.DUE_PERIOD and schema.DUE_DATE.header in columns:
            return False
        other = self.choices.get(_GIVEN_BY[column]) if table is schema.PARTS and column in _GIVEN_BY else None
        return column.required and _is_usual(name, column) and not (other and other.sheet)

    def _values(self, table: Table, missing: Sequence[Field]) -> dict[str, Any]:
        earlier = self.upload.choices.get(table, Choice()).values
        values: dict[str, Any] = {column.header: "" for _, column in missing if column is schema.NEEDS}
        if fields := [field for field in missing if field[1] in NEUTRAL_VALUES]:
            st.markdown(f"One value for all {table.name.lower()}, where there is no column:")
        for place, (_, column) in _across(fields):
            neutral, meaning = NEUTRAL_VALUES[column]
            number = int if column.kind in ("whole", "period") else float
            value = place.number_input(
                f"{'Processing cost' if column is schema.COST else column.header} for all",
                number(column.least if not column.positive else 0.001),
                number(LARGEST_NUMBER),
                number(earlier.get(column.header, neutral)),
                number(1),
                "%d" if number is int else "%.10g",
                key=self._key(table, column.header, "value"),
                help=f"{column.meaning} With {neutral:,}, {meaning}.",
            )
            values[column.header] = plain(value)
        return values

    def _key(self, table: Table, *names: object) -> str:
        return "-".join(map(str, ("helper", self.upload.number, table.name, *names)))


def _fields(table: Table, start: Choice) -> list[Field]:
    """Each column by the name that it is chosen under. Parts get a few more speeds than were recognised."""
    columns = planners_columns(table)
    if table is not schema.PARTS:
        return [(column.header, column) for column in columns]
    speeds = max((match.speed or 0 for match in start.header(table).matches.values()), default=0)
    numbers = range(1, max(speeds + 2, 5))
    pairs = [(f"{column.header} {n}", column) for n in numbers for column in (schema.TIME, schema.COST)]
    single = [(column.header, column) for column in columns if column not in (schema.TIME, schema.COST)]
    at = columns.index(schema.TIME)
    return single[:at] + pairs + single[at:]


def _is_usual(name: str, column: Column) -> bool:
    if column in (schema.TIME, schema.COST):
        return name in (column.header, f"{column.header} 1")
    return column.required or column in (schema.DUE_DATE, schema.QUANTITY)


def _across(fields: Sequence[Field]) -> list[tuple[Any, Field]]:
    places = [place for _ in range(0, len(fields), _FIELDS_ACROSS) for place in st.columns(_FIELDS_ACROSS)]
    return list(zip(places, fields, strict=False))


def _preview(sheet: Sheet, header_row: int) -> None:
    """The sheet's first rows, under their letters and numbers."""
    above = sum(row < header_row for row in sheet.top.rows)
    rows = dict(islice(sheet.top.rows.items(), above + _PREVIEW_ROWS))
    places = sorted({place for cells in rows.values() for place in cells})[:_PREVIEW_COLUMNS]
    texts = [[printable(shown(cells.get(place, ""))) for place in places] for cells in rows.values()]
    st.dataframe(pd.DataFrame(texts, list(rows), [letters(place) for place in places]), row_height=28)
