"""From each table's rows to the problem's parts, tools, capacities and plan."""
