"""A workbook to fill in, whose headers explain themselves."""

from collections.abc import Iterator

from fmsplan.problem import Part, Problem, Speed, Tool
from fmsplan.sheets.format import schema
from fmsplan.sheets.format.problem_rows import problem_rows
from fmsplan.sheets.format.rows import Rows
from fmsplan.sheets.format.schema import column_name, planners_columns
from fmsplan.sheets.write.book import new_book
from fmsplan.sheets.write.input_sheets import add_rows, write_table
from fmsplan.sheets.write.saving import Target

_OPTIONAL = (
    schema.MACHINES,
    schema.CALENDAR,
    schema.TOOL_COSTS,
    schema.TOOL_SETS,
    schema.SPEEDS,
    schema.PART_TOOLS,
)
_EXAMPLE = Problem(
    (
        Part(
            "Housing-17",
            due_period=2,
            earliness_cost=4,
            tardiness_cost=25,
            subcontract_cost=260,
            speeds=(Speed(60, 66), Speed(51, 75)),
            tools=("T01", "T07"),
        ),
        Part(
            "Flange-3",
            due_period=1,
            earliness_cost=2,
            tardiness_cost=15,
            subcontract_cost=140,
            speeds=(Speed(35, 40),),
            tools=("T01",),
        ),
    ),
    (Tool("T01", slots=1, life=240, copies=4, cost=12), Tool("T07", slots=2, life=180, copies=2, cost=30)),
    periods=2,
    time_capacity=90,
    slot_capacity=20,
)


def write_template(target: Target) -> None:
    """Write the template, which plans as it is: it holds two example parts and their tools."""
    with new_book(target) as book:
        write_table(book, schema.READ_ME, ["Sheet", "Column", "What to put there"], list(_guide()))
        parts, tools, settings, *_ = problem_rows(_EXAMPLE, every_column=True)
        more = [column.header for column in (schema.DUE_DATE, schema.ALLOWED_MACHINES, schema.PIN_MACHINE)]
        add_rows(
            book, Rows(schema.PARTS, parts.headers + more, [row + [None] * len(more) for row in parts.rows])
        )
        add_rows(book, tools)
        values = {name: value for name, value in settings.rows if value}
        rows = [[row.header, values.get(row.header), row.meaning] for row in schema.SETTING_ROWS[:-1]]
        add_rows(book, Rows(schema.SETTINGS, [*settings.headers, "Meaning"], rows))
        for table in _OPTIONAL:
            add_rows(book, Rows(table, [column.header for column in planners_columns(table)], []))


def _guide() -> Iterator[list[str | None]]:
    yield [
        None,
        None,
        "Fill in Parts, Tools and Settings in place of the examples. The other sheets may stay empty.",
    ]
    yield [
        None,
        None,
        "All times are in one unit: minutes, unless Time unit says otherwise. Add any columns of your own.",
    ]
    for table in (schema.PARTS, schema.TOOLS, *_OPTIONAL):
        yield [None, None, None]
        yield [table.name, None, table.meaning]
        for column in planners_columns(table):
            yield [
                None,
                column_name(table, column),
                ("" if column.required else "Optional. ") + column.meaning,
            ]
