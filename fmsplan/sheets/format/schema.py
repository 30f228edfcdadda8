"""Every table, column and setting of the format. Reading, writing, the template and the manual follow it."""

from dataclasses import KW_ONLY, dataclass
from typing import Literal

from fmsplan.problem.record import LARGEST_NUMBER

FORMAT_VERSION = 1
SUBCONTRACT = "subcontract"
"""What stands in place of a period for a part that is not made in the shop."""
CARRIED = " (carried along)"
"""Ends the header of a planner's own column that would otherwise be taken for one of ours."""

REPORT_SHEETS = (
    "Summary", "By period", "Tool lists", "Subcontract", "Costs", "Dispatch", "Tool room", "Shopping list",
    "Does not fit", "No place yet",
)  # fmt: skip
"""An export's sheets whose names start like this are never read back."""

READ_ME = "Read me"

Kind = Literal["id", "ids", "whole", "money", "time", "period", "date", "yes/no", "text"]


@dataclass(frozen=True, eq=False)
class Column:
    """A column of a table, or a setting."""

    header: str
    kind: Kind
    meaning: str
    _: KW_ONLY
    aliases: str = ""
    """Its usual other names, the likeliest first, between commas."""
    required: bool = False
    least: int = 0
    positive: bool = False


@dataclass(frozen=True, eq=False)
class Table:
    """A sheet, or a CSV file."""

    name: str
    meaning: str
    columns: tuple[Column, ...]
    _: KW_ONLY
    aliases: str = ""


# fmt: off
PART = Column(
    "Part", "id", "The part's or order's id, different in every row.", required=True,
    aliases="Part id, Part no, Job, Job id, Job no, Order, Order id, Order no, Work order, Work order no, "
    "Item, Item id, Item no, Article, Article no, Part code, Item code, Product, Product id, Component, "
    "PN, SKU, Id, Part name, Name",
)
DUE_PERIOD = Column(
    "Due period", "period", "The period it is due in. It may lie before period 1 or after the last one.",
    aliases="Due, Period due, Due week, Due day, Due shift, Delivery period, Delivery week, Deadline, "
    "Due CW, Due KW, Due calendar week, Calendar week, CW, KW",
    required=True, least=-LARGEST_NUMBER,
)
DUE_DATE = Column(
    "Due date", "date", "In place of Due period. Needs the setting Start date.",
    aliases="Date due, Due on, Due by, Delivery date, Required date, Need date, Promise date, Ship date",
    least=-LARGEST_NUMBER,
)
EARLINESS = Column(
    "Earliness cost", "money", "The cost of each period that it is made early.", required=True,
    aliases="Earliness, Early cost, Earliness penalty, Early penalty, Holding cost, Storage cost, "
    "Inventory cost, Carrying cost",
)
TARDINESS = Column(
    "Tardiness cost", "money", "The cost of each period that it is made late.", required=True,
    aliases="Tardiness, Late cost, Lateness cost, Tardiness penalty, Late penalty, Lateness penalty, "
    "Tardy cost, Delay cost, Lateness, Late fee",
)
SUBCONTRACT_COST = Column(
    "Subcontract cost", "money", "The cost of having it made outside. Blank only with Must make.",
    aliases="Subcontracting cost, Subcontractor cost, Subcontract price, Outsourcing cost, Outsource cost, "
    "Outsource price, Subcon cost, Sub cost, Buy cost, Buy price, Subcontracting, Subcontract, Outsourcing",
    required=True,
)
NEEDS = Column(
    "Tools", "ids", "The tools or tool sets it needs, between commas. Blank means none.", required=True,
    aliases="Tools needed, Tools required, Required tools, Needed tools, Tools used, Tool list, Tool ids, "
    "Tool nos, Tooling, Tool set, Tool, Tool id, Tool no, Tool requirements",
)
TIME = Column(
    "Time", "time", "The processing time at this speed.", required=True, positive=True,
    aliases="Processing time, Cycle time, Machining time, Process time, Proc time, Run time, Machine time, "
    "Operation time, Duration",
)
COST = Column(
    "Cost", "money", "The processing cost at this speed.", required=True,
    aliases="Processing cost, Machining cost, Process cost, Proc cost, Production cost, Run cost, Cycle cost",
)
QUANTITY = Column(
    "Quantity", "whole", "Pieces in the order, which stays whole. Times and costs are then per piece.",
    aliases="Qty, Order quantity, Order qty, Qty ordered, Quantity ordered, Pieces, Pcs, No of pieces, "
    "Batch size, Lot size, Batch qty", least=1,
)
MUST_MAKE = Column(
    "Must make", "yes/no", "yes: it is never subcontracted.", aliases="Must be made, In-house only, Make only"
)
ALLOWED_MACHINES = Column(
    "Machines", "ids", "The machines that can make it, between commas. Blank means any.",
    aliases="Allowed machines, Eligible machines, Possible machines",
)
PIN_PERIOD = Column(
    "Pin period", "period", f"Fixes its period. May be {SUBCONTRACT}.", least=1,
    aliases="Pinned period, Fixed period",
)
PIN_TIME = Column(
    "Pin time", "time", "Fixes its speed: one of its listed times.", positive=True,
    aliases="Pinned time, Fixed time",
)
PIN_MACHINE = Column("Pin machine", "id", "Fixes its machine.", aliases="Pinned machine, Fixed machine")

