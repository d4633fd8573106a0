"""The terminal app and the commands. Nothing in here is public Python API."""
