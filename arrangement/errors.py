"""The exceptions of both packages."""

__all__ = ["InputError", "TooLargeError"]


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the place."""


class TooLargeError(InputError):
    """A job that would exceed a size budget. The message says how to raise the budget."""
