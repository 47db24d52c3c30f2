"""The station tool: all that goes past the paper, from the model of the actual values to the `tlets` command."""
