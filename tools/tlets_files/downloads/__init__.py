"""Finding a study's record on this machine, or fetching it."""
