"""Fills the compile cache, on two cores."""

from concurrent.futures import ProcessPoolExecutor

from fmsplan import METHODS
from fmsplan.solvers import prepare


def compile_methods(names):
    for name in names:
        prepare(name)


if __name__ == "__main__":
    with ProcessPoolExecutor(2) as pool:
        list(pool.map(compile_methods, [["search"], ["exact"]]))
    compile_methods(METHODS)
