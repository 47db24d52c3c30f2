"""The model of the actual values: a cycle, a marginal law, and any family's dependence. See docs/answers.md."""
