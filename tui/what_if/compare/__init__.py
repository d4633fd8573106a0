"""Plants side by side."""
