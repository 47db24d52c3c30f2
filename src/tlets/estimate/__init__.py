"""Section 4: from a record to its fitted and simulated models. docs/paper.md gives the order of the steps."""
