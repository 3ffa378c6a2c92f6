"""The tasks (analyse, plan, estimate, verify) and the procedures that rules call."""
