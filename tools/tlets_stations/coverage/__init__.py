"""How often the intervals cover, on simulated records whose truth is known."""
