"""The station tool: everything beyond the paper, from the model of the actual values to the `tlets` command."""
