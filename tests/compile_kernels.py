"""Fills the compile cache, on two cores."""

from fmsplan.ui.compiling import compile_both_models

if __name__ == "__main__":
    compile_both_models()
