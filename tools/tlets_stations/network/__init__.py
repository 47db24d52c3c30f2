"""Many stations: listing them, analysing each on its own, and collecting the outcomes."""
