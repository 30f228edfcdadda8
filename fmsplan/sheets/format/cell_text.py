"""How any text, and any list of names, is kept in a cell so that it reads back unchanged."""

import re
from collections.abc import Iterable

BLANKS = "".join(c for c in map(chr, range(0x3001)) if c.isspace()) + "\u200b\u200e\u200f\u2060\ufeff"
"""Spaces and invisible marks, which are dropped from the ends of a cell's text."""
LONGEST_TEXT = 32_767

_UNSAFE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_NEEDS_QUOTES = re.compile(r"""[,;|"\r\n\t，；、]|^\['""")


def escaped(text: str) -> str:
    """Text as a workbook stores it. Blanks at its ends are escaped too, so that reading keeps them."""
    if not text:
        return text
    first = _code(text[0]) if text[0] in BLANKS else ""
    last = _code(text[-1]) if text[-1] in BLANKS and len(text) > bool(first) else ""
    middle = text[bool(first) : len(text) - bool(last)]
    return first + _UNSAFE.sub(lambda match: _code(match[0]), middle) + last


def unescaped(stored: str) -> str:
    """The text that a workbook's cell shows, without stray blanks at its ends."""
    text = stored.strip(BLANKS)
    if "_x" not in text:
        return text
    # Excel stores a Windows line end as an escape and a line feed, which is no part of an id.
    if text != stored:
        text = text.removesuffix("_x000D_")
    text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def joined(names: Iterable[str]) -> str:
    """Names between commas. One that holds a separator is put in quotes."""
    return ", ".join(
        '"' + name.replace('"', '""') + '"'
        if _NEEDS_QUOTES.search(name) or name != name.strip(BLANKS)
        else name
        for name in names
    )


def _code(character: str) -> str:
    return f"_x{ord(character):04X}_"
