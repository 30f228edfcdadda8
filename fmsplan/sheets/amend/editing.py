"""Changes to a problem's tables, which go through the same checks as an upload."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from functools import partial

from fmsplan.problem import Problem
from fmsplan.sheets.amend.suggestions import readable
from fmsplan.sheets.files.grid import Grid, Sheet
from fmsplan.sheets.format import schema
from fmsplan.sheets.format.headers import match_in
from fmsplan.sheets.format.rows import Rows, problem_rows
from fmsplan.sheets.format.schema import Column, Table
from fmsplan.sheets.read.locate.choices import Choices
from fmsplan.sheets.read.locate.header_row import find_header
from fmsplan.sheets.read.locate.tables import Sign, find_tables
from fmsplan.sheets.read.messages import Notes
from fmsplan.sheets.read.pipeline import interpret, subject_of

CURRENT_DATA = "the data on screen"
_COLUMNS_OF_PARTS = {schema.SPEEDS: (schema.TIME, schema.COST), schema.PART_TOOLS: (schema.NEEDS,)}


def edited(problem: Problem, tables: Iterable[Rows]) -> Problem:
    """The problem with some of its tables replaced. Raises InputError with every fault."""
    every = {rows.table: rows for rows in (*problem_rows(problem), *tables)}
    return interpret([_as_sheet(rows, "") for rows in every.values()]).problem


def completed(sheets: Sequence[Sheet], choices: Choices, problem: Problem) -> list[Sheet]:
    """The problem's tables that a partial upload lacks, such as all but Parts for a newer part list.

    There are none if the upload is a whole problem, if nothing in it would be read, or if it seems to
    have a part list that was not recognised. Old parts would then pass for the new file's.
    """
    tables = find_tables(sheets, choices, Notes())
    found = tables.keys() | {table for table in choices if _replaces(table, choices, problem)}
    if not found or found >= {schema.PARTS, schema.TOOLS}:
        return []
    problem = problem.replace(assumptions=[a for a in problem.assumptions if subject_of(a) not in found])
    kept = [rows for rows in problem_rows(problem) if rows.table not in found]
    for table, columns in _COLUMNS_OF_PARTS.items():
        if table in tables and tables[table].sign <= Sign.NAME:
            kept = [_without(rows, columns) if rows.table is schema.PARTS else rows for rows in kept]
    if schema.SETTINGS in found:
        kept = [_with_unit(rows, problem.time_unit) for rows in kept]
    additions = [_as_sheet(rows, CURRENT_DATA) for rows in kept]
    read = {each.sheet for each in find_tables([*sheets, *additions], choices, Notes()).values()}
    unread = [sheet for sheet in readable(sheets) if sheet not in read]
    files_read = {sheet.file for sheet in read}
    may_be_parts = (sheet.file not in files_read or _resembles_parts(sheet) for sheet in unread)
    if read.isdisjoint(sheets) or (schema.PARTS not in found and any(may_be_parts)):
        return []
    return additions


def files_to_keep(earlier: Sequence[Sheet], newer: Sequence[Sheet]) -> set[str]:
    """The earlier files that newer ones do not replace, as when parts and tools come one after the other."""
    new_tables = find_tables(newer, {}, Notes()).keys()
    if new_tables >= {schema.PARTS, schema.TOOLS}:
        return set()
    replaced = {
        found.sheet.file for table, found in find_tables(earlier, {}, Notes()).items() if table in new_tables
    }
    return {sheet.file for sheet in earlier} - replaced - {sheet.file for sheet in newer}


def _replaces(table: Table, choices: Choices, problem: Problem) -> bool:
    """Settings that are chosen in the helper go on top of the problem's, unless their unit is another."""
    unit = choices[table].values.get(schema.TIME_UNIT.header, problem.time_unit)
    return table is not schema.SETTINGS or unit != problem.time_unit


def _without(rows: Rows, columns: Collection[Column]) -> Rows:
    matches = (match_in(rows.table, header) for header in rows.headers)
    places = [at for at, match in enumerate(matches) if not (match and match.column in columns)]
    return Rows(
        rows.table, [rows.headers[at] for at in places], [[row[at] for at in places] for row in rows.rows]
    )


def _resembles_parts(sheet: Sheet) -> bool:
    header = find_header(sheet.top, schema.PARTS)
    return bool(header.has(schema.PART)) and len(header.matches) > 1


def _with_unit(rows: Rows, unit: str) -> Rows:
    """Times that keep their meaning under new settings."""
    matches = ((header, match_in(rows.table, header)) for header in rows.headers)
    return replace(
        rows, headers=[f"{h} ({unit})" if m and m.column.kind == "time" else h for h, m in matches]
    )


def _as_sheet(rows: Rows, file: str) -> Sheet:
    return Sheet(file, rows.table.name, partial(_grid, rows), is_tidy=True)


def _grid(rows: Rows, most_rows: int) -> Grid:
    grid = Grid()
    for row, values in enumerate([rows.headers, *rows.rows], 1):
        for column, value in enumerate(values, 1):
            if value is not None and value != "":
                grid.put(row, column, value)
        if len(grid.rows) > most_rows:
            break
    return grid
