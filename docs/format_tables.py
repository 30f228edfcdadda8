"""The format's reference tables. `python docs/format_tables.py` prints them for format.md."""

from collections.abc import Iterable, Iterator

from fmsplan.sheets.format import schema
from fmsplan.sheets.format.schema import Column, Table, column_name

_OTHER_NAMES_SHOWN = 5


def reference() -> str:
    """Every table, in Markdown."""
    return "\n".join(line for table in schema.TABLES for line in _section(table))


def _section(table: Table) -> Iterator[str]:
    yield f"### {table.name}\n"
    if table is schema.SETTINGS:
        yield "One row a setting, under the headers `Setting` and `Value`.\n"
        yield from _rows(table, "Setting", schema.SETTING_ROWS)
    else:
        yield f"{table.meaning}\n"
        yield from _rows(table, "Column", table.columns)


def _rows(table: Table, title: str, columns: Iterable[Column]) -> Iterator[str]:
    yield f"| {title} | Needed | Meaning | Also read, among others |"
    yield "| --- | --- | --- | --- |"
    for column in columns:
        others = ", ".join(column.aliases.split(", ")[:_OTHER_NAMES_SHOWN])
        yield f"| `{column_name(table, column)}` | {'yes' * column.required} | {column.meaning} | {others} |"
    yield ""


if __name__ == "__main__":
    print(reference())
