"""What the app knows while it runs, without any widget."""
