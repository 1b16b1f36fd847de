"""How good a schedule is: expected cost, bounds, optima and comparisons."""
