"""A plan's tables, as the pages show them. Numbers stay numbers, so that the columns sort."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import pandas as pd

from fmsplan.analysis import Change
from fmsplan.charts.labels import order_noun
from fmsplan.problem import Problem


def changes(changed: Sequence[Change], problem: Problem | None = None) -> pd.DataFrame:
    noun = order_noun(problem).capitalize() if problem else "Part"
    return pd.DataFrame(
        {
            noun: change.part,
            "Change": change.text.capitalize(),
            "Change in its cost": change.cost_change,
            "Before": change.before_text,
            "Now": change.after_text,
        }
        for change in changed
    )


def period_cell(problem: Problem, period: int) -> date | int | None:
    return problem.period_start(period) if problem.start_date else period


def with_extras(table: pd.DataFrame, records: Sequence[Any]) -> pd.DataFrame:
    """The table with the planner's own columns. One of mixed kinds is shown as text."""
    extras = [dict(record.extra) for record in records]
    columns = {}
    for header in dict.fromkeys(header for extra in extras for header in extra):
        values = [extra.get(header) for extra in extras]
        kinds = {type(value) for value in values if value is not None}
        if len(kinds) > 1 and kinds != {int, float}:
            values = [None if value is None else str(value) for value in values]
        columns[f"{header} (yours)" if header in table else header] = values
    return pd.concat([table, pd.DataFrame(columns, index=table.index)], axis=1)
