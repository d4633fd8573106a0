"""One widget a file. Panels know the workspace, and not each other."""
