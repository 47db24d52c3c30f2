"""Sections 2 and 3: transformed-linear arithmetic, and the models built from it."""
