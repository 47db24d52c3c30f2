"""The web pages, and the sentences in them."""
