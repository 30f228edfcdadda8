"""Fills the compile cache, on two cores."""

from concurrent.futures import ProcessPoolExecutor

from fmsplan import METHODS
from fmsplan.generator import generate_switching
from fmsplan.solvers import prepare


def compile_methods(names):
    for name in names:
        prepare("search", generate_switching(1, 1, 1)) if name == "mounted" else prepare(name)


if __name__ == "__main__":
    with ProcessPoolExecutor(2) as pool:
        list(pool.map(compile_methods, [["mounted"], ["exact"], ["search"]]))
    compile_methods(METHODS)
