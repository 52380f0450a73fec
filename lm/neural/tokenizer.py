"""Text to the model's tokens, and back."""

import re
from collections.abc import Sequence
from functools import cached_property

import tokenizers

#: The model takes a curly apostrophe for a rare sign, and would want to change the word around it.
_PLAIN = str.maketrans("‘’“”\u00a0\u202f\t", "''\"\"   ", "\u00ad\u200b\u2060\ufeff\r")
_SURROGATES = re.compile("[\ud800-\udfff]")


def plain(text: str) -> str:
    """The text as the model is given it: with straight quotes and ordinary spaces."""
    return text if text.isascii() and text.isprintable() else _SURROGATES.sub("\ufffd", text.translate(_PLAIN))


class Tokenizer:
    """Any thread may use it. A word's token includes the space before it, so a text should not end in a space."""

    def __init__(self, definition: str) -> None:
        self._compiled = tokenizers.Tokenizer.from_str(definition).compile()

    def encode(self, text: str) -> list[int]:
        """The name of a special token is text like any other."""
        return self._compiled.encode(plain(text), add_special_tokens=False, encode_special_tokens=True).ids

    def decode(self, tokens: Sequence[int]) -> str:
        return self._compiled.decode(tokens)

    @cached_property
    def pieces(self) -> list[str]:
        """The text of each token: empty for a special one, and with U+FFFD for a part of a character."""
        return [self.decode([token]) for token in range(self._compiled.get_vocab_size())]
