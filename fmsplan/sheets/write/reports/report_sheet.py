"""A report as a sheet: one filtered table under a frozen header."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from fmsplan.exact_numbers import exact_sum
from fmsplan.sheets.write.book import HEADER, NAVY, Book
from fmsplan.sheets.write.reports import pages
from fmsplan.sheets.write.reports.report import Field, Report, Section, unique_headers
from fmsplan.sheets.write.reports.styles import BAND, HEADING, STATUS_FILLS, Styled, aligned, styled

# Excel holds 1,048,576 rows and 1,026 page breaks in a sheet. A longer report goes on in another.
MOST_ROWS = 1_000_000
_MOST_BREAKS = 1_000

_LINE = 14
_ROW = _LINE + 1
_HEADING_ROW = 19
_HEADER_ROW = 44
"""Tall enough for two lines above the filter's button."""
_MOST_LINES = 26
_RULED = {"bottom": 1, "bottom_color": "#C9CFD6"}
_BOXED = {"border": 1, "border_color": "#7A8591"}
_FAINT = {"font_color": "#5A6570"}
_EDITABLE = {"bg_color": "#FFFBE6"}


def add_report(book: Book, report: Report, currency: str) -> None:
    body = [styled(field, currency) for field in report.fields]
    rows = zip(*(column.values for column in body), strict=True)
    for number, sections in enumerate(_sheetfuls(report), start=1):
        keys = [
            styled(Field(header, [section.keys[index] for section in sections], kind), currency)
            for index, (header, kind) in enumerate(report.keys)
        ]
        table = _Table(book, report.name + f" {number}" * (number > 1), [*keys, *body], len(keys))
        blocks = [table.add(section, rows) for section in sections]
        table.frame()
        if report.total:
            table.add_total()
        table.set_up_pages(blocks, report)


def _sheetfuls(report: Report) -> Iterator[list[Section]]:
    if not report.keys:
        yield [Section((), "", len(report.fields[0].values))]
        return
    sections: list[Section] = []
    rows = 0
    for section in report.sections:
        if sections and rows + section.rows > MOST_ROWS:
            yield sections
            sections, rows = [], 0
        sections.append(section)
        rows += section.rows + 3
    yield sections


class _Table:
    """Writes the sheet from top to bottom."""

    def __init__(self, book: Book, name: str, columns: Sequence[Styled], keys: int) -> None:
        self._book, self._sheet, self._columns, self._keys = book, book.sheet(name), columns, keys
        self._layout = pages.layout(book.paper, [column.width for column in columns])
        self._looks = [book.look(**_body_look(column.field), **column.properties) for column in columns]
        self._looks[:keys] = [book.look(**_RULED, **_FAINT, **column.properties) for column in columns[:keys]]
        self._wrapped = [(index, column.width) for index, column in enumerate(columns) if column.wraps]
        self._sheet.set_default_row(_ROW)
        sides = (aligned(column.properties["align"], wrap=True) | {"valign": "top"} for column in columns)
        headers = unique_headers(column.field.header for column in columns)
        self._sheet.append(headers, [book.look(**HEADER, **side) for side in sides], _HEADER_ROW)

    def add(self, section: Section, rows: Iterator[tuple[Any, ...]]) -> pages.Block:
        sheet, heights, first = self._sheet, list[float](), self._sheet.rows
        if section.heading:
            band = [self._book.look(**BAND, **column.properties) for column in self._columns[: self._keys]]
            band += [self._book.look(**HEADING, **aligned("left"))] * (len(self._columns) - self._keys)
            sheet.append([*section.keys, section.heading, *[None] * len(band)], band, _HEADING_ROW)
            heights.append(_HEADING_ROW)
        heights += self._remark(section, section.above)
        for row in islice(rows, section.rows):
            values = (*section.keys, *row)
            lines = max((_lines(values[index], width) for index, width in self._wrapped), default=1)
            heights.append(1 + _LINE * lines)
            sheet.append(values, self._looks, heights[-1] if lines > 1 else None)
        heights += self._remark(section, section.below)
        return pages.Block(first, heights, section.new_page)

    def frame(self) -> None:
        sheet, last = self._sheet, self._sheet.rows - 1
        for index, column in enumerate(self._columns):
            sheet.set_column(index, index, column.width)
            for word, colour in STATUS_FILLS.items() if column.field.kind == "status" and last else ():
                rule = {"type": "text", "criteria": "begins with", "value": word}
                fill = self._book.look(bg_color=colour).plain
                sheet.conditional_format(1, index, last, index, rule | {"format": fill})
            if column.field.choices and last:
                sheet.data_validation(1, index, last, index, {"validate": "list", **column.field.choices})
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, last, len(self._columns) - 1)
        sheet.set_tab_color(NAVY)

    def add_total(self) -> None:
        sums = [exact_sum(each.values) if each.field.kind == "money" else None for each in self._columns[1:]]
        looks = [self._book.look(**BAND, **column.properties) for column in self._columns]
        self._sheet.append(["Total", *sums], looks, _HEADING_ROW)

    def set_up_pages(self, blocks: Sequence[pages.Block], report: Report) -> None:
        sheet, layout = self._sheet, self._layout
        self._book.set_up_page(sheet, layout.landscape, report.subject, report.rule)
        sheet.repeat_rows(0)
        if layout.columns < len(self._columns):
            sheet.print_area(0, 0, sheet.rows - 1, layout.columns - 1)
        if self._keys:
            sheet.set_h_pagebreaks(pages.page_breaks(blocks, layout.height - _HEADER_ROW)[:_MOST_BREAKS])

    def _remark(self, section: Section, text: str) -> list[float]:
        if not text:
            return []
        sheet, last = self._sheet, max(self._layout.columns - 1, self._keys + 1)
        look = self._book.look(**_RULED, **aligned("left", wrap=True), italic=True)
        sheet.merge_range(sheet.rows, self._keys, sheet.rows, last, None, look.plain)
        height = 2 + _LINE * _lines(
            text, 1.1 * sum(each.width for each in self._columns[self._keys : last + 1])
        )
        sheet.append([*section.keys, text], [*self._looks[: self._keys], look], height)
        return [height]


def _body_look(field: Field) -> dict[str, Any]:
    return _BOXED if field.kind == "tick" else _RULED | _EDITABLE if field.choices else _RULED


def _lines(value: object, width: float) -> int:
    """Wrapping between words leaves the end of most lines empty."""
    length = len(str(value))
    return 1 if length <= width else min(math.ceil(length / (width - 4)), _MOST_LINES)
