"""What the paper's code needs but does not explain: checks of arguments, settings, ranks and printing."""
