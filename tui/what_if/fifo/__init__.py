"""The picture of batches draining into orders."""
