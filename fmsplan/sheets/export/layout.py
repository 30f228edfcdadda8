"""A report as a sheet: one filtered table under a frozen header, broken into pages by its sections."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Any

from openpyxl import Workbook
from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Alignment, Border, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break

from fmsplan.exact_numbers import exact_sum
from fmsplan.sheets.export.report import Field, Report, Section, unique_headers
from fmsplan.sheets.export.styles import BAND, BOLD, HEADING, STATUS_FILLS, Style, amount_format, set_up_page
from fmsplan.sheets.writing import HEADER_FILL, HEADER_FONT, safe_cell

# Excel holds 1,026 page breaks and 1,048,576 rows in a sheet. A longer report goes on in another.
MOST_SECTIONS = 1_000
MOST_ROWS = 1_000_000

_WIDEST_COLUMN = 44
_PORTRAIT_WIDTH = 100


def add_report(workbook: Workbook, report: Report) -> None:
    rows = zip(*(field.values for field in report.fields), strict=True)
    for number, sections in enumerate(_sheetfuls(report), start=1):
        sheet = workbook.create_sheet(report.name + f" {number}" * (number > 1))
        keys = [
            Field(header, [section.keys[index] for section in sections])
            for index, header in enumerate(report.key_headers)
        ]
        _write(sheet, report, [*keys, *report.fields], sections, rows)


def _sheetfuls(report: Report) -> Iterator[list[Section]]:
    sections: list[Section] = []
    rows = 0
    for section in report.sections or [Section((), "", len(report.fields[0].values))] * (
        not report.key_headers
    ):
        if len(sections) == MOST_SECTIONS or (sections and rows + section.rows > MOST_ROWS):
            yield sections
            sections, rows = [], 0
        sections.append(section)
        rows += section.rows
    yield sections


def _write(
    sheet: Any, report: Report, fields: Sequence[Field], sections: Sequence[Section], rows: Iterator[Any]
) -> None:
    _set_up(sheet, fields, last_row=1 + sum(section.rows + bool(section.heading) for section in sections))
    header = Style(sheet, font=HEADER_FONT, fill=HEADER_FILL, alignment=_centred(wrap_text=True))
    sheet.append(list(map(header, unique_headers(field.header for field in fields))))
    writers = [_writer(sheet, field) for field in fields]
    key = Style(sheet, font=HEADING, fill=BAND, alignment=_centred())
    heading = Style(sheet, font=HEADING, fill=BAND, alignment=Alignment(vertical="center"))
    written = 1
    for section in sections:
        if section.heading:
            if report.page_each and written > 1:
                sheet.row_breaks.append(Break(written))
            written += 1
            sheet.row_dimensions[written].height = 22
            filled = [section.heading, *[None] * (len(report.fields) - 1)]
            sheet.append([*map(key, section.keys), *map(heading, filled)])
        for row in islice(rows, section.rows):
            values = zip(writers, (*section.keys, *row), strict=True)
            sheet.append([None if value is None else write(value) for write, value in values])
        written += section.rows
    if report.total:
        sheet.append(_total_row(sheet, fields))


def _set_up(sheet: Any, fields: Sequence[Field], last_row: int) -> None:
    widths = [_width(field) for field in fields]
    for index, (field, width) in enumerate(zip(fields, widths, strict=True), start=1):
        letter = get_column_letter(index)
        sheet.column_dimensions[letter].width = width
        for word, colour in STATUS_FILLS.items() if field.kind == "status" and last_row > 1 else ():
            rule = CellIsRule("equal", [f'"{word}"'], fill=PatternFill("solid", bgColor=colour))
            sheet.conditional_formatting.add(f"{letter}2:{letter}{last_row}", rule)
    sheet.row_dimensions[1].height = 34
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(fields))}{last_row}"
    sheet.print_title_rows = "1:1"
    sheet.print_options.gridLines = True
    sheet.oddHeader.left.text = "&A"
    sheet.oddHeader.left.size = 16
    set_up_page(sheet, landscape=sum(widths) > _PORTRAIT_WIDTH)


def _width(field: Field) -> float:
    values = set(field.values) - {None}
    if field.kind == "amount":
        decimals = len(amount_format(values).partition(".")[2])
        longest = len(f"{sum(field.values):,.{decimals}f}")
    else:
        longest = 4 if field.kind == "share" else max((len(str(value)) for value in values), default=0)
    # A header may wrap between its words, and shares its cell with the filter's button.
    header = max(len(field.header) / 2, *map(len, field.header.split() or [""])) + 5
    return min(max(header, longest * 1.1 + 2), _WIDEST_COLUMN)


def _writer(sheet: Any, field: Field) -> Callable[[Any], Any]:
    """What turns a column's values into cells. Most get no style, which keeps a large export quick."""
    if field.kind == "amount":
        return Style(sheet, number_format=amount_format(field.values))
    if field.kind == "share":
        return Style(sheet, number_format="0%")
    if _width(field) == _WIDEST_COLUMN:
        return Style(sheet, alignment=Alignment(wrap_text=True))
    return partial(_unstyled, sheet)


def _unstyled(sheet: Any, value: Any) -> Any:
    return value if type(value) is int else safe_cell(sheet, value)


def _total_row(sheet: Any, fields: Sequence[Field]) -> list[Any]:
    look = {"font": BOLD, "fill": BAND, "border": Border(top=Side("thin"))}
    return [Style(sheet, **look)("Total")] + [
        Style(sheet, **look, number_format=amount_format(field.values))(
            exact_sum(field.values) if field.kind == "amount" else None
        )
        for field in fields[1:]
    ]


def _centred(**more: Any) -> Alignment:
    return Alignment(horizontal="center", vertical="center", **more)
