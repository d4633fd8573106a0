"""Opening a file: choosing it, and the form on which its mapping is checked and corrected."""
