"""Gives a word from the model the writer's own letter case and apostrophes."""

import re

_CURLY, _STRAIGHT = re.compile(r"\w’\w|[“”‘]"), re.compile(r"\w'\w")


def capitalised(word: str) -> str:
    """With a capital first, unless it has one further in ("iPhone")."""
    return word[:1].upper() + word[1:] if word.split(" ")[0].islower() else word


def like(written: str, word: str) -> str:
    """`word` with at least the capitals of `written`."""
    if written.isupper() and sum(map(str.isalpha, written)) > 1:
        return word.upper()
    return capitalised(word) if written[:1].isupper() and not re.fullmatch(r"I(?:['’].*)?", written) else word


def apostrophes(text: str, word: str) -> str:
    """`word` with the kind of apostrophe that `text` mostly has."""
    if "'" in word and not text.isascii() and len(_CURLY.findall(text)) > len(_STRAIGHT.findall(text)):
        return word.replace("'", "’")
    return word
