"""Small pieces of the sentences that pages, reports and the command line share."""

from collections.abc import Iterable

_CONTROL_PICTURES = {code: 0x2400 + code for code in range(32)} | {0x7F: 0x2421}
_PRINTABLE = _CONTROL_PICTURES | dict.fromkeys(map(ord, "\t\n\r"), ord(" "))


def printable(text: object) -> str:
    """Text on one line, with control characters shown by their symbols."""
    return str(text).translate(_PRINTABLE)


def money(amount: float, signed: bool = False) -> str:
    """A cost with thousands separated, and with cents only if it has any."""
    return f"{amount:{'+' if signed else ''},.2f}".removesuffix(".00")


def counted(count: int, noun: str, plural: str = "") -> str:
    """For example `1 part` or `1,200 parts`."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Iterable[object], most: int | None = 6) -> str:
    """For example `A, B and C`, or the first `most` and how many more."""
    every = [str(item) for item in items]
    shown = every[:most]
    if len(shown) < len(every):
        shown.append(f"{len(every) - len(shown):,} more")
    return " and ".join(filter(None, (", ".join(shown[:-1]), *shown[-1:])))
