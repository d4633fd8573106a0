"""Pages to print or to send on."""
