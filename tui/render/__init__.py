"""Pure functions from a result to lines of text, shared by the commands and the app."""
