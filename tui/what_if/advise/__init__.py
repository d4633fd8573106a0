"""What to change, and what each change saves."""
