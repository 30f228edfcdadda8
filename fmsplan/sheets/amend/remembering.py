"""The import helper's choices, kept so that the same headers map themselves next time."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from fmsplan.errors import InputError
from fmsplan.sheets.files.grid import Sheet
from fmsplan.sheets.format import schema
from fmsplan.sheets.format.headers import squeezed
from fmsplan.sheets.format.schema import Table
from fmsplan.sheets.read.locate.choices import Choice, Choices
from fmsplan.sheets.read.locate.header_row import likeliest_header
from fmsplan.sheets.read.locate.tables import find_tables
from fmsplan.sheets.read.messages import Notes

_TABLES = {table.name: table for table in schema.TABLES}
_NO_LIMITS = ((schema.LIFE.header, 1_000_000), (schema.COPIES.header, 1000))
"""What stood for a blank in version 1."""


def remember(choices: Choices, keep: Callable[[str, Any], None]) -> None:
    """Keep the choices as JSON, under a key that only the part list's headers decide."""
    record = {
        table.name: {
            "sheet": choice.sheet and choice.sheet.name,
            "headers": _signature(table, choice) if choice.sheet else None,
            "header_row": choice.header_row,
            "version": choice.version,
            "columns": {name: squeezed(label) or label for name, label in choice.columns.items()},
            # Next week's list starts on another day.
            "values": {
                name: value for name, value in choice.values.items() if name != schema.START_DATE.header
            },
        }
        for table, choice in choices.items()
    }
    keep(f"mapping:{record[schema.PARTS.name]['headers']}", record)


def remembered(sheets: Sequence[Sheet], kept: Callable[[str], Any]) -> Choices:
    """What was chosen for these headers before. Tools and settings that the files now have win over it."""
    choices = _recall(sheets, kept)
    found = find_tables(sheets, {}, Notes()) if choices else {}
    stale = {table for table in (schema.TOOLS, schema.SETTINGS) if table in found}
    return {table: choice for table, choice in choices.items() if choice.sheet or table not in stale}


def _recall(sheets: Sequence[Sheet], kept: Callable[[str], Any]) -> Choices:
    """The choices that were made for a part list with these headers, as far as they fit these sheets."""
    for choice in _as_they_seem(schema.PARTS, sheets):
        if record := kept(f"mapping:{_signature(schema.PARTS, choice)}"):
            found = {_TABLES[name]: _refitted(_TABLES[name], saved, sheets) for name, saved in record.items()}
            return {table: choice for table, choice in found.items() if choice}
    return {}


def _refitted(table: Table, saved: dict[str, Any], sheets: Sequence[Sheet]) -> Choice | None:
    if saved["headers"] is None:
        values = saved["values"].items()
        return Choice(values=dict(pair for pair in values if "version" in saved or pair not in _NO_LIMITS))
    seeming = [
        replace(c, header_row=0) if not saved["header_row"] else c for c in _as_they_seem(table, sheets)
    ]
    fitting = [choice for choice in seeming if _signature(table, choice) == saved["headers"]]
    named = [choice for choice in fitting if choice.sheet and choice.sheet.name == saved["sheet"]]
    # Without headers, a sheet is known by its name alone.
    if not (choices := named or (fitting if saved["header_row"] else [])):
        return None
    labels = {squeezed(label) or label: label for label in choices[0].header(table).labels.values()}
    columns = {name: labels[label] for name, label in saved["columns"].items() if label in labels}
    return replace(choices[0], columns=columns, values=saved["values"], version=saved.get("version", 1))


def _as_they_seem(table: Table, sheets: Sequence[Sheet]) -> Iterator[Choice]:
    for sheet in sheets:
        try:
            yield Choice(sheet, likeliest_header(sheet.top, table).first_row)
        except InputError:
            continue


def _signature(table: Table, choice: Choice) -> str:
    labels = sorted(squeezed(label) for label in choice.header(table).labels.values())
    return hashlib.sha256("|".join(labels).encode()).hexdigest()[:32]
