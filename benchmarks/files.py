"""Times reading and exporting generated shops, beside pandas on the same cells."""

import argparse
import time
from collections.abc import Callable
from functools import partial
from io import BytesIO

import pandas as pd
from rich.box import MARKDOWN
from rich.console import Console
from rich.table import Table

import fmsplan
from fmsplan.generator import generate
from fmsplan.sheets import write_problem

_PERIODS = 52
_PLANNING_SECONDS = 2


def seconds(task: Callable[[], object], repeats: int) -> float:
    """The quickest of several runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        task()
        times.append(time.perf_counter() - start)
    return min(times)


def read_with_pandas(content: bytes) -> dict[str, pd.DataFrame]:
    return pd.read_excel(BytesIO(content), sheet_name=None, header=None, engine="openpyxl")


def write_with_pandas(frames: dict[str, pd.DataFrame]) -> None:
    with pd.ExcelWriter(BytesIO(), engine="openpyxl") as writer:
        for name, frame in frames.items():
            frame.to_excel(writer, sheet_name=name, header=False, index=False)


def measure(parts: int, repeats: int) -> list[str]:
    problem = generate(parts, _PERIODS, seed=1)
    write_problem(problem, workbook := BytesIO())
    if fmsplan.read(("shop.xlsx", workbook.getvalue())) != problem:
        raise SystemExit("The workbook did not read back as the problem that was written.")
    result = fmsplan.solve(problem, method="ctr-hi", time_limit=_PLANNING_SECONDS)
    fmsplan.write(result, export := BytesIO())
    tasks: list[Callable[[], object]] = [
        partial(fmsplan.read, ("shop.xlsx", workbook.getvalue())),
        partial(read_with_pandas, workbook.getvalue()),
        lambda: fmsplan.write(result, BytesIO()),
        partial(write_with_pandas, read_with_pandas(export.getvalue())),
    ]
    return [f"{parts:,}", *(f"{seconds(task, repeats):.2f} s" for task in tasks)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", type=int, nargs="+", default=[1_000, 10_000])
    parser.add_argument("--repeats", type=int, default=1)
    arguments = parser.parse_args()
    table = Table("Parts", "Read and check", "pandas, read", "Export", "pandas, write", box=MARKDOWN)
    for parts in arguments.parts:
        table.add_row(*measure(parts, arguments.repeats))
    Console().print(table)


if __name__ == "__main__":
    main()
