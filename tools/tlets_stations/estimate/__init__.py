"""Estimates with their limits, from a record and its model. See docs/answers.md.

An array of three rows holds estimates, their lower limits and their upper limits.
"""
