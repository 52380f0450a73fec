"""Puts slips into correct text. Without them, a checker that found nothing would match its snapshot best of all."""

import re
import zlib

#: One word in this many gets a slip.
_EVERY = 25
#: Each word of a group may stand for the next. "-" is no word.
_GROUPS = (
    "a an, the -, to too, its it’s, their there they’re, your you’re, then than, of off, were where, was were, "
    "is are, has have, had has, in on at, for since, with by, much many, this these, said told, made did, "
    "don’t dont, i I, quite quiet, know no, been being, could can, she her, and -, who which, not no"
)
_SWAPS = {
    word: group[(at + 1) % len(group)]
    for group in reversed([text.split() for text in _GROUPS.split(", ")])
    for at, word in enumerate(group)
}
_ENDINGS = ("ing", "ed", "ly", "s")
_WORD = re.compile(r"(?<= )[A-Za-z’]+(?= )")


def with_slips(text: str) -> str:
    """The same slips on any machine and in any version of Python."""

    def slip(match: re.Match[str]) -> str:
        word = match[0]
        chance, place = divmod(zlib.crc32(f"{match.start()} {word}".encode()), _EVERY)
        return word if place else _slip(word, chance)

    return re.sub(" - ", " ", _WORD.sub(slip, text))


def _slip(word: str, chance: int) -> str:
    if word in _SWAPS:
        return _SWAPS[word]
    if len(word) < 4:
        return f"{word} {word}" if chance % 4 == 0 else word
    ending = next((ending for ending in _ENDINGS if word.endswith(ending)), "")
    if ending and chance % 2:
        return word.removesuffix(ending)
    at = 1 + chance // 8 % (len(word) - 2)
    before, letter, after = word[:at], word[at], word[at + 1 :]
    return (
        before + after,
        before + letter + letter + after,
        before + after[0] + letter + after[1:],
        word.lower() if word[0].isupper() else f"{word} ,",
    )[chance // 2 % 4]
