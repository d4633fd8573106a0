"""The demonstration: its pages, and a file for each course."""
