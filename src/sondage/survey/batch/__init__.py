"""A plan for each of many parcels, made side by side and resumed after an interruption."""
