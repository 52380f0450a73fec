"""Cuts text into tokens: words, numbers, punctuation, blanks, and addresses and code, which are left alone."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

from lm.text import abbreviations

WORD, NUMBER, PUNCTUATION, BLANK, OPAQUE = "word", "number", "punctuation", "blank", "opaque"


class Token(NamedTuple):
    """A token and its span. OPAQUE is no prose: a URL, address, path, file name, handle, tag or piece of code."""

    start: int
    end: int
    text: str
    kind: str


#: Characters that take no room and change no word: soft hyphen, zero-width space, direction marks, word joiner, BOM.
INVISIBLE = "\u00ad\u200b\u200e\u200f\u2060\ufeff"
#: Stands in prose for a formula, a piece of code or the like: the object replacement character.
STAND_IN = "\ufffc"
INLINE_CODE = r"``[^\n]{1,400}?``|`[^`\s](?:[^`]{0,300}[^`\s])?`"

_FOLD = {**dict.fromkeys(map(ord, INVISIBLE)), **dict.fromkeys(map(ord, "’‘ʼ´"), "'")}
_MAY_HAVE_MARKS = re.compile(r"[^\x00-\u02ff\u2000-\u20cf]")
_EXTENSIONS = (
    "com|org|net|edu|gov|mil|info|biz|io|uk|ca|au|de|fr|eu|ru|nz|tv|ai|dev|app|txt|md|rst|pdf|docx?|xlsx?|pptx?|odt|"
    "rtf|csv|tsv|jsonl?|ya?ml|toml|ini|cfg|conf|xml|html?|css|php|aspx?|jsx?|tsx?|py|ipynb|rb|rs|go|java|cpp|hpp|sh|"
    "bat|exe|dll|sql|db|log|tex|bib|zip|tar|gz|bz2|xz|png|jpe?g|gif|svg|webp|tiff?|bmp|mp[34]|wav|avi|mov|dat|arpa|[ch]"
)
_UNTIL_SPACE = r"""[^\s<>"“”`]*[^\s<>"“”`.,;:!?'’)\]*]"""
#: What a program replaces in a message: {name}, {0:.2f}, ${name}, %(name)s, %s, %1$d, %NAME%.
_PLACEHOLDER = (
    r"[$%#]?\{\{?\$?[\w.\[\]-]{1,60}(?:[!:|][^\s{}]{1,20})?\}\}?"
    r"|(?<![\w%])%(?:(?:\(\w{1,60}\)|\d\$)?[-+#]?\d{0,2}(?:\.\d)?l{0,2}[sdifr@]|[A-Za-z_]{2,40}%)(?!\w)"
)
# Repeats that can fail are bounded, so that no text takes quadratic time.
_OPAQUE = "|".join(
    (
        INLINE_CODE,
        rf"\w{{0,40}}+{STAND_IN}(?:[\w{STAND_IN}]|['’](?=\w))*",
        _PLACEHOLDER,
        r"""\]\([^\s)]{0,2000}(?:\s"[^"\n]{0,200}")?\)|\]\[[\w -]{0,80}\]""",
        r"</?[A-Za-z][\w:-]{0,40}(?:\s[^<>\n=]{0,40}=[^<>\n]{0,500})?\s?/?>|<!--.{0,1000}?-->|&#?\w{2,8};",
        r"\$(?![\s\d])[^$\n]{1,200}(?<!\s)\$|\\[A-Za-z]{2,30}(?:\{[^{}\n]{0,200}\})*|(?<!\w)\$[A-Za-z_]\w+",
        rf"(?:[A-Za-z]{{2,12}}://|www\.|mailto:|doi:|[A-Za-z]:\\|\\\\|(?<!\w)(?:~|\.\.?)?/(?=[\w.])){_UNTIL_SPACE}",
        r"\w[\w.+'-]{0,63}@\w[\w-]*(?:\.\w[\w-]*)*",
        r"(?<!\w)(?:[@#][^\W\d]\w*(?:[.-]\w+)*|--?[a-z][\w-]*(?<=\w)(?<![\w]-)|\.[A-Za-z]\w*(?<!\.\.\w))(?<=\w)",
        rf"\w[\w./\\-]{{0,200}}\.(?:{_EXTENSIONS})(?![\w'’])(?:[/:?#]{_UNTIL_SPACE})?",
        r"\w[\w.-]{0,60}(?:[/\\][\w.-]{0,60}\w){2,}/?|\w[\w-]{0,60}/(?=\s)",
        r"[^\W_]{1,60}(?:(?:_{1,2}|::)[^\W_]+)+|[^\W\d][\w.]{0,60}\(\)|[a-z]{2,30}\.[a-z]{2,30}(?:\.[A-Za-z]\w{1,40})+",
        r"[a-z]{2,30}\(\d[a-z]?\)",
    )
)


def _marks() -> str:
    """The combining marks, which `re` does not count as parts of a word."""
    planes = (range(0x300, 0x3100), range(0xA660, 0xAC00), range(0xFB00, 0xFE30), range(0x10100, 0x11F60))
    return "".join(chr(c) for plane in planes for c in plane if unicodedata.category(chr(c))[0] == "M")


@cache
def _pattern(with_marks: bool, grouped: bool) -> re.Pattern[str]:
    """The pattern of a token. If `grouped`, group 1 is the token, and group 2 takes part only if that is OPAQUE."""
    joiners = INVISIBLE + "\u200c\u200d" + (_marks() if with_marks else "")
    letters = rf"[^\W_]+(?:[{joiners}]+[^\W_]*)*"
    short = "|".join(sorted(abbreviations.LEADING | abbreviations.TRAILING))
    before_number = "|".join(sorted(abbreviations.BEFORE_NUMBER))
    word = (
        r"(?:[^\W\d_]\.){2,8}(?:[^\W\d_](?!\w))?|[^\W\d_]\.[^\W\d_](?!\w)|Ph\.D\.?|[A-HJ-Z]\.(?=\s[A-Z])"
        rf"|(?=[A-Za-z]{{2,6}}\.(?!\.))(?i:(?:{short})\.(?![a-z])|(?:{before_number})\.(?=\s?\d))"
        rf"|[A-Z]{{1,3}}&[A-Z]{{1,2}}(?!\w)|{letters}(?:['’ʼ´]{letters})*"
    )
    choices = "|".join(
        (
            # Nearly every token is a plain word or a punctuation mark before a space, which needs no later test.
            r"[A-Za-z]++(?=[,;!?)”]?\s|\Z)|[,.](?!\S)",
            f"(?:{_OPAQUE})()" if grouped else _OPAQUE,
            r"_{3,}",
            r"\d+(?:[.,:/]\d+)*(?:['’]?[^\W_]+)?",
            word,
            rf"\.{{2,}}|-{{2,}}|[^\s{joiners}][{joiners}]*",
        )
    )
    return re.compile(rf"(?=\S)({choices})")


def _pattern_for(text: str, grouped: bool) -> re.Pattern[str]:
    return _pattern(not text.isascii() and _MAY_HAVE_MARKS.search(text) is not None, grouped)


def tokenize(text: str, start: int = 0, end: int | None = None) -> list[Token]:
    """The tokens of `text[start:end]`, with offsets into `text`."""
    end = len(text) if end is None else end
    new = tuple.__new__
    return [
        new(Token, (*match.span(), match[0], kind_of(match[0]) if match[2] is None else OPAQUE))
        for match in _pattern_for(text[start:end], True).finditer(text, start, end)
    ]


def kind_of(token: str) -> str:
    """The kind of a token that is not OPAQUE."""
    if token[0].isalnum():
        return NUMBER if token[0].isdecimal() else WORD
    return BLANK if token.startswith("___") else PUNCTUATION


def columns(sentence: str) -> tuple[list[str], list[str], list[str | None]]:
    """The tokens that `tokenize` gives, with no object made for each, as three lists.

    They hold the text before each token and after the last, each token's text, and None for each that is not OPAQUE.
    """
    parts = _pattern_for(sentence, True).split(sentence)
    return parts[::3], parts[1::3], parts[2::3]


def words(sentence: str) -> list[str]:
    """The texts of the tokens that `tokenize` gives, punctuation included, several times faster."""
    return _pattern_for(sentence, False).findall(sentence)


def fold(token: str) -> str:
    """A model's key for a token: lower case, composed accents, straight apostrophes, nothing invisible."""
    if token.isascii():
        return token.lower()
    return unicodedata.normalize("NFC", token.translate(_FOLD).lower())


def count_words(text: str) -> int:
    """Words as a word processor counts them: runs between spaces that hold a letter or digit."""
    return sum(1 for run in text.split() if run[0].isalnum() or any(map(str.isalnum, run)))
