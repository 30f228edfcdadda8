"""Numbers and durations that were typed as text."""

import re
import unicodedata
from typing import NamedTuple

from fmsplan.sheets.format.headers import CURRENCIES, UNITS

_PLAIN = re.compile(r"-?[0-9]{1,15}")
_TIDIED = {ord(c): " " for c in "\xa0\u2007\u2009\u202f\u3000\t"} | {ord(c): "-" for c in "−–"}
_TIDIED |= {ord("’"): "'", 0x200B: "", 0x200E: "", 0x200F: ""} | {
    c: chr(c - 0xFEE0) for c in range(0xFF01, 0xFF5F)
}
_PARTS = re.compile(
    r"(-?)\s*([^\d.,+-]*?\.?)\s*([+-]?)\s*([.,]?\d[\d.,' ]*(?:e[+-]?\d{1,3})?)(?:-(?<=[.,]-))?(.*)", re.I
)
_GROUPED = r"(?:\d*|[1-9]\d{0,2}(?P<by>[%s' ])(?:\d{2,3}(?P=by))*\d{3})(?:%s\d*)?(?:e[+-]?\d+)?"
_WITH_POINT = re.compile(_GROUPED % (",", r"\."), re.I)
_WITH_COMMA = re.compile(_GROUPED % (".", ","), re.I)
_CURRENCY_WORDS = {*CURRENCIES, "kr", "fr", "zł", "kč", "rs", "ft", "lei", "円", "元", "원"}
_CLOCK = re.compile(
    r"(?:(\d{1,6}) days?,? )?(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s*(?:h|hrs?|hours)?", re.I
)
_SPELLED = re.compile(
    r"(?:(\d{1,9})\s*h[a-z]*\s*)?(?:(\d{1,9})\s*m(?:in[a-z]*)?\s*)?(?:(\d{1,9})\s*s[a-z]*)?", re.I
)


class Written(NamedTuple):
    """A number read with a decimal point and with a decimal comma. None where that reading is impossible."""

    point: float | None
    comma: float | None
    currency: str = ""
    unit: str = ""
    """What else stands beside it, such as `min` or `pcs`."""


def written_number(text: str) -> Written | None:
    """The readings of `€ 1.234,50`, `(12)`, `1 200` or `90 min`, or None if this is no number."""
    if _PLAIN.fullmatch(text):
        return Written(int(text), int(text))
    if len(text) > 60:
        return None
    text = text.translate(_TIDIED).strip().removeprefix("'")
    # An accounting format shows 0 as a currency sign and a dash.
    if "-" in text and _is_currency(sign := text.replace("-", "", 1).strip()):
        return Written(0, 0, sign)
    in_brackets = re.fullmatch(r"([^\d(]*)\((.*)\)", text)
    found = _PARTS.fullmatch(in_brackets[1] + in_brackets[2] if in_brackets else text)
    if not found or (found[2] and not _is_currency(found[2])):
        return None
    digits, after = found[4].strip(), found[5].strip()
    factor = -1 if in_brackets or "-" in (found[1], found[3], after) else 1
    point, comma = (
        factor * float(re.sub(f"[{group}' ]", "", digits).replace(",", "."))
        if form.fullmatch(digits)
        else None
        for form, group in ((_WITH_POINT, ","), (_WITH_COMMA, "."))
    )
    if point is None and comma is None:
        return None
    if _is_currency(after):
        return Written(point, comma, after)
    return Written(point, comma, found[2], "" if after == "-" else after.rstrip(".").casefold())


def written_duration(text: str, minutes_first: bool = False) -> float | None:
    """The seconds in `1:30`, `255:10:10` or `1h 30min`. As in Excel, `1:30` is hours and minutes."""
    text = text.translate(_TIDIED).strip()
    if found := _CLOCK.fullmatch(text):
        days, hours, minutes, seconds = (float((part or "0").replace(",", ".")) for part in found.groups())
        if minutes_first and found[4] is None:
            return hours * 60 + minutes
        return ((days * 24 + hours) * 60 + minutes) * 60 + seconds
    found = _SPELLED.fullmatch(text)
    if found and sum(part is not None for part in found.groups()) > 1:
        hours, minutes, seconds = (float(part or 0) for part in found.groups())
        return (hours * 60 + minutes) * 60 + seconds
    return None


def time_unit(word: str) -> str | None:
    """The unit of time in `h`, `Hrs.` or `min/piece`."""
    return UNITS.get(re.split(r"/|\bper\b", word)[0].strip(" .()[]").casefold())


def _is_currency(text: str) -> bool:
    if text.rstrip(".").casefold() in _CURRENCY_WORDS:
        return True
    return bool(re.fullmatch(r"([A-Z]{1,2})?\W", text)) and unicodedata.category(text[-1]) == "Sc"
