"""Small pieces of the sentences that pages, reports and the command line share."""

from collections.abc import Iterable

_CONTROL_PICTURES = {code: 0x2400 + code for code in range(32)} | {0x7F: 0x2421}
_PRINTABLE = _CONTROL_PICTURES | dict.fromkeys(map(ord, "\t\n\r"), ord(" "))


def printable(text: object) -> str:
    """Text on one line, with control characters shown by their symbols."""
    return str(text).translate(_PRINTABLE)


def money(amount: float, signed: bool = False, currency: str = "") -> str:
    """A cost with thousands separated, and with cents only if it has any: `1,200.50 EUR`."""
    figure = f"{round(amount, 2) + 0:{'+' if signed else ''},.2f}".removesuffix(".00")
    return f"{figure} {currency}" if currency else figure


def hours_minutes(milliseconds: float) -> str:
    """A duration as a planner says it: `7 h 30 min`, `45 min`, `2.5 min` or `20 s`."""
    if 0 < milliseconds < 59_500:
        return f"{milliseconds / 1000:.3g} s"
    if (minutes := round(milliseconds / 60_000, 1)) < 60:
        return f"{minutes:g} min"
    hours, rest = divmod(round(minutes), 60)
    return f"{hours:,} h" + (f" {rest} min" if rest else "")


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
