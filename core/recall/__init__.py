"""From bad lots to a recall: what they reach, what they may reach, and what is left open."""
