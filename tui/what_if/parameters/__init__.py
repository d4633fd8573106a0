"""Where a plant is typed in: the four fields, the line, and the rest."""
