"""From a file to a series."""
