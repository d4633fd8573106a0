"""What the app knows and does, without any widget."""
