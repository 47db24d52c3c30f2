"""The model of the actual values: a cycle, a pooled law, and any family's dependence. See docs/actual-values.md."""
