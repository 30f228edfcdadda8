"""The tables, to be changed in place."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

from fmsplan.errors import InputError
from fmsplan.problem import Problem
from fmsplan.sheets import BLANKS, Column, Rows, Table, edited, match_in, problem_rows, schema, shown
from fmsplan.ui.state.workspace import Workspace
from fmsplan.ui.widgets.text import bullets

_KEY = "editors"
_TABLES = (schema.PARTS, schema.TOOLS, schema.MACHINES, schema.CALENDAR, schema.TOOL_COSTS)
_HOW = "Double-click a cell to change it. The last row adds one; to remove rows, tick them and press Delete."


@dataclass(frozen=True)
class _Shown:
    """The tables on screen. Unsaved edits last until the data under them changes."""

    version: int
    data: tuple[object, ...]
    rows: dict[Table, Rows]
    frames: dict[Table, pd.DataFrame]


def show(work: Workspace) -> None:
    tables = _tables(work.problem)
    keys = {table: f"edit-{table.name}-{tables.version}" for table in _TABLES}
    with st.form("edits", border=False, enter_to_submit=False):
        for tab, table in zip(st.tabs([table.name for table in _TABLES]), _TABLES, strict=True):
            frame = tables.frames[table]
            tab.data_editor(
                frame,
                key=keys[table],
                num_rows="dynamic",
                hide_index=True,
                placeholder="",
                row_height=33,
                column_config={str(name): _config(work.problem, table, str(name), frame) for name in frame},
            )
            tab.caption(f"{_hint(work.problem, table)} {_HOW}")
        is_saved = st.form_submit_button("Save and replan", type="primary")
    if is_saved:
        changes = {table: st.session_state[key] for table, key in keys.items()}
        changed = [with_edits(tables.rows[t], **edits) for t, edits in changes.items() if any(edits.values())]
        if changed:
            save(work, changed)
        else:
            st.info("Nothing was changed.")


def save(work: Workspace, tables: Iterable[Rows]) -> bool:
    """Replan with these tables, or show why they cannot be taken."""
    try:
        work.change(edited(work.problem, tables))
    except InputError as error:
        # The editors have no cell addresses, and each message names its row's id.
        faults = [replace(fault, cell="") for fault in error.faults]
        st.error("**Not saved.** Your data and plan are as they were.\n" + bullets(faults))
        return False
    return True


def with_edits(
    rows: Rows,
    edited_rows: Mapping[int, Mapping[str, Any]],
    added_rows: Iterable[Mapping[str, Any]],
    deleted_rows: Iterable[int],
) -> Rows:
    """Only the cells that were touched are taken from the screen, which cannot show every value exactly."""

    def changed(row: list[Any], cells: Mapping[str, Any]) -> list[Any]:
        return [_typed(cells[h]) if h in cells else old for h, old in zip(rows.headers, row, strict=True)]

    gone = set(deleted_rows)
    kept = [changed(row, edited_rows.get(at, {})) for at, row in enumerate(rows.rows) if at not in gone]
    return replace(rows, rows=kept + [changed([None] * len(rows.headers), cells) for cells in added_rows])


def _typed(value: Any) -> Any:
    return value.strip(BLANKS) if isinstance(value, str) else None if value is False else value


def _tables(problem: Problem) -> _Shown:
    data = (problem.parts, problem.tools, problem.scaled_machines, problem.calendar, problem.start_date)
    last = st.session_state.get(_KEY)
    if last is None or last.data != data:
        rows = {
            each.table: each for each in problem_rows(problem, every_column=True) if each.table in _TABLES
        }
        frames = {table: _frame(each) for table, each in rows.items()}
        last = st.session_state[_KEY] = _Shown(last.version + 1 if last else 0, data, rows, frames)
    return last


def _column(table: Table, header: str) -> Column | None:
    match = match_in(table, header)
    return match.column if match else None


def _frame(rows: Rows) -> pd.DataFrame:
    series = {}
    for index, header in enumerate(rows.headers):
        column, values = _column(rows.table, header), [row[index] for row in rows.rows]
        if column in (schema.UNSCALED_TIME, schema.UNSCALED_SLOTS):
            continue
        if column is None or column is schema.PIN_PERIOD or column.kind in ("id", "ids"):
            series[header] = pd.Series(
                [None if value is None else shown(value) for value in values], dtype="str"
            )
        elif column.kind == "yes/no":
            series[header] = pd.Series(map(bool, values), dtype=bool)
        elif column.kind == "date":
            series[header] = pd.Series([v if isinstance(v, date) else None for v in values], dtype=object)
        else:
            series[header] = pd.Series(values, dtype=float)
    return pd.DataFrame(series)


def _config(problem: Problem, table: Table, header: str, frame: pd.DataFrame) -> Any:
    column = _column(table, header)
    if column is None:
        return st.column_config.TextColumn(
            help="Your own column. It is carried along, and not used in planning."
        )
    meaning = column.meaning + (f" In {problem.time_unit}." if column.kind == "time" else "")
    if column in (schema.PIN_MACHINE, schema.PERIOD_MACHINE):
        return st.column_config.SelectboxColumn(help=meaning, options=[m.name for m in problem.machines])
    if column.kind == "date":
        return st.column_config.DateColumn(help=meaning, format="D MMM YYYY")
    if frame[header].dtype == float:
        is_whole = column.kind in ("whole", "period")
        return st.column_config.NumberColumn(help=meaning, format="%.12g", step=1 if is_whole else None)
    return st.column_config.Column(
        help=meaning, width=200 if column is schema.NEEDS else None, pinned=column is schema.PART
    )


def _hint(problem: Problem, table: Table) -> str:
    if table is schema.MACHINES:
        return "With machines listed, parts are planned machine by machine, and L and S are their sums."
    if table is schema.CALENDAR:
        each = ", for each machine or the one that is named" if problem.machines else ""
        return f"A period's own capacity{each}. A time of 0 is a holiday, and a blank keeps the usual value."
    return table.meaning if table is schema.TOOL_COSTS else f"Times are in {problem.time_unit}."
