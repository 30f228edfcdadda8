"""What is to be planned. Every class is frozen and refuses bad values when built."""

from fmsplan.problem.capacity import Bucket, CalendarEntry, Machine
from fmsplan.problem.part import Part, Pin, Placement, Speed
from fmsplan.problem.problem import Problem
from fmsplan.problem.tool import Tool

__all__ = ["Bucket", "CalendarEntry", "Machine", "Part", "Pin", "Placement", "Problem", "Speed", "Tool"]
