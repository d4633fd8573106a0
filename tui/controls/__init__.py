"""What keys and clicks do, and which views they bring into sight."""
