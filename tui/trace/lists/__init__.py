"""The lists that Trace shows and prints, one file for each."""
