"""A problem as a workbook."""

from openpyxl import Workbook

from fmsplan.problem import Problem
from fmsplan.sheets.format.headers import match_in
from fmsplan.sheets.format.rows import Rows, problem_rows
from fmsplan.sheets.write.safe_cells import Target, new_workbook, save, write_table


def write_problem(problem: Problem, target: Target) -> None:
    """Write a clean workbook that reads back as exactly this problem."""
    workbook = new_workbook()
    add_input_sheets(workbook, problem)
    save(workbook, target)


def add_input_sheets(workbook: Workbook, problem: Problem) -> None:
    """Add the problem's sheets, with the format version, after those that the workbook has."""
    for rows in problem_rows(problem):
        add_rows(workbook, rows)


def add_rows(workbook: Workbook, rows: Rows) -> None:
    """Add one table as a sheet whose headers explain themselves."""
    matches = [match_in(rows.table, header) for header in rows.headers]
    notes = {header: m.column.meaning for header, m in zip(rows.headers, matches, strict=True) if m}
    ids = [index for index, match in enumerate(matches) if match and match.column.kind in ("id", "ids")]
    write_table(workbook, rows.table.name, rows.headers, rows.rows, notes=notes, text_columns=ids)
