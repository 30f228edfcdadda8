"""What a cell's number format makes of its number: a date, a duration, or digits with leading zeros."""

import math
import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import Literal, NamedTuple

from fmsplan.exact_numbers import plain
from fmsplan.sheets.files.grid import Broken, Formatted, Value

BUILT_IN = {
    **{1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 11: "0.00E+00"},
    **dict.fromkeys((14, 15, 16, 17, *range(27, 32), 36, *range(50, 59)), "yyyy-mm-dd"),
    **dict.fromkeys((18, 19, 20, 21, *range(32, 36), 45, 47), "h:mm:ss"),
    **{22: "yyyy-mm-dd h:mm", 46: "[h]:mm:ss"},
}
"""The formats that a workbook names by number only."""

_TOKENS = re.compile(
    r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|(\[[^\]]*\]|[_*].)|(general|e[+-]0+|.)', re.I | re.S
)
_DAY = 86_400_000
_MINUTES = re.compile(r"(?<=h)m+|m+(?=s)")
_LONGEST_SPAN = 20_000
"""In days. A larger number under a format of days and hours is a date."""


class Style(NamedTuple):
    """What a cell's style says about its value."""

    code: str | None = None
    is_struck: bool = False


def typed(number: float, code: str | None, from_1904: bool) -> Value:
    """A stored number as what its format shows."""
    if not math.isfinite(number):
        return Broken("#NUM!")
    kind = _kind(code)
    if kind == "plain":
        return plain(number)
    if kind == "number":
        return Formatted(plain(number), code or "")
    try:
        span = timedelta(milliseconds=round(number * _DAY))
        if kind == "clock" and timedelta(0) <= span < timedelta(days=1):
            return (datetime.min + span).time()
        if kind == "duration" or (kind in ("clock", "days") and number < _LONGEST_SPAN):
            return span
        moment = datetime.combine(day_of(span.days, from_1904), time()) + (span - timedelta(days=span.days))
    except OverflowError:
        return plain(number)
    return moment.date() if kind == "date" and moment.time() == time() else moment


def day_of(serial: int, from_1904: bool) -> date:
    """The date of a serial number. Excel counts a 29 February 1900, which never was."""
    if from_1904:
        return date(1904, 1, 1) + timedelta(days=serial)
    return date(1899, 12, 30) + timedelta(days=serial + (0 < serial < 60))


def shown(value: Value) -> str:
    """A cell's text as the planner sees it."""
    if isinstance(value, str):
        return value
    if isinstance(value, Formatted):
        return _rendered(value.number, value.code).strip()
    if isinstance(value, Broken):
        return value.shown
    if isinstance(value, bool):
        return str(value).upper()
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def literal(text: str) -> str:
    """A format that shows this text, whatever the number."""
    return "".join("\\" + character for character in text)


def written_in(code: str) -> str:
    """The text that a format adds to its number, such as the `h` of `0.0 "h"`."""
    return "".join(text for text, is_symbol in _pieces(code) if not is_symbol)


@lru_cache(maxsize=1024)
def _pieces(code: str) -> list[tuple[str, bool]]:
    """The format for positive numbers, each piece with whether it is a symbol and not plain text."""
    pieces = []
    for quoted, escaped, currency, _, symbol in _TOKENS.findall(code):
        if symbol == ";":
            break
        pieces.append((symbol, True) if symbol else (quoted or escaped or currency, False))
    return pieces


@lru_cache(maxsize=1024)
def _kind(code: str | None) -> Literal["plain", "number", "date", "moment", "clock", "days", "duration"]:
    if not code or code.lower() in ("general", "@"):
        return "plain"
    if re.search(r"\[(h+|m+|s+)\]", code, re.I):
        return "duration"
    symbols = {text.lower() for text, is_symbol in _pieces(code) if is_symbol}
    if symbols & {"#", "?", "general"} or ("0" in symbols and not symbols & {":", "y"}):
        return "number"
    if symbols & {"h", "s"}:
        letters = "".join(text for text, is_symbol in _pieces(code) if is_symbol).lower()
        # An m after hours or before seconds is minutes, and any other is the month.
        rest = _MINUTES.sub("", re.sub(r"am/pm|[^ymdhs]", "", letters))
        return "moment" if re.search("y|m|ddd", rest) else "days" if "d" in rest else "clock"
    return "date" if symbols & {"d", "m", "y"} else "number"


def _rendered(number: float, code: str) -> str:
    pieces = _pieces(code)
    symbols = "".join(text for text, is_symbol in pieces if is_symbol)
    if not re.search("[0#?]", symbols):
        return "".join(shown(number) if text.lower() == "general" else text for text, _ in pieces)
    whole, _, fraction = symbols.partition(".")
    decimals = len(re.findall("[0#?]", fraction))
    if re.search(r"e[+-]", symbols, re.I):
        scientific = f"{number:.{len(re.split('[eE]', fraction)[0])}E}"
        return scientific if float(scientific) == number else shown(number)
    # A format that hides digits would give two ids one name, so they are shown in full instead.
    if number < 0 or re.search(r"[%/?]", symbols) or round(number, decimals) != number:
        return shown(number)
    digits, _, after = f"{number:.{decimals}f}".partition(".")
    digits = digits.zfill(whole.count("0"))
    if "," in whole:
        digits = re.sub(r"(?<=\d)(?=(\d{3})+$)", ",", digits)
    after = after.rstrip("0").ljust(fraction.count("0"), "0")
    places = len(re.findall("[0#]", whole))
    text = ""
    for piece, is_symbol in pieces:
        if is_symbol and piece in "0#":
            places -= 1
            if places >= 0:
                split = max(len(digits) - places, 0)
                text, digits = text + digits[:split], digits[split:]
        elif is_symbol and piece == ".":
            text += f".{after}" if after else ""
        elif not (is_symbol and piece == ","):
            text += piece
    return text
