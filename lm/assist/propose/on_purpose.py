"""The old name of `spelling.deliberate_words`."""

from lm.assist.propose.spelling import deliberate_words as unknown_words

__all__ = ["unknown_words"]
