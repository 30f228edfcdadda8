"""A problem as a workbook."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from fmsplan.problem import Problem
from fmsplan.sheets.format import schema
from fmsplan.sheets.format.headers import match_in
from fmsplan.sheets.format.problem_rows import problem_rows
from fmsplan.sheets.format.rows import Rows
from fmsplan.sheets.write.book import HEADER, Book, Sheet, new_book
from fmsplan.sheets.write.saving import Target

_ROWS_MEASURED = 200
_WIDEST_UPRIGHT = 130


def write_problem(problem: Problem, target: Target, tools_to: Target | None = None) -> None:
    """Write a clean workbook that reads back as exactly this problem."""
    tables = list(problem_rows(problem))
    for each in filter(None, (target, tools_to)):
        with new_book(each) as book:
            for rows in tables:
                if each is (tools_to if tools_to and rows.table is schema.TOOLS else target):
                    add_rows(book, rows)


def add_rows(book: Book, rows: Rows) -> Sheet:
    """Add one table as a sheet whose headers explain themselves."""
    matches = [match_in(rows.table, header) for header in rows.headers]
    notes = {header: m.column.meaning for header, m in zip(rows.headers, matches, strict=True) if m}
    ids = [index for index, match in enumerate(matches) if match and match.column.kind in ("id", "ids")]
    return write_table(book, rows.table.name, rows.headers, rows.rows, notes=notes, text_columns=ids)


def write_table(
    book: Book,
    title: str,
    headers: Sequence[str],
    rows: Sequence[Sequence[Any]],
    *,
    notes: Mapping[str, str] | None = None,
    text_columns: Iterable[int] = (),
) -> Sheet:
    """Add a sheet with a frozen, filtered header. `notes` pop up on the headers that they are keyed by.

    What is typed into `text_columns` (counted from 0) stays text, so Excel keeps ids as they are.
    """
    sheet, widths = book.sheet(title), []
    looks = [book.look()] * len(headers)
    for index in text_columns:
        looks[index] = book.look(num_format="@")
    for index, header in enumerate(headers):
        shown = [len(str(row[index])) for row in rows[:_ROWS_MEASURED] if row[index] is not None]
        width = max(len(header) + 5, min(max(shown, default=0) + 2, 100 if len(headers) < 4 else 48))
        widths.append(width)
        sheet.set_column(index, index, width, looks[index].plain)
        if notes and header in notes:
            sheet.write_comment(0, index, notes[header], {"author": "fmsplan", "height": 90, "width": 280})
    sheet.freeze_panes(1, 1)
    sheet.repeat_rows(0)
    book.set_up_page(sheet, landscape=sum(widths) > _WIDEST_UPRIGHT)
    sheet.append(headers, [book.look(**HEADER, valign="vcenter")] * len(headers))
    for row in rows:
        sheet.append(row, looks)
    sheet.autofilter(0, 0, len(rows), len(headers) - 1)
    return sheet
