"""The algorithms of the paper, one per module."""
