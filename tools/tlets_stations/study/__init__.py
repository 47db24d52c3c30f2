"""A whole analysis: the list of its steps and outputs, and its folder."""
