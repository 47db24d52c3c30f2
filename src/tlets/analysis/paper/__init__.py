"""The steps of the paper's Section 4. docs/method.md numbers them."""
