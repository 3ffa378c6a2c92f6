"""Areas, networks, strata, coordinate systems and uniform draws. Knows no rules."""
