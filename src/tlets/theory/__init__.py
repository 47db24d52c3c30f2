"""Sections 2 and 3: transformed-linear arithmetic, and the time series models that are built from it."""
