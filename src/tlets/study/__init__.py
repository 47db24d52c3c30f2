"""A whole analysis: the list of its steps and outputs, its folder, networks, and the workflow's jobs."""
