"""Random cases of the job sequencing and tool switching problem: one machine, and one job a period."""

from random import Random

from fmsplan.problem import Machine, Part, Problem, Shop, Speed, Tool


def generate_switching(jobs: int, tools: int, slots: int, *, seed: int = 0) -> Problem:
    """A generated case whose cost is its number of tool changes, the first filling included.

    Each job needs from half a magazine to a whole one of tools, which take one slot and do not wear.
    """
    if jobs < 1 or not 1 <= slots <= tools:
        raise ValueError("A case needs at least one job, and from one slot to as many as it has tools.")
    random, names = Random(seed), [f"T{number}" for number in range(1, tools + 1)]
    parts = [
        Part(
            f"J{number}",
            due_period=1,
            earliness_cost=0,
            tardiness_cost=0,
            subcontract_cost=None,
            must_make=True,
            speeds=(Speed(60, 0),),
            tools=tuple(random.sample(names, random.randint(max(1, slots // 2), slots))),
        )
        for number in range(1, jobs + 1)
    ]
    return Problem(
        tuple(parts),
        tuple(Tool(name, copies=1) for name in names),
        periods=jobs,
        time_capacity=60,
        slot_capacity=slots,
        machines=(Machine("M1", 60, slots),),
        shop=Shop(tools_stay_mounted=True, tool_change_cost=1),
    )
