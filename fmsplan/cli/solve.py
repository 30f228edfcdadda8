"""`fmsplan solve`."""

import json
import os
import secrets
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

from typer import Option

from fmsplan import sheets, solvers
from fmsplan.cli import options, terminal
from fmsplan.cli.plan_text import print_summary
from fmsplan.cli.result_json import result_json
from fmsplan.errors import Fault, InputError


def solve(
    files: options.Files,
    periods: options.Periods = None,
    time_capacity: options.TimeCapacity = None,
    slot_capacity: options.SlotCapacity = None,
    method: options.Method = "auto",
    time_limit: Annotated[
        float | None, Option(metavar="SECONDS", min=0, help="10 unless given; --iterations alone lifts it.")
    ] = None,
    iterations: options.Iterations = None,
    seed: options.Seed = 0,
    threads: options.Threads = None,
    start: Annotated[
        Path | None, Option(metavar="PLAN.xlsx", help="An earlier export to go on from.")
    ] = None,
    change_cost: Annotated[
        float, Option(metavar="COST", min=0, help="With --start: a part moves only if that saves more.")
    ] = 0,
    out: Annotated[Path | None, Option(metavar="PLAN.xlsx", help="Export the plan as a workbook.")] = None,
    as_json: options.Json = False,
    decimal_mark: options.DecimalMark = None,
    date_order: options.DateOrder = None,
    encoding: options.Encoding = None,
) -> None:
    """Find the cheapest plan. Ctrl-C stops early with the best so far."""
    if change_cost and start is None:
        raise InputError(["--change-cost needs an earlier plan to compare with. Name it with --start."])
    if out is not None:
        _check_target(out, [*files, *filter(None, [start])])
    reading = sheets.load(
        files,
        periods=periods,
        time_capacity=time_capacity,
        slot_capacity=slot_capacity,
        decimal_mark=decimal_mark,
        date_order=date_order,
        encoding=encoding,
    )
    earlier = None if start is None else sheets.read_plan(start)
    terminal.remark_on(reading)
    with terminal.running(method, reading.problem, "Planning") as (stop, progress):
        result = solvers.solve(
            reading.problem,
            method=method,
            time_limit=time_limit,
            iterations=iterations,
            seed=seed,
            threads=threads,
            start=earlier,
            change_cost=change_cost,
            stop=stop,
            progress=progress,
        )
    # Neither a full disk nor a closed pipe may lose the plan for the other.
    try:
        if out is not None:
            sheets.write(result, out)
    finally:
        if as_json:
            print(json.dumps(result_json(result)))
        else:
            print_summary(result, earlier)
    if out is not None:
        terminal.say(f"Wrote {out}")


def _check_target(out: Path, inputs: Sequence[Path]) -> None:
    """Refuse now what could only fail, or do harm, once the time has been spent."""
    if fault := _target_fault(out, inputs):
        raise InputError([Fault(fault, file=str(out))])


def _target_fault(out: Path, inputs: Sequence[Path]) -> str | None:
    if out.exists() and any(file.exists() and out.samefile(file) for file in inputs):
        return "this is an input file, which --out would overwrite. Choose another name."
    if out.is_dir():
        return f"this is a folder. Give --out a file name, such as {out / 'plan.xlsx'}."
    if out.suffix.lower() != ".xlsx":
        return "the export is an Excel workbook, so its name must end in .xlsx."
    if not out.parent.is_dir():
        return f"there is no folder {out.parent}."
    if out.exists() and not os.access(out, os.W_OK):
        return "this file is read-only. Choose another name."
    try:
        # Not `tempfile`, which on Windows tries a denied folder again for hours.
        probe = out.resolve().with_name(f".{secrets.token_hex(4)}.tmp")
        probe.open("xb").close()
        probe.unlink()
        if out.exists():
            out.open("r+b").close()
    except OSError as error:
        return f"it cannot be written ({error.strerror}). Close it if it is open, or choose another place."
    return None
