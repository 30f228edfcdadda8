"""The format's reference tables. `python -m fmsplan.sheets.format.manual` prints them for docs/format.md."""

from collections.abc import Iterable, Iterator

from fmsplan.sheets.format import schema
from fmsplan.sheets.format.schema import Column, Table

_OTHER_NAMES_SHOWN = 5


def planners_columns(table: Table) -> list[Column]:
    """The columns that a planner fills in."""
    return [c for c in table.columns if c not in (schema.UNSCALED_TIME, schema.UNSCALED_SLOTS)]


def column_name(table: Table, column: Column) -> str:
    is_numbered = table is schema.PARTS and column in (schema.TIME, schema.COST)
    return f"{column.header} n" if is_numbered else column.header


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
