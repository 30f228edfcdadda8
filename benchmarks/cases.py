"""The problems to measure on, and what is already known of their costs."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import fmsplan
from fmsplan.generator import generate

_GENERATED = re.compile(r"(\d+)x(\d+)")


@dataclass(frozen=True)
class Case:
    name: str
    problem: fmsplan.Problem
    reference: float | None = None
    """A cost from outside this run."""
    proven: bool = False

    @property
    def kind(self) -> tuple[str, int]:
        """Cases of one size whose names differ only in a last number share a row in tables."""
        return re.sub(r"-\d+$", "", self.name), len(self.problem.parts)


def load_cases(sources: Sequence[str], reference: Path | None = None, machines: int = 0) -> list[Case]:
    """Each source is a workbook, a folder of them, or `PARTSxPERIODS` for a generated tight and loose shop.

    With `machines`, each case's capacity is split over that many.
    """
    known = {}
    if reference:
        with reference.open(newline="", encoding="utf-8") as file:
            known = {Path(row["case"]).name: row for row in csv.DictReader(file)}
    cases = []
    for name, problem in (found for source in sources for found in _problems(source)):
        if machines:
            cases.append(Case(f"{name} on {machines} machines", problem.split(machines)))
        elif row := known.get(name):
            cases.append(Case(name, problem, float(row["cost"]), row.get("kind") == "optimal"))
        else:
            cases.append(Case(name, problem))
    return sorted(cases, key=lambda case: (len(case.problem.parts), case.name))


def _problems(source: str) -> Iterator[tuple[str, fmsplan.Problem]]:
    if size := _GENERATED.fullmatch(source):
        for stock in ("tight", "loose"):
            yield f"generated-{source}-{stock}", generate(int(size[1]), int(size[2]), tight=stock == "tight")
        return
    path = Path(source)
    for file in sorted(path.rglob("*.xlsx")) if path.is_dir() else [path]:
        yield file.stem, fmsplan.read(file)
