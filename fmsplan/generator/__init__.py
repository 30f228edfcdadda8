"""Made-up shops for samples, tests and benchmarks. The same arguments always give the same shop."""

from fmsplan.generator.shop import generate

__all__ = ["generate"]
