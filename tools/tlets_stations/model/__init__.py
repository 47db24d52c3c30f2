"""The model of the values: their law, cycle and dependence. See docs/answers.md."""
