"""A shop small enough that its best plans can be worked out by eye, and are proven at once."""

from tests.builders import part, shop, tool

# A period holds one of Axle and Bracket, so Axle is late: 30 to make all three, 20 for lateness, and
# 5 for each of two drills. With 120 minutes both are on time and share a drill: 35.
WEEK = shop(
    [
        part("Axle", [(60, 10)], "drill", late=20, subcontract=200),
        part("Bracket", [(60, 10)], "drill", late=50, subcontract=300),
        part("Cover", [(30, 10)], due=2, early=5, subcontract=100),
    ],
    [tool("drill", life=200, cost=5)],
    periods=3,
    time=100,
    slots=2,
)
