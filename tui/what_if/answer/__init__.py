"""The recall of one plant, as a headline and as a report."""
