"""How the models do on seasons that they were not fitted to."""
