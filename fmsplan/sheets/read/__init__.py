"""From grids to a problem, in steps that run one way: `locate`, `values`, `build`."""
