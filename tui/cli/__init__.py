"""Argument parsing and printing. Textual is imported only to open the app."""
