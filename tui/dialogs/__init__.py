"""Dialogs: each draws lines and takes keys, and the dialog panel shows the topmost."""
