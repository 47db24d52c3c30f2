"""The model families that are not in the paper."""
