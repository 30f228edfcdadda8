"""What an upload that lacks only the shop already tells about it."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from fmsplan import sheets
from fmsplan.errors import InputError
from fmsplan.problem import Problem, Shop
from fmsplan.problem.record import LARGEST_NUMBER
from fmsplan.sheets import Choices, Reading, Sheet, schema
from fmsplan.ui.widgets.days import today


@dataclass(frozen=True)
class Trial:
    """A reading that is never planned."""

    reading: Reading
    has_costs: bool
    """Whether the files lack no more than periods and capacities, which the reading has proposed."""

    @property
    def has_capacities(self) -> bool:
        assumed = {name for each in sheets.assumptions(self.reading.problem) for name in each.columns}
        return self.has_costs and assumed.isdisjoint(
            (schema.TIME_CAPACITY.header, schema.SLOT_CAPACITY.header)
        )


def try_out(onto: Callable[..., Reading], is_mapped_now: bool) -> Trial:
    """Read with proposals, or else for a shop that takes any sound list. That may show further faults."""
    if not is_mapped_now:
        with suppress(InputError):
            return Trial(onto(None, propose=True), has_costs=True)
    shop = Shop(
        tool_wear="shared", hourly_rate=1, earliness_percent=0, tardiness_percent=0, subcontracting=False
    )
    empty = Problem((), (), periods=1, time_capacity=LARGEST_NUMBER, slot_capacity=10**6, shop=shop)
    return Trial(onto(empty.replace(start_date=today())), has_costs=False)


def machines_named(opened: Sequence[Sheet], choices: Choices) -> list[str]:
    """The work centres in the order list."""
    readable = sheets.readable(opened)
    choice = choices.get(schema.PARTS) or sheets.suggested_choice(
        schema.PARTS, sheets.suggested_sheets(readable)[schema.PARTS], None, readable
    )
    header = choice.header(schema.PARTS)
    if choice.sheet is None or (place := header.place(schema.ALLOWED_MACHINES)) is None:
        return []
    rows = choice.sheet.read().rows
    cells = {sheets.shown(cells.get(place, "")) for row, cells in rows.items() if row > header.last_row}
    return sorted({name.strip() for cell in cells for name in cell.split(",")} - {""})
