"""The what-if, with a folder for each thing on screen."""
