"""Random numbers that belong to one state, so that a seed repeats whatever other threads do."""

from fmsplan.solvers.jit import inlined
from fmsplan.solvers.search.state import NOISE_BITS, State


@inlined
def draw(state: State) -> int:
    """32 random bits: the upper half of Knuth's 64-bit linear congruential generator."""
    tally = state.tally[0]
    tally.random = tally.random * 6364136223846793005 + 1442695040888963407
    return (tally.random >> 32) & 0xFFFFFFFF


@inlined
def below(state: State, count: int) -> int:
    return (draw(state) * int(count)) >> 32


@inlined
def chance(state: State) -> float:
    return draw(state) * 2.0**-32


@inlined
def luck(state: State) -> float:
    """Gumbel noise. Of several choices, the lowest in `price - luck` follows Boltzmann's law."""
    return state.stage[0].temperature * state.noise[draw(state) >> (32 - NOISE_BITS)]
