"""What is in the magazines: slots by period, one magazine slot by slot, and copies against stock."""

from collections.abc import Iterator

import plotly.graph_objects as go

from fmsplan.charts import palette
from fmsplan.charts.drawing import (
    Lane,
    Segment,
    capacity_track,
    figure,
    fitting,
    fitting_words,
    lanes,
    lanes_figure,
    rows_axis,
    segments,
)
from fmsplan.charts.labels import chart_text
from fmsplan.plan import Mount, Plan, Usage
from fmsplan.problem import Tool
from fmsplan.wording import counted

MOST_SLOTS_DRAWN = 600
_MOST_TOOLS_IN_A_LANE = 60
_TOP_TOOLS = 20
_MOST_FREE_SLOTS_DRAWN = 100


def occupancy(plan: Plan, periods: range | None = None) -> go.Figure:
    """The slots that each tool takes in each period, against the slot capacity."""
    rows = lanes(plan, periods)
    longest = max(max(lane.usage.slots, lane.usage.bucket.slot_capacity) for lane in rows) or 1
    notes = [f"{lane.usage.slots:,} of {lane.usage.bucket.slot_capacity:,}" for lane in rows]
    tracks, tools, others = [], [], []
    for lane, note in zip(rows, notes, strict=True):
        tracks.append(Segment(lane.row, 0, lane.usage.bucket.slot_capacity, f"{note} slots used"))
        own, rest = _lane_segments(lane, longest)
        tools += own
        others += rest
    traces = [
        capacity_track(tracks, "Slot capacity"),
        segments(tools, "A tool", palette.TOOLS),
        segments(others, "Other tools", palette.PALE_TOOLS, showlegend=bool(others)),
    ]
    return lanes_figure(rows, traces, notes=notes, longest=longest, axis="Slots")


def magazines(plan: Plan, period: int) -> list[go.Figure]:
    """Each machine's magazine in one period."""
    return [slot_by_slot(usage) for usage in plan.usage if usage.bucket.period == period]


def slot_by_slot(usage: Usage) -> go.Figure:
    """One magazine as a grid of slots. Each copy is filled as far as its life is used."""
    slots = min(
        MOST_SLOTS_DRAWN,
        max(usage.slots, min(usage.bucket.slot_capacity, usage.slots + _MOST_FREE_SLOTS_DRAWN)),
    )
    across = 8 if slots <= 48 else 10
    copies, worn = [], []
    for mount, slot, length in _pieces(usage, across):
        row, start = divmod(slot, across)
        hover = f"Slot {slot + 1}<br>{_hover(mount)}"
        label = fitting(mount.tool.name, length / across)
        copies.append(Segment(row, start + 0.02, length - 0.04, hover, label))
        worn.append(Segment(row + 0.3, start + 0.02, (length - 0.04) * mount.life_used, hover))
    free = [
        Segment(slot // across, slot % across + 0.02, 0.96, f"Slot {slot + 1}: free")
        for slot in range(usage.slots, slots)
    ]
    firsts = range(0, slots, across)
    traces = [
        segments(copies, "A mounted copy", palette.PALE_TOOLS, width=0.86),
        segments(worn, "Life used", palette.TOOLS, width=0.24, marker_line_width=0),
        segments(free, "Free slot", palette.FREE, width=0.86, marker_line_width=0),
    ]
    return figure(
        traces,
        height=40 + 36 * len(firsts),
        margin={"l": 64},
        uniformtext={"mode": False},
        xaxis={"visible": False, "range": [0, across], "fixedrange": True},
        yaxis=rows_axis([f"{first + 1}–{min(first + across, slots)}" for first in firsts]),
    )


def scarcest_first(plan: Plan) -> list[Tool]:
    """The tools by the share of their stock that is used, then by their copies."""

    def scarcity(tool: Tool) -> tuple[float, int]:
        used = plan.copies_used[tool.name]
        return used / max(tool.copies, 0.5), used

    return sorted(plan.problem.tools, key=scarcity, reverse=True)


def stock(plan: Plan, most: int = 14) -> go.Figure:
    """Copies used over all periods against stock, for the scarcest tools."""
    tools = scarcest_first(plan)[:most]
    stocks, used = [], []
    for row, tool in enumerate(tools):
        copies = plan.copies_used[tool.name]
        hover = f"<b>{chart_text(tool.name, 60)}</b><br>{copies:,} of {tool.copies:,} copies used"
        stocks.append(Segment(row, 0, tool.copies, hover))
        used.append(Segment(row, 0, copies, hover, f"{copies:,} of {tool.copies:,}"))
    return figure(
        [capacity_track(stocks, "Stock"), segments(used, "Copies used", palette.TOOLS)],
        height=85 + 29 * len(tools),
        xaxis={"title": "Copies, all periods together"},
        yaxis=rows_axis([chart_text(tool.name, 28) for tool in tools]),
    )


def _lane_segments(lane: Lane, longest: int) -> tuple[list[Segment], list[Segment]]:
    """The lane's largest tools one by one, and any others as one."""
    mounts = sorted((mount for mount in lane.usage.mounts if mount.slots), key=lambda mount: -mount.slots)
    shown = mounts if len(mounts) <= _MOST_TOOLS_IN_A_LANE else mounts[:_TOP_TOOLS]
    own, start = [], 0
    for mount in shown:
        label = fitting_words(mount.tool.name, mount.slots / longest)
        own.append(Segment(lane.row, start, mount.slots, _hover(mount), label))
        start += mount.slots
    if not (left := lane.usage.slots - start):
        return own, []
    name = counted(len(mounts) - len(shown), "other tool")
    hover = f"{name} in {counted(left, 'slot')}<br>The table below lists them all"
    return own, [Segment(lane.row, start, left, hover, fitting_words(name, left / longest))]


def _pieces(usage: Usage, across: int) -> Iterator[tuple[Mount, int, int]]:
    """Each copy with its first slot, from 0, and its length. One that crosses a row's end comes in pieces."""
    slot = 0
    for mount in usage.mounts:
        end = min(slot + mount.slots, MOST_SLOTS_DRAWN)
        first = slot
        while slot < end:
            length = min(mount.tool.slots - (slot - first) % mount.tool.slots, across - slot % across)
            yield mount, slot, length
            slot += length


def _hover(mount: Mount) -> str:
    return (
        f"<b>{chart_text(mount.tool.name, 60)}</b><br>"
        f"{counted(mount.copies, 'copy', 'copies')} in {counted(mount.slots, 'slot')}<br>"
        f"{mount.life_used:.0%} of life used"
    )
