"""Makes words whole that a hyphen breaks at the end of a line, or that were pasted from a PDF."""

import re

from lm.assist.english.lexicon import Is, Lexicon
from lm.text import pasted
from lm.text.formats.prose import Prose
from lm.text.tokens import fold

_MAY_BE_BROKEN = re.compile(r"[-\u00ad\u2010](?:[ \t]{0,4}\n|(?<=[^\W\d_].) (?=[a-z]))")
_BROKEN = rf"(?<![^\W\d_])([^\W\d_]{{1,40}}+)({_MAY_BE_BROKEN.pattern}[ \t]*+)(?=([^\W\d_]{{1,40}}))"
#: A hyphen before one of these may wait for a later word: "pre- and post-war".
_LINKS = ("and", "or", "to")
#: In log10 of uses in a billion words. Rarer strings of a few letters are more often syllables than words.
_PLAINLY_A_WORD = 4.0
_SYLLABLE = 4
_PREFIXES = frozenset("anti co de ex inter mid multi non post pre pro re semi sub un".split())


def mended(lexicon: Lexicon, text: str) -> Prose:
    """The text with each such word whole and in plain letters. A hyphen that belongs to its word stays."""
    prose = Prose.verbatim(text, 0, len(text))
    if letters := list(pasted.respellings(text)):
        prose = prose.respelt(letters)
    if not _MAY_BE_BROKEN.search(prose.text):
        return prose
    breaks = []
    for match in re.finditer(_BROKEN, prose.text):
        left, gap, right = match.groups()
        if gap[0] == "\u00ad" or (is_one_word if "\n" in gap else _was_broken)(lexicon, left, right):
            breaks.append((*match.span(2), ""))
        elif "\n" in gap and right not in _LINKS:
            breaks.append((match.start(2) + 1, match.end(2), ""))
    return prose.respelt(breaks)


def _was_broken(lexicon: Lexicon, left: str, right: str) -> bool:
    """Whether "left- right" inside a line is one word, whose line end was lost in pasting. It may also be a dash."""
    if right in _LINKS or not is_one_word(lexicon, left, right):
        return False
    whole, *halves = map(fold, (left + right, left, right))
    is_known = lexicon.id(whole) >= 0 or whole in lexicon.rare
    return is_known or not any(_is_word(lexicon, half, lexicon.id(half)) for half in halves)


def is_one_word(lexicon: Lexicon, left: str, right: str) -> bool:
    """Whether the halves make one word, as "experi-ment" does, and not a compound such as "well-known"."""
    if right[0].isupper() != (left.isupper() and len(left) > 1) or len(left) == 1:
        return False
    left, right = fold(left), fold(right)
    whole, first, second = map(lexicon.id, (left + right, left, right))
    if whole >= 0 and lexicon.flags[whole] & Is.OFFERED:
        return True
    if right in _LINKS:
        return False
    return not ((left in _PREFIXES or _is_word(lexicon, left, first)) and _is_word(lexicon, right, second))


def _is_word(lexicon: Lexicon, key: str, id: int) -> bool:
    if id < 0:
        return len(key) > _SYLLABLE and key in lexicon.rare
    if len(key) > _SYLLABLE:
        return bool(lexicon.flags[id] & Is.OFFERED) or key in lexicon.rare
    return bool(lexicon.flags[id] & Is.OFFERED and lexicon.zipf[id] >= _PLAINLY_A_WORD)
