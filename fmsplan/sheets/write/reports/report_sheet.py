"""A report as a sheet: one filtered table under a frozen header, broken into pages by its sections."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from fmsplan.exact_numbers import exact_sum
from fmsplan.sheets.write.book import HEADER, Book, Sheet
from fmsplan.sheets.write.reports.report import Field, Report, Section, unique_headers
from fmsplan.sheets.write.reports.styles import BAND, HEADING, STATUS_FILLS, amount_format, set_up_page

# Excel holds 1,026 page breaks and 1,048,576 rows in a sheet. A longer report goes on in another.
MOST_SECTIONS = 1_000
MOST_ROWS = 1_000_000

_WIDEST_COLUMN = 44
_PORTRAIT_WIDTH = 112
_LINE_HEIGHT = 15
_MOST_LINES = 26
_RULED = {"bottom": 1, "bottom_color": "#C9CFD6"}


def add_report(book: Book, report: Report) -> None:
    rows = zip(*(field.values for field in report.fields), strict=True)
    for number, sections in enumerate(_sheetfuls(report), start=1):
        sheet = book.sheet(report.name + f" {number}" * (number > 1))
        keys = [
            Field(header, [section.keys[index] for section in sections])
            for index, header in enumerate(report.key_headers)
        ]
        fields = [*keys, *report.fields]
        sheet.set_default_row(2 + _LINE_HEIGHT)
        looks = [book.look(**HEADER, **_aligned(_side(field), wrap=True, valign="top")) for field in fields]
        # Tall enough for two lines above the filter's button.
        sheet.append(unique_headers(field.header for field in fields), looks, 46)
        _add_body(book, sheet, report, fields, sections, rows)
        _frame(book, sheet, fields)
        if report.total:
            sums = [exact_sum(field.values) if field.kind == "amount" else None for field in fields[1:]]
            sheet.append(["Total", *sums], [book.look(**BAND, **_format(field)) for field in fields], 20)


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


def _add_body(
    book: Book,
    sheet: Sheet,
    report: Report,
    fields: Sequence[Field],
    sections: Sequence[Section],
    rows: Iterator[Any],
) -> None:
    looks = [book.look(**_RULED, **_format(field)) for field in fields]
    band = [book.look(**HEADING, **_format(field)) for field in fields[: len(report.key_headers)]]
    band += [book.look(**HEADING, **_aligned("left"))] * len(report.fields)
    wrapped = [index for index, field in enumerate(fields) if _width(field) == _WIDEST_COLUMN]
    starts = []
    for section in sections:
        if section.heading:
            starts.append(sheet.rows)
            sheet.append([*section.keys, section.heading, *[None] * (len(report.fields) - 1)], band, 24)
        for row in islice(rows, section.rows):
            values = (*section.keys, *row)
            longest = max((len(str(values[index])) for index in wrapped), default=1)
            # Wrapping between words leaves the end of most lines empty.
            lines = min(math.ceil(longest / (_WIDEST_COLUMN - 8)), _MOST_LINES) or 1
            sheet.append(values, looks, 2 + _LINE_HEIGHT * lines if lines > 1 else None)
    sheet.set_h_pagebreaks(starts[1:])


def _frame(book: Book, sheet: Sheet, fields: Sequence[Field]) -> None:
    widths, last = [_width(field) for field in fields], sheet.rows - 1
    for index, (field, width) in enumerate(zip(fields, widths, strict=True)):
        sheet.set_column(index, index, width)
        for word, colour in STATUS_FILLS.items() if field.kind == "status" and last else ():
            rule = {"type": "cell", "criteria": "==", "value": f'"{word}"'}
            sheet.conditional_format(
                1, index, last, index, rule | {"format": book.look(bg_color=colour).plain}
            )
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, last, len(fields) - 1)
    sheet.repeat_rows(0)
    sheet.set_header("&L&16&A")
    set_up_page(sheet, landscape=sum(widths) > _PORTRAIT_WIDTH)


def _format(field: Field) -> dict[str, Any]:
    look = _aligned(_side(field), wrap=_width(field) == _WIDEST_COLUMN)
    if field.kind in ("amount", "share"):
        look["num_format"] = "0%" if field.kind == "share" else amount_format(field.values)
    return look


def _side(field: Field) -> str:
    if field.kind in ("amount", "share"):
        return "right"
    return "left" if all(isinstance(value, str | None) for value in field.values) else "center"


def _aligned(side: str, wrap: bool = False, valign: str = "vcenter") -> dict[str, Any]:
    return {"align": side, "valign": valign, "indent": int(side != "center"), "text_wrap": wrap}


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
