"""From choosing a file to having it read: the form in which a mapping is seen and corrected."""
