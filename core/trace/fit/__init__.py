"""A what-if for one product, with the sizes that the files show."""
