"""What a report sheet holds, apart from how it looks."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

from fmsplan.sheets.format.schema import CARRIED


@dataclass(frozen=True)
class Field:
    """A column with its values. An `amount` is a time or a cost."""

    header: str
    values: Sequence[Any]
    kind: Literal["plain", "amount", "share", "status"] = "plain"


@dataclass(frozen=True)
class Section:
    """A run of rows under a heading. `keys` fill the first columns, so that a filter keeps the heading."""

    keys: Sequence[Any]
    heading: str
    rows: int


@dataclass(frozen=True)
class Report:
    """One table. `name` is the Plan sheet's, or one of the schema's reserved `REPORT_SHEETS`."""

    name: str
    purpose: str
    fields: Sequence[Field]
    _: KW_ONLY
    key_headers: Sequence[str] = ()
    sections: Sequence[Section] = ()
    """Each starts a new page."""
    total: bool = False
    """Whether a last row adds up the amounts."""


def unique_headers(headers: Iterable[str]) -> list[str]:
    """A planner's own column is marked where it has the name of an earlier one."""
    unique: dict[str, str] = {}
    for header in headers:
        while header.casefold() in unique:
            header += CARRIED
        unique[header.casefold()] = header
    return list(unique.values())
