"""The look of the report sheets, on screen and on paper."""

from collections.abc import Iterable
from typing import Any

from openpyxl.cell import Cell
from openpyxl.styles import Font, PatternFill

from fmsplan.sheets.write.safe_cells import safe_cell

BOLD = Font(name="Calibri", size=11, bold=True)
HEADING = Font(name="Calibri", size=12, bold=True, color="1F3A5F")
BAND = PatternFill("solid", fgColor="DDE6F1")
STATUS_FILLS = {"Late": "FBD9C4", "Early": "D9EDFB", "Sped up": "F6E7B8"}
"""Pale forms of the dashboard's colours. The word is in the cell too, for a black-and-white print."""


def styled(sheet: Any, value: Any, **look: Any) -> Cell:
    """A safe cell with a font, a fill or the like."""
    cell = safe_cell(sheet, value)
    for name, setting in look.items():
        setattr(cell, name, setting)
    return cell


def amount_format(values: Iterable[Any]) -> str:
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
