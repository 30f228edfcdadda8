"""Users' text in Streamlit, where labels, messages and captions are all read as Markdown."""

import re
import string
from collections.abc import Iterable

from fmsplan.charts.labels import period_label
from fmsplan.wording import counted, money, printable

__all__ = ["bullets", "counted", "escape", "money", "period_label"]

_BACKSLASHED = {ord(mark): "\\" + mark for mark in string.punctuation}
# Links, emoji, icons and arrows are found after backslashes are removed, so a zero-width space breaks them.
_FOUND_LATER = re.compile(
    r"(:(?=//|[\w+/-]+:)|www(?=\.)|@(?=\w)|(?<!\S)(?:<(?=[-=])|-(?=[->])|[>~](?==)))", re.IGNORECASE
)


def escape(text: object) -> str:
    """Markdown that shows exactly this text, on one line."""
    return _FOUND_LATER.sub("\\1\u200b", printable(text).strip()).translate(_BACKSLASHED)


def bullets(lines: Iterable[object], most: int = 20) -> str:
    """A Markdown list of users' text, cut short after `most` lines."""
    every = list(lines)
    shown = [f"- {escape(line)}" for line in every[:most]]
    return "\n".join(shown + ([f"- and {len(every) - most:,} more"] if len(every) > most else []))
