"""One scenario and its closed forms."""
