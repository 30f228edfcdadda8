"""Random plans for tiny problems, whether they keep the rules or not."""

from hypothesis import strategies as st

from fmsplan import Placement, Plan
from tests.tiny import tiny_problems


@st.composite
def any_plans(draw):
    problem = draw(tiny_problems())
    placements = []
    for part in problem.parts:
        places = [Placement(b.period, s.time, b.machine) for b in problem.buckets for s in part.speeds]
        placements.append(draw(st.sampled_from([None, *places])))
    return Plan(problem, placements)
