"""A trace and a recall: as sentences, lists, a tree, rows and a report."""
