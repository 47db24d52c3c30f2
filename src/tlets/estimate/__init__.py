"""Section 4: from a record to its models. docs/paper.md gives the steps' order."""
