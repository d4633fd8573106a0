"""The Monte Carlo, and how large a recall can get."""
