"""Both models written for CP-SAT as well as we can.

Beyond the paper's program, places that cannot pay are left out, each lot alone forces the copies that it
needs, and the search starts from a greedy plan. Where tools stay mounted the model counts copies and does not
name them, which keeps it small enough to search; fmsplan then hands the copies out, off the clock.
"""

from collections import defaultdict
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from fmsplan.problem.wear import copies_for
from fmsplan.solvers.alone import least_copies, narrowed
from fmsplan.solvers.instance import SUBCONTRACT, Assignment, Instance, all_subcontracted, mounts
from fmsplan.solvers.wear import owners

Terms = list[tuple[Any, Any]]


def _total(terms: Terms) -> Any:
    return cp_model.LinearExpr.weighted_sum([term for term, _ in terms], [weight for _, weight in terms])


class Model:
    """`model` is ready to solve, with a value hinted for every variable."""

    def __init__(self, instance: Instance, start: Assignment) -> None:
        self.model, self._instance = cp_model.CpModel(), narrowed(instance)
        self._cost: Terms = []
        self._choices: list[tuple[int, int, int, Any]] = []
        self._time: dict[int, Terms] = defaultdict(list)
        self._wear: dict[tuple[int, int], Terms] = defaultdict(list)
        self._users: dict[tuple[int, int], list[tuple[Any, int]]] = defaultdict(list)
        self._place_lots(start)
        for bucket, terms in self._time.items():
            self.model.add(_total(terms) <= int(instance.time_capacity[bucket]))
        copies = self._mount_copies(start)
        (self._count_changes if instance.stay_mounted else self._use_up)(copies)
        self.model.minimize(_total(self._cost))

    def assignment(self, solver: Any) -> Assignment:
        bucket, speed = all_subcontracted(self._instance)[:2]
        for lot, at, choice, variable in self._choices:
            if solver.value(variable):
                bucket[lot], speed[lot] = at, choice
        return Assignment(bucket, speed)

    def _variable(self, most: int, hint: int, cost: float = 0) -> Any:
        variable = self.model.new_bool_var("") if most == 1 else self.model.new_int_var(0, most, "")
        self.model.add_hint(variable, int(hint))
        if cost:
            self._cost.append((variable, float(cost)))
        return variable

    def _place_lots(self, start: Assignment) -> None:
        instance, model, least = self._instance, self.model, least_copies(self._instance)
        setup_lot = owners(instance.setup_start)
        set_up = set(zip(instance.lot_setup.tolist(), start.bucket[setup_lot].tolist(), strict=True))
        setups: dict[tuple[int, int], Any] = {}
        for lot, place_cost in enumerate(instance.place_cost):
            needs, places = slice(*instance.need_start[lot : lot + 2]), []
            tools = instance.need_tool[needs]
            for at in np.flatnonzero(np.isfinite(place_cost)).tolist():
                made, speeds = self._variable(1, start.bucket[lot] == at, place_cost[at]), []
                for speed in range(*instance.speed_start[lot : lot + 2]):
                    wear = instance.wear[slice(*instance.wear_start[speed : speed + 2])]
                    worn = instance.tool_cost[at, tools] @ (wear / instance.tool_life[tools])
                    cost = instance.speed_cost[speed] + worn * instance.stay_mounted
                    chosen = self._variable(1, (start.bucket[lot], start.speed[lot]) == (at, speed), cost)
                    self._choices.append((lot, at, speed, chosen))
                    self._time[at].append((chosen, int(instance.speed_time[speed])))
                    for tool, ticks in zip(tools.tolist(), wear.tolist(), strict=True):
                        self._wear[tool, at].append((chosen, ticks))
                    speeds.append(chosen)
                model.add_exactly_one([~made, *speeds])
                for tool, copies in zip(tools.tolist(), least[needs].tolist(), strict=True):
                    self._users[tool, at].append((made, copies))
                for setup in instance.lot_setup[slice(*instance.setup_start[lot : lot + 2])].tolist():
                    if (setup, at) not in setups:
                        setups[setup, at] = self._variable(
                            1, (setup, at) in set_up, instance.setup_cost[setup]
                        )
                        self._time[at].append((setups[setup, at], int(instance.setup_time[setup])))
                    model.add_implication(made, setups[setup, at])
                places.append(made)
            if np.isfinite(outside := instance.subcontract_cost[lot]):
                places.append(self._variable(1, start.bucket[lot] == SUBCONTRACT, outside))
            model.add_exactly_one(places)

    def _mount_copies(self, start: Assignment) -> dict[tuple[int, int], tuple[Any, int]]:
        """By tool and bucket: its copies there, and their hint. One that stays mounted may be idle."""
        instance, copies, slots = self._instance, {}, defaultdict(list)
        hints = {(tool, at): count for at, tool, count in np.column_stack(mounts(instance, start)).tolist()}
        most: dict[int, int] = defaultdict(int)
        for (tool, _), terms in self._wear.items():
            most[tool] = max(
                most[tool], copies_for(sum(int(ticks) for _, ticks in terms), int(instance.tool_life[tool]))
            )
        everywhere = [(tool, at) for tool in most for at in range(len(instance.time_capacity))]
        for tool, at in everywhere if instance.stay_mounted else self._wear:
            hint, life = hints.get((tool, at), 0), int(instance.tool_life[tool])
            count = self._variable(min(most[tool], int(instance.tool_stock[tool])), hint)
            copies[tool, at] = count, hint
            slots[at].append((count, int(instance.tool_slots[tool])))
            for made, least in self._users.get((tool, at), ()):
                self.model.add(count >= least * made)
            if sum(ticks for _, ticks in self._wear.get((tool, at), ())) > life:
                self.model.add(_total(self._wear[tool, at]) <= life * count)
        for at, terms in slots.items():
            self.model.add(_total(terms) <= int(instance.slot_capacity[at]))
        return copies

    def _use_up(self, copies: dict[tuple[int, int], tuple[Any, int]]) -> None:
        used = defaultdict(list)
        for (tool, at), (count, _) in copies.items():
            self._cost.append((count, float(self._instance.tool_cost[at, tool])))
            used[tool].append(count)
        for tool, counts in used.items():
            self.model.add(sum(counts) <= int(self._instance.tool_stock[tool]))

    def _count_changes(self, copies: dict[tuple[int, int], tuple[Any, int]]) -> None:
        """A rise in a tool's copies is a change, and a machine cannot wear more than was put into it."""
        instance, model, buckets = self._instance, self.model, len(self._instance.time_capacity)
        machines = int(np.sum(instance.bucket_period == 1))
        for tool in {tool for tool, _ in copies}:
            used, life = slice(*instance.used_start[tool : tool + 2]), int(instance.tool_life[tool])
            lives, homes, stock = (
                instance.used_life[used],
                instance.used_machine[used],
                int(instance.tool_stock[tool]),
            )
            wear = [self._wear.get((tool, at), []) for at in range(buckets)]
            most = sum(int(ticks) for terms in wear for _, ticks in terms)
            if most > (total := (stock - len(lives)) * life + sum(lives.tolist())):
                model.add(_total([term for terms in wear for term in terms]) <= total)
            for first in range(0, buckets, machines):
                model.add(sum(copies[tool, at][0] for at in range(first, first + machines)) <= stock)
            for machine in range(machines):
                before, changes = int(np.sum(homes == machine)), []
                for at in range(machine, buckets, machines):
                    count, hint = copies[tool, at]
                    changes.append(self._variable(min(stock, 1000), hint, instance.tool_change_cost))
                    model.add(changes[-1] >= count - before)
                    before = count
                there = [term for terms in wear[machine::machines] for term in terms]
                if most > (left := sum(lives[homes == machine].tolist())) and life < 2**50:
                    model.add(_total(there) <= left + life * sum(changes))