TOOL = Column(
    "Tool", "id", "The tool's id, different in every row.", required=True,
    aliases="Tool id, Tool no, Tool code, Tool type, Cutter, Tools, Item, Item no, Id, Tool name, Name",
)
SLOTS = Column(
    "Slots", "whole", "The magazine slots that one copy takes.", required=True,
    aliases="Pockets, Slot, Tool slots, Magazine slots, Magazine pockets, Slots needed, Slots required, "
    "Slots used, Slots taken, No of slots, No of pockets, Pots",
)
LIFE = Column(
    "Life", "time", "The processing time that one copy lasts.", required=True, positive=True,
    aliases="Tool life, Lifetime, Service life, Cutting life, Life span",
)
COPIES = Column(
    "Copies", "whole", "The copies in stock, for all periods together.", required=True,
    aliases="Stock, In stock, Copies in stock, Copies available, Available copies, No of copies, "
    "Tool copies, Stock qty, Qty in stock, Qty on hand, Qty available, On hand, Available, Inventory, "
    "Quantity, Qty",
)
TOOL_COST = Column(
    "Cost", "money", "The cost of one copy.", required=True,
    aliases="Tool cost, Unit cost, Copy cost, Cost each, Price, Unit price, Tool price",
)

MACHINE = Column(
    "Machine", "id", "The machine's name.", required=True,
    aliases="Machine id, Machine no, Machine name, Work centre, Work center, Resource, Id, Name",
)
TIME_CAPACITY = Column(
    "Time capacity", "time", "The processing time available in a period.", required=True,
    aliases="Time capacity L, Available time, Time available, Machine time, Processing time capacity, "
    "Capacity time, Time, L",
)
SLOT_CAPACITY = Column(
    "Slot capacity", "whole", "The slots in the tool magazine.", required=True,
    aliases="Slot capacity S, Slots capacity, Magazine capacity, Magazine size, Magazine slots, "
    "Magazine pockets, Tool slots, Pocket capacity, Slots, Pockets, S",
)
UNSCALED_TIME = Column("Time before scaling", "time", "Written by fmsplan when a slider scaled the machine.")
UNSCALED_SLOTS = Column("Slots before scaling", "whole", "Likewise.")

PERIOD = Column(
    "Period", "period", "The period.", aliases="Period no, Week, Day, Shift, Date", required=True, least=1,
)
PERIOD_TIME = Column("Time capacity", "time", "Blank keeps the usual value.", aliases=TIME_CAPACITY.aliases)
PERIOD_SLOTS = Column("Slot capacity", "whole", "Blank keeps the usual value.", aliases=SLOT_CAPACITY.aliases)
PERIOD_MACHINE = Column(
    "Machine", "id", "Where there are machines. Blank means each of them.",
    aliases="Machine id, Machine no, Machine name, Work centre, Work center, Resource",
)

OF_PART = Column("Part", "id", "A part's id.", aliases=PART.aliases, required=True)
OF_TOOL = Column("Tool", "id", "A tool's id.", aliases=TOOL.aliases, required=True)
NEED = Column(
    "Tool", "ids", "A tool or tool set that it needs.", aliases=NEEDS.aliases + ", Tools", required=True,
)
SET = Column(
    "Tool set", "id", "The set's name. Its tools follow across the row.", required=True,
    aliases="Set, Set name, Set id, Set no, Tool set name, Tool set id, Tool list, Kit, Name",
)
SET_TOOLS = Column("Tools", "ids", "One tool a cell, or several between commas.", aliases="Tool, Tool id")

PLAN_PERIOD = Column(
    "Period", "period", f"The period it is made in, or {SUBCONTRACT}.", required=True, least=1,
)
PLAN_TIME = Column(
    "Time", "time", "The whole order's time at one of its speeds.", required=True, positive=True,
)
PLAN_MACHINE = Column("Machine", "id", "Where there are machines.")
FROZEN_PART = Column("Part", "id", "A part's id. Blank for a period that is frozen empty.")
FROZEN_TIME = Column("Time", "time", "One of its listed times.", positive=True)

