"""Decides which text to leave alone because Word's proofing language says that it is not English.

The language alone cannot be trusted: many writers type English while Word is set to their own language.
"""

import re
from collections import defaultdict
from collections.abc import Iterable

from lm.text.formats.word.model import Line

_WORD = re.compile(r"[^\W\d_]+")
_ENGLISH = frozenset(
    "the of and to is are was were be been that this these those with for it its not have has had from which by we "
    "they you he she their our your at or but would can could should did does there than when what who".split()
)
#: Common words of other languages in the Latin script, none of which is common in English.
_FOREIGN = frozenset(
    "der das und ist nicht ein eine mit von zu den sich auf le la les de des du et est un une que dans pour el los las "
    "y en del por con una il di che e da em um uma het een van dat op niet och att som og af er ikke ja ei se na je "
    "nie się ve bir bu dan yang és az egy și".split()
)
#: Text is English if at least this share of its words are in `_ENGLISH`.
_ENGLISH_SHARE = 0.12


class Languages:
    """`default` is the language of the document's default style."""

    def __init__(self, lines: Iterable[Line], default: str) -> None:
        texts = defaultdict(list)
        for line in lines:
            for piece in line.pieces:
                texts[piece.look.language].append(piece.text)
            texts[line.paragraph.look.language].append(" ")
        english = "".join(texts.pop("en", ())).strip()
        #: The languages under which this writer types English.
        self._mislabelled = {name for name, parts in texts.items() if name and _is_english("".join(parts)[:20_000])}
        #: With no text set to English, the default language is just how Word was installed.
        self._ignored = {"", "en"} if english else {"", "en", default}

    def is_foreign(self, text: str, language: str) -> bool:
        """Whether a stretch of text that is set to `language` is really not English."""
        if language in self._ignored or _is_english(text):
            return False
        words = _WORD.findall(text.lower())
        return language not in self._mislabelled or any(word in _FOREIGN or not word.isascii() for word in words)


def _is_english(text: str) -> bool:
    words = _WORD.findall(text.lower())
    english, foreign = (sum(map(common.__contains__, words)) for common in (_ENGLISH, _FOREIGN))
    return english > foreign and english >= _ENGLISH_SHARE * len(words)
