"""Problems and results as JSON values. The keys are a stored format: never rename or reuse one."""

from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from typing import Any

from fmsplan.plan import Plan
from fmsplan.problem import CalendarEntry, Machine, Part, Pin, Placement, Problem, Speed, Tool
from fmsplan.problem.record import CellValue, Extra
from fmsplan.result import Result

Json = dict[str, Any]

# The fields that are stored as they are, listed so that a change to a class cannot change the format.
_PROBLEM = ("periods", "time_capacity", "slot_capacity", "time_unit", "period_length", "frozen_periods")
_PART = (
    "name",
    "due_period",
    "earliness_cost",
    "tardiness_cost",
    "subcontract_cost",
    "quantity",
    "must_make",
)
_PIN = ("period", "time", "machine", "subcontract")
_TOOL = ("name", "slots", "life", "copies", "cost")
_MACHINE = ("name", "time_capacity", "slot_capacity")
_CALENDAR = ("period", "time_capacity", "slot_capacity", "machine")
_RESULT = ("method", "bound", "seconds", "change_cost")

_CELL_KINDS: dict[str, Callable[[Any], CellValue]] = {
    "datetime": datetime.fromisoformat,
    "date": date.fromisoformat,
    "time": time.fromisoformat,
    "duration": lambda fields: timedelta(*fields),
}


def encode_problem(problem: Problem) -> Json:
    return _fields(problem, _PROBLEM) | {
        "parts": [_encode_part(part) for part in problem.parts],
        "tools": [
            _fields(tool, _TOOL) | {"period_costs": tool.period_costs, "extra": _encode_extra(tool.extra)}
            for tool in problem.tools
        ],
        "machines": [_fields(m, _MACHINE) | {"extra": _encode_extra(m.extra)} for m in problem.machines],
        "calendar": [_fields(entry, _CALENDAR) for entry in problem.calendar],
        "start_date": _encode_date(problem.start_date),
        "frozen": [(name, _encode_place(place)) for name, place in problem.frozen],
        "assumptions": problem.assumptions,
    }


def decode_problem(data: Json) -> Problem:
    return Problem(
        **_keys(data, _PROBLEM),
        parts=tuple(map(_decode_part, data["parts"])),
        tools=tuple(
            Tool(
                **_keys(tool, _TOOL),
                period_costs=tuple(map(tuple, tool["period_costs"])),
                extra=_decode_extra(tool["extra"]),
            )
            for tool in data["tools"]
        ),
        machines=tuple(
            Machine(**_keys(m, _MACHINE), extra=_decode_extra(m["extra"])) for m in data["machines"]
        ),
        calendar=tuple(CalendarEntry(**_keys(entry, _CALENDAR)) for entry in data["calendar"]),
        start_date=_decode_date(data["start_date"]),
        frozen=tuple((name, Placement(*place)) for name, place in data["frozen"]),
        assumptions=data["assumptions"],
    )


def encode_result(result: Result) -> Json:
    return _fields(result, _RESULT) | {
        "problem": encode_problem(result.plan.problem),
        "placements": [place and _encode_place(place) for place in result.plan.placements],
    }


def decode_result(data: Json) -> Result:
    placements = tuple(place and Placement(*place) for place in data["placements"])
    return Result(Plan(decode_problem(data["problem"]), placements), **_keys(data, _RESULT))


def _fields(record: object, names: tuple[str, ...]) -> Json:
    return {name: getattr(record, name) for name in names}


def _keys(data: Json, names: tuple[str, ...]) -> Json:
    return {name: data[name] for name in names}


def _encode_part(part: Part) -> Json:
    return _fields(part, _PART) | {
        "speeds": [(speed.time, speed.cost) for speed in part.speeds],
        "tools": part.tools,
        "machines": part.machines,
        "pin": _fields(part.pin, _PIN) if part.pin else {},
        "due_date": _encode_date(part.due_date),
        "extra": _encode_extra(part.extra),
    }


def _decode_part(data: Json) -> Part:
    return Part(
        **_keys(data, _PART),
        speeds=tuple(Speed(*speed) for speed in data["speeds"]),
        tools=data["tools"],
        machines=data["machines"],
        pin=Pin(**data["pin"]),
        due_date=_decode_date(data["due_date"]),
        extra=_decode_extra(data["extra"]),
    )


def _encode_place(place: Placement) -> tuple[int, float, str | None]:
    return place.period, place.time, place.machine


def _encode_date(day: date | None) -> object:
    return None if day is None else _encode_cell(day)


def _decode_date(data: Any) -> Any:
    return None if data is None else _decode_cell(data)


def _encode_extra(extra: Extra) -> list[tuple[str, object]]:
    return [(header, _encode_cell(value)) for header, value in extra]


def _decode_extra(data: list[Any]) -> Extra:
    return tuple((header, _decode_cell(value)) for header, value in data)


def _encode_cell(value: CellValue) -> object:
    match value:
        case datetime():
            return {"datetime": value.isoformat()}
        case date():
            return {"date": value.isoformat()}
        case time():
            return {"time": value.isoformat()}
        case timedelta():
            return {"duration": (value.days, value.seconds, value.microseconds)}
    return value


def _decode_cell(data: Any) -> CellValue:
    if not isinstance(data, dict):
        return data
    ((kind, value),) = data.items()
    return _CELL_KINDS[kind](value)
