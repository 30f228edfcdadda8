"""Numbers and durations that were typed as text."""

import re
import unicodedata
from typing import NamedTuple

from fmsplan.exact_numbers import MILLISECONDS
from fmsplan.sheets.format.headers import CURRENCIES, SHORT_UNITS, UNITS, words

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
    r"(?:(\d{1,6})(?: days?,? |d |\.(?=\d\d:\d\d:)))?(\d{1,9}):([0-5]\d)(?::([0-5]\d))?"
    r"([.,]\d+)?\s*([^\W\d]+\.?)?"
)
_PIECE = re.compile(r"""(\d{1,9}(?:[.,]\d{1,9})?)\s*([^\W\d]+\.?|''|['"′″”]|$)(?:[\s:,]|and |und |et )*""")
_SIGNS = {"'": "minutes", "′": "minutes", "''": "seconds", '"': "seconds", "″": "seconds", "”": "seconds"}
_NEXT_SMALLER = {"hours": "minutes", "minutes": "seconds"}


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
    """The seconds in `1:30`, `255:10:10` or `28m:00s`. As in Excel, `1:30` is hours and minutes."""
    text = text[:80].translate(_TIDIED).strip()
    if found := _CLOCK.fullmatch(text):
        days, hours, minutes, seconds = (int(part or 0) for part in found.groups()[:4])
        fraction = float((found[5] or "0").replace(",", "."))
        if found[6] and time_unit(found[6]) not in _NEXT_SMALLER:
            return None
        if clock_reading(text, minutes_first) == "minutes and seconds":
            return hours * 60 + minutes + fraction
        return ((days * 24 + hours) * 60 + minutes) * 60 + seconds + fraction
    return _spelled_duration(text)


def clock_reading(text: str, minutes_first: bool) -> str:
    """How a time of two numbers, such as `1:30`, is read. Empty for any other text."""
    found = _CLOCK.fullmatch(text[:80].translate(_TIDIED).strip())
    if not found or found[4]:
        return ""
    is_short = time_unit(found[6]) == "minutes" if found[6] else minutes_first or bool(found[5])
    return "minutes and seconds" if is_short and not found[1] else "hours and minutes"


def _spelled_duration(text: str) -> float | None:
    rest = re.sub(r"^P(?:0D)?T(?=\d)", "", text)
    is_plain, position, amounts = rest != text, 0, dict[str, float]()
    while piece := _PIECE.match(rest, position):
        last = next(reversed(amounts), "")
        # The last number may go without its unit, as in `1h30`.
        unit = _SIGNS.get(piece[2]) or (time_unit(piece[2]) if piece[2] else _NEXT_SMALLER.get(last))
        if unit not in MILLISECONDS or (last and MILLISECONDS[unit] >= MILLISECONDS[last]):
            return None
        if not piece[2] and not re.fullmatch(r"[0-5]\d", piece[1]):
            return None
        amounts[unit], position = float(piece[1].replace(",", ".")), piece.end()
        is_plain = (
            is_plain or (len(amounts) > 1 and (bool(piece[2]) or "'" not in text)) or piece[2] in _SIGNS
        )
    if position < len(rest) or not is_plain:
        return None
    return sum(amount * MILLISECONDS[unit] / 1000 for unit, amount in amounts.items())


def time_unit(word: str) -> str | None:
    """The unit of time in `h`, `Hrs.`, `Std.` or `min/piece`."""
    if not word:
        return None
    name = "".join(words(re.split(r"/|\b(?:per|pro|je|par|por)\b", word)[0]))
    return UNITS.get(name) or SHORT_UNITS.get(name)


def _is_currency(text: str) -> bool:
    if text.rstrip(".").casefold() in _CURRENCY_WORDS:
        return True
    return bool(re.fullmatch(r"([A-Z]{1,2})?\W", text)) and unicodedata.category(text[-1]) == "Sc"
