"""The drawer that says why a part is where it is, which the Plan and Costs pages open."""
