"""One meaning for each colour, in every chart.

The hues are Okabe and Ito's, which stay apart for colour-blind readers, and show on white and on black.
"""

ON_TIME = "#2A9D7C"
EARLY = "#56B4E9"
LATE = "#D55E00"
SUBCONTRACTED = "#CC79A7"
TOOLS = "#E69F00"
PROCESSING = ON_TIME
NEUTRAL = "#8A94A0"
"""Capacity, stock and whatever else is only there to compare with."""
FREE = "rgba(138, 148, 160, 0.16)"
"""Capacity that is not used."""
INK = "#10161D"
"""Text on any of the colours above."""

TIMINGS = {"On time": ON_TIME, "Early": EARLY, "Late": LATE, "Subcontracted": SUBCONTRACTED}
COSTS = {
    "processing": PROCESSING,
    "earliness": EARLY,
    "tardiness": LATE,
    "subcontracting": SUBCONTRACTED,
    "tools": TOOLS,
}
"""By the field names of `Costs`."""
