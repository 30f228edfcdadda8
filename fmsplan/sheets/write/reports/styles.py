"""The look of the report sheets, on screen and on paper."""

from collections.abc import Iterable
from typing import Any

from fmsplan.sheets.write.book import NAVY, Sheet

BAND = {"bg_color": "#DDE6F1", "bold": True}
HEADING = {**BAND, "font_size": 12, "font_color": NAVY}
STATUS_FILLS = {"Late": "#FBD9C4", "Early": "#D9EDFB", "Sped up": "#F6E7B8"}
"""Pale forms of the dashboard's colours. The word is in the cell too, for a black-and-white print."""


def amount_format(values: Iterable[Any]) -> str:
    """Thousands separated, with as many decimals as these amounts need, up to four."""
    fractions = {value for value in values if isinstance(value, float) and not value.is_integer()}
    if not fractions:
        return "#,##0"
    return "#,##0.00" if all(round(value, 2) == value for value in fractions) else "#,##0.0000"


def set_up_page(sheet: Sheet, landscape: bool) -> None:
    """One page wide, with the file's name and the page number below."""
    sheet.one_page_wide(landscape)
    sheet.set_tab_color(NAVY)
    sheet.set_margins(left=0.5, right=0.5, top=1, bottom=1)
    sheet.set_footer("&L&F&RPage &P of &N")
