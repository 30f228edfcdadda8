import json
from typing import NamedTuple

import pytest

from fmsplan.cli import main
from fmsplan.sheets import write_problem
from tests.builders import part, shop, tool


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def fmsplan(capsys, tmp_path, monkeypatch):
    """Runs a command line in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        with pytest.raises(SystemExit) as ended:
            main(line.split())
        return Outcome(ended.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def week(tmp_path):
    """Written to week.xlsx. The best plan makes Housing on time, Hub late, and subcontracts Flange."""
    parts = [
        part("Housing", [(60, 66)], "drill", late=50, subcontract=900),
        part("Flange", [(90, 80)], subcontract=260),
        part("Hub", [(25, 4)], quantity=2, subcontract=200),
    ]
    problem = shop(parts, [tool(cost=12)], periods=2)
    write_problem(problem, tmp_path / "week.xlsx")
    return problem
