"""A short run from the current plan after a slider moves, beside a long run from nothing."""

from statistics import mean

from benchmarks.cases import Case
from benchmarks.tables import markdown
from fmsplan import solve

_STEP = 0.05


def replanning(case: Case, seeds: int, warm: float, cold: float) -> str:
    problem = case.problem
    current = solve(problem, time_limit=cold).plan
    rows = []
    for letter, field in (("L", "time_capacity"), ("S", "slot_capacity")):
        for change in (-_STEP, _STEP):
            moved = problem.replace(**{field: round(getattr(problem, field) * (1 + change))})
            long = solve(moved, time_limit=cold).cost
            short = [solve(moved, time_limit=warm, start=current, seed=seed).cost for seed in range(seeds)]
            gaps = [f"{100 * (cost / long - 1):.2f}" for cost in (mean(short), max(short))]
            rows.append([f"{letter} {change:+.0%}", f"{long:,.0f}", f"{mean(short):,.0f}", *gaps])
    return markdown(
        [case.name, f"Cold, {cold:g} s", f"Warm, {warm:g} s", "Mean gap, %", "Worst gap, %"], rows
    )
