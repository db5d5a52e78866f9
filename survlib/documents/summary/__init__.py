"""The summary page: the main numbers, the verdict in words, and the warnings that bear on them."""
