"""Facts, rules and the trace of their firing. Knows no statistics."""
