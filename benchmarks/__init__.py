"""Measurements of fmsplan beside its peers. See docs/benchmarks.md."""
