"""What `fmsplan solve --json` prints. Scripts rely on these names."""

from dataclasses import asdict
from typing import Any

from fmsplan.result import Result


def result_json(result: Result) -> dict[str, Any]:
    plan = result.plan

    def with_machines(**fields: Any) -> dict[str, Any]:
        return fields if plan.problem.machines else {}

    parts = [
        {
            "part": part.name,
            "period": place and place.period,
            "time": place and part.for_order(place.time),
            **with_machines(machine=place and place.machine, start=plan.starts.get(part.name)),
        }
        for part, place in plan
    ]
    tools = [
        {"tool": m.tool.name, "period": m.period, "copies": m.copies, **with_machines(machine=m.machine)}
        for m in plan.mounts
    ]
    return {
        "method": result.method,
        "status": result.status,
        "cost": result.cost,
        "bound": result.bound,
        "seconds": round(result.seconds, 3),
        "costs": asdict(plan.costs),
        **({"change_cost": result.change_cost} if result.change_cost else {}),
        "parts": parts,
        "tools": tools,
    }
