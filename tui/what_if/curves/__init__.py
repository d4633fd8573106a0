"""The recall against one value, and the map over two."""