PERIODS = Column(
    "Periods", "whole", "How many periods to plan.", required=True, least=1,
    aliases="No of periods, Periods H, Planning periods, Horizon, Planning horizon, Period count, H",
)
TIME_UNIT = Column(
    "Time unit", "text", "minutes (if absent), hours or seconds.",
    aliases="Time units, Unit of time, Unit, Units"
)
START_DATE = Column(
    "Start date", "date", "The first day of period 1. Periods are then shown as dates.",
    aliases="Start, First day, Plan start, Planning start, Starting date",
)
PERIOD_LENGTH = Column(
    "Period length", "whole", "Calendar days in a period; 1 if absent.", least=1,
    aliases="Days per period, Days in a period, Period days, Period length days, Length of period",
)
FROZEN_PERIODS = Column(
    "Frozen periods", "whole", "No part enters or leaves this many first periods.",
    aliases="Freeze periods, Freeze, Frozen",
)
DECIMAL_MARK = Column(
    "Decimal mark", "text", "point or comma, for numbers typed as text that could be read both ways.",
    aliases="Decimal separator, Decimal",
)
DATE_ORDER = Column("Date order", "text", "DMY or MDY, for dates typed as text that could be read both ways.")
VERSION = Column("Format version", "whole", "Written by fmsplan.", least=1)
SETTING_ROWS = (
    PERIODS, TIME_CAPACITY, SLOT_CAPACITY, TIME_UNIT, START_DATE, PERIOD_LENGTH, FROZEN_PERIODS,
    DECIMAL_MARK, DATE_ORDER, VERSION,
)
SETTING = Column(
    "Setting", "text", "The setting's name.", aliases="Settings, Parameter, Name, Key", required=True,
)
VALUE = Column("Value", "text", "Its value.", aliases="Values", required=True)
ASSUMPTION = Column("Assumption", "text", "One assumption a row.", required=True)

PARTS = Table(
    "Parts", "One row an order. Add as many Time n / Cost n pairs as a part has speeds.",
    (PART, DUE_PERIOD, DUE_DATE, EARLINESS, TARDINESS, SUBCONTRACT_COST, NEEDS, TIME, COST, QUANTITY,
     MUST_MAKE, ALLOWED_MACHINES, PIN_PERIOD, PIN_TIME, PIN_MACHINE),
    aliases="Part, Part list, Parts list, Part data, Jobs, Job list, Orders, Order list, Order book, "
    "Work orders, Items",
)
TOOLS = Table(
    "Tools", "One row a type of tool.", (TOOL, SLOTS, LIFE, COPIES, TOOL_COST),
    aliases="Tool, Tool list, Tools list, Tool data, Tooling, Tool stock, Tool inventory, Tool crib, Cutters",
)
SETTINGS = Table(
    "Settings", "One row a setting.", (SETTING, VALUE),
    aliases="Setting, Parameters, Params, Options, Config, Configuration, Setup",
)
SPEEDS = Table(
    "Speeds", "One row a speed, in place of the Time n / Cost n pairs.", (OF_PART, TIME, COST),
    aliases="Speed, Part speeds, Processing times, Cycle times, Times",
)
PART_TOOLS = Table(
    "Part tools", "One row a need, in place of the Tools column.", (OF_PART, NEED),
    aliases="Part tool, Parts tools, Tools per part, Tools by part, Tool needs, Tool requirements",
)
TOOL_SETS = Table(
    "Tool sets", "Named lists of tools, which a part's Tools cell may name. The header row is optional.",
    (SET, SET_TOOLS), aliases="Tool set, Sets, Tool kits, Kits",
)
TOOL_COSTS = Table(
    "Tool costs", "Overrides a tool's cost in one period.", (OF_TOOL, PERIOD, TOOL_COST),
    aliases="Tool cost, Tool prices, Tool costs by period",
)
MACHINES = Table(
    "Machines", "Plans machine by machine. Their capacities replace those in Settings.",
    (MACHINE, TIME_CAPACITY, SLOT_CAPACITY, UNSCALED_TIME, UNSCALED_SLOTS),
    aliases="Machine, Machine list, Work centres, Work centers",
)
CALENDAR = Table(
    "Calendar", "Overrides the capacity in one period: a holiday, an overtime week.",
    (PERIOD, PERIOD_TIME, PERIOD_SLOTS, PERIOD_MACHINE), aliases="Capacity calendar, Capacity by period",
)
FROZEN = Table(
    "Frozen", "What the frozen periods hold. A frozen period with no row here keeps what Plan puts in it.",
    (FROZEN_PART, PERIOD, FROZEN_TIME, PLAN_MACHINE),
)
ASSUMPTIONS = Table("Assumptions", "What was assumed when the data was imported.", (ASSUMPTION,))
PLAN = Table(
    "Plan", "An export's plan of record, which you may edit.",
    (OF_PART, PLAN_PERIOD, PLAN_TIME, PLAN_MACHINE),
)

TABLES = (
    PARTS, TOOLS, SETTINGS, SPEEDS, PART_TOOLS, TOOL_SETS, TOOL_COSTS, MACHINES, CALENDAR, FROZEN,
    ASSUMPTIONS, PLAN,
)
# fmt: on


def planners_columns(table: Table) -> list[Column]:
    """The columns that a planner fills in."""
    return [c for c in table.columns if c not in (UNSCALED_TIME, UNSCALED_SLOTS)]


def column_name(table: Table, column: Column) -> str:
    """Its header as the template and the manual give it."""
    is_numbered = table is PARTS and column in (TIME, COST)
    return f"{column.header} n" if is_numbered else column.header
