"""A report as a sheet: one filtered table under a frozen header, broken into pages by its sections."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Alignment, Border, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break

from fmsplan.exact_numbers import exact_sum
from fmsplan.sheets.write.reports.bulk_rows import BulkRows, BulkWorkbook, Look
from fmsplan.sheets.write.reports.report import Field, Report, Section, unique_headers
from fmsplan.sheets.write.reports.styles import (
    BAND,
    BOLD,
    HEADING,
    STATUS_FILLS,
    amount_format,
    set_up_page,
    styled,
)
from fmsplan.sheets.write.safe_cells import HEADER_FILL, HEADER_FONT

# Excel holds 1,026 page breaks and 1,048,576 rows in a sheet. A longer report goes on in another.
MOST_SECTIONS = 1_000
MOST_ROWS = 1_000_000

_WIDEST_COLUMN = 44
_PORTRAIT_WIDTH = 112
_LINE_HEIGHT = 15
_MOST_LINES = 26
_RULED = Border(bottom=Side("thin", color="C9CFD6"))


def add_report(workbook: BulkWorkbook, report: Report) -> None:
    rows = zip(*(field.values for field in report.fields), strict=True)
    for number, sections in enumerate(_sheetfuls(report), start=1):
        sheet = workbook.create_sheet(report.name + f" {number}" * (number > 1))
        keys = [
            Field(header, [section.keys[index] for section in sections])
            for index, header in enumerate(report.key_headers)
        ]
        fields = [*keys, *report.fields]
        body = workbook.bulk_rows[sheet] = _body(sheet, report, fields, sections, rows)
        _frame(sheet, fields, last_row=body.last_row)
        if report.total:
            _add_total(sheet, body, fields)


def _sheetfuls(report: Report) -> Iterator[list[Section]]:
    if not report.key_headers:
        yield [Section((), "", len(report.fields[0].values))]
        return
    sections: list[Section] = []
    rows = 0
    for section in report.sections:
        if len(sections) == MOST_SECTIONS or (sections and rows + section.rows > MOST_ROWS):
            yield sections
            sections, rows = [], 0
        sections.append(section)
        rows += section.rows
    yield sections


def _body(
    sheet: Any, report: Report, fields: Sequence[Field], sections: Sequence[Section], rows: Iterator[Any]
) -> BulkRows:
    body = BulkRows(len(fields))
    looks = [Look(sheet, border=_RULED, **_format(field)) for field in fields]
    band = [Look(sheet, font=HEADING, fill=BAND, **_format(f)) for f in fields[: len(report.key_headers)]]
    band += [Look(sheet, font=HEADING, fill=BAND, alignment=_aligned("left"))] * len(report.fields)
    wrapped = [index for index, field in enumerate(fields) if _width(field) == _WIDEST_COLUMN]
    for section in sections:
        if section.heading:
            if body.last_row > 1:
                sheet.row_breaks.append(Break(body.last_row))
            body.append(band, [*section.keys, section.heading, *[None] * (len(report.fields) - 1)], 24)
        for row in islice(rows, section.rows):
            values = (*section.keys, *row)
            longest = max((len(str(values[index])) for index in wrapped), default=1)
            # Wrapping between words leaves the end of most lines empty.
            lines = min(math.ceil(longest / (_WIDEST_COLUMN - 8)), _MOST_LINES) or 1
            body.append(looks, values, 2 + _LINE_HEIGHT * lines)
    return body


def _add_total(sheet: Any, body: BulkRows, fields: Sequence[Field]) -> None:
    sums = [exact_sum(field.values) if field.kind == "amount" else None for field in fields[1:]]
    looks = [Look(sheet, font=BOLD, fill=BAND, **_format(field)) for field in fields]
    body.append(looks, ["Total", *sums], 20)


def _frame(sheet: Any, fields: Sequence[Field], last_row: int) -> None:
    widths = [_width(field) for field in fields]
    for index, (field, width) in enumerate(zip(fields, widths, strict=True), start=1):
        letter = get_column_letter(index)
        sheet.column_dimensions[letter].width = width
        for word, colour in STATUS_FILLS.items() if field.kind == "status" and last_row > 1 else ():
            rule = CellIsRule("equal", [f'"{word}"'], fill=PatternFill("solid", bgColor=colour))
            sheet.conditional_formatting.add(f"{letter}2:{letter}{last_row}", rule)
    # Tall enough for two lines above the filter's button.
    sheet.row_dimensions[1].height = 46
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(fields))}{last_row}"
    sheet.print_title_rows = "1:1"
    sheet.oddHeader.left.text = "&A"
    sheet.oddHeader.left.size = 16
    set_up_page(sheet, landscape=sum(widths) > _PORTRAIT_WIDTH)
    header = []
    for field, text in zip(fields, unique_headers(field.header for field in fields), strict=True):
        alignment = _aligned(_side(field), wrap=True, vertical="top")
        header.append(styled(sheet, text, font=HEADER_FONT, fill=HEADER_FILL, alignment=alignment))
    sheet.append(header)


def _format(field: Field) -> dict[str, Any]:
    look: dict[str, Any] = {"alignment": _aligned(_side(field), wrap=_width(field) == _WIDEST_COLUMN)}
    if field.kind in ("amount", "share"):
        look["number_format"] = "0%" if field.kind == "share" else amount_format(field.values)
    return look


def _side(field: Field) -> str:
    if field.kind in ("amount", "share"):
        return "right"
    return "left" if all(isinstance(value, str | None) for value in field.values) else "center"


def _aligned(side: str, wrap: bool = False, vertical: str = "center") -> Alignment:
    return Alignment(horizontal=side, vertical=vertical, indent=int(side != "center"), wrap_text=wrap)


def _width(field: Field) -> float:
    if field.kind == "amount":
        decimals = len(amount_format(field.values).partition(".")[2])
        longest = len(f"{sum(field.values):,.{decimals}f}")
    elif field.kind == "share":
        longest = len("100%")
    else:
        longest = max((len(str(value)) for value in set(field.values) - {None}), default=0)
    # A header may wrap between its words.
    header = max(len(field.header) / 2, *map(len, field.header.split() or [""]))
    return min(max(header, longest) * 1.1 + 3, _WIDEST_COLUMN)
