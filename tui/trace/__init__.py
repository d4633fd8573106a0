"""The Trace view: opening files, the lists, the verdict of a recall, and its report."""
