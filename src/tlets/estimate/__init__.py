"""Section 4: from a record to its fitted and simulated models. docs/architecture.md gives the order of the steps."""
