"""A refused mapping's faults, told by the import helper's fields and not by the file's cells."""

from collections.abc import Iterator, Sequence

from fmsplan.errors import Fault
from fmsplan.sheets import Choices, Table, letters

Field = tuple[Table, str]
"""A table, and the name of one of its fields in the helper."""


def by_field(faults: Sequence[Fault], choices: Choices) -> dict[Field | None, list[Fault]]:
    """The faults in each field's column, and under None the rest."""
    fields = dict(_columns(choices))
    found: dict[Field | None, list[Fault]] = {}
    for fault in faults:
        found.setdefault(fields.get((fault.file, fault.sheet, fault.cell.rstrip("0123456789"))), []).append(
            fault
        )
    return found


def _columns(choices: Choices) -> Iterator[tuple[tuple[str, str, str], Field]]:
    for table, choice in choices.items():
        if choice.sheet and choice.columns:
            at = choice.sheet.fault("")
            places = {label: place for place, label in choice.header(table).labels.items()}
            for name, label in choice.columns.items():
                if label in places:
                    yield (at.file, at.sheet, letters(places[label])), (table, name)
