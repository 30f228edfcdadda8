"""The look of the report sheets, on screen and on paper."""

from copy import copy
from typing import Any

from openpyxl.cell import Cell
from openpyxl.styles import Font, PatternFill

from fmsplan.sheets.writing import safe_cell

BOLD = Font(name="Calibri", size=11, bold=True)
HEADING = Font(name="Calibri", size=12, bold=True, color="1F3A5F")
BAND = PatternFill("solid", fgColor="DDE6F1")
STATUS_FILLS = {"Late": "FBD9C4", "Early": "D9EDFB", "Sped up": "F6E7B8"}
"""Pale forms of the dashboard's colours. The word is in the cell too, for a black-and-white print."""


class Style:
    """Makes cells that look alike. openpyxl looks a style up anew for each cell, which is slow."""

    def __init__(self, sheet: Any, **look: Any) -> None:
        self._sheet = sheet
        self._look = look
        self._styles: dict[bytes, Any] = {}

    def __call__(self, value: Any) -> Cell:
        cell: Any = safe_cell(self._sheet, value)
        # A date, or text that looks like a formula, already has a style of its own to build on.
        own = cell._style.tobytes() if cell.has_style else b""
        if own not in self._styles:
            for name, setting in self._look.items():
                setattr(cell, name, setting)
            self._styles[own] = copy(cell._style)
        cell._style = self._styles[own]
        return cell


def amount_format(values: Any) -> str:
    """Thousands separated, with as many decimals as these amounts need, up to four."""
    fractions = {value for value in values if isinstance(value, float) and not value.is_integer()}
    if not fractions:
        return "#,##0"
    return "#,##0.00" if all(round(value, 2) == value for value in fractions) else "#,##0.0000"


def set_up_page(sheet: Any, landscape: bool) -> None:
    """One page wide, with the sheet's name above and the page number below."""
    sheet.page_setup.orientation = "landscape" if landscape else "portrait"
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.sheet_properties.tabColor = "1F3A5F"
    sheet.page_margins.left = sheet.page_margins.right = 0.5
    sheet.oddFooter.left.text = "&F"
    sheet.oddFooter.right.text = "Page &P of &N"
