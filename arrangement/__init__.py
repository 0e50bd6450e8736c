"""Exact hyperplane arrangements."""

from arrangement.errors import InputError, TooLargeError

__all__ = ["InputError", "TooLargeError"]
