"""The error that bad input raises."""


class TrigrammarError(Exception):
    """Bad input or usage. The message names the cause and the remedy, and is fit to show to the user."""
