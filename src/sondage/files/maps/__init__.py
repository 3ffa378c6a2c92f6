"""Maps as the planner needs them."""
