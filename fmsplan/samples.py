"""The generated sample shops in sample_data/. `python -m fmsplan.samples` writes them again."""

from dataclasses import dataclass
from datetime import date
from functools import cache
from pathlib import Path

from fmsplan import sheets
from fmsplan.generator import generate
from fmsplan.problem import Problem

_PACKAGE = Path(__file__).parent
_IN_A_WHEEL = _PACKAGE / "_app" / "sample_data"
FOLDER = _IN_A_WHEEL if _IN_A_WHEEL.is_dir() else _PACKAGE.parent / "sample_data"

_A_MONDAY = date(2027, 1, 4)


@dataclass(frozen=True)
class Sample:
    """A generated shop, with what it takes to generate it again."""

    title: str
    file_names: tuple[str, ...]
    parts: int
    periods: int
    seed: int
    machines: int = 0
    period_length: int | None = None
    """Days in a period, for a shop that has dates."""

    @property
    def files(self) -> tuple[Path, ...]:
        return tuple(FOLDER / name for name in self.file_names)

    def generate(self) -> Problem:
        problem = generate(self.parts, self.periods, seed=self.seed, machines=self.machines)
        if self.period_length is None:
            return problem
        problem = problem.replace(start_date=_A_MONDAY, period_length=self.period_length)
        dated = [part.replace(due_date=problem.period_start(part.due_period)) for part in problem.parts]
        return problem.replace(parts=dated)


SAMPLES = {
    "small": Sample("Small shop: 20 parts, 5 periods", ("small-shop.xlsx",), 20, 5, seed=1),
    "medium": Sample(
        "Medium shop: 120 parts, 8 periods",
        ("medium-shop-parts.xlsx", "medium-shop-tools.xlsx"),
        120,
        8,
        seed=1,
    ),
    "large": Sample(
        "Large shop: 600 parts, 13 weeks", ("large-shop.xlsx",), 600, 13, seed=1, period_length=7
    ),
    "machines": Sample(
        "Three machines: 100 parts, 5 days",
        ("three-machines.xlsx",),
        100,
        5,
        seed=1,
        machines=3,
        period_length=1,
    ),
}


@cache
def load(name: str) -> Problem:
    """One of `SAMPLES`."""
    return sheets.read(*SAMPLES[name].files)


def write_files(folder: Path) -> None:
    """Write every sample. Where one has two files, the second holds its tools."""
    for sample in SAMPLES.values():
        sheets.write_problem(sample.generate(), *(folder / name for name in sample.file_names))


if __name__ == "__main__":
    write_files(FOLDER)
