"""Paragraphs as one run of tokens in parallel arrays, so that a check looks at all of them at once."""

import re
from collections.abc import Iterable, Sequence
from functools import cache, cached_property, lru_cache
from itertools import compress, repeat, takewhile
from operator import is_not

import numpy as np

from lm.assist.analysis.neighbours import preceding
from lm.assist.analysis.quotations import quotations
from lm.assist.english import lexicon as entries
from lm.assist.english.lexicon import Is, Lexicon
from lm.text import tokens
from lm.text.sentences import paragraph_sentences

#: What a token looks like. The first four are words, and a MARK is a punctuation mark.
LOWER, CAPITAL, UPPER, MIXED, NUMBER, MARK, OPAQUE, BLANK, EDGE = range(9)
#: Tokens of margin at both ends, so that looking a few places to either side needs no test.
MARGIN = 6
_SHORT = 80

_SAME_MARK = {
    **dict.fromkeys(("—", "―", "−"), "–"),
    **dict.fromkeys("‐‑", "-"),
    **dict.fromkeys("£€¥", "$"),
    **dict.fromkeys("«„", "“"),
    "»": "”",
}
_QUOTES = frozenset("\"'‘’")
# Emphasis, brackets of links and the like: words read on across them.
_TRANSPARENT = re.compile(r"[*_~\[\]>\\]$|\][(\[]|</?\w|<!--")
_YEAR = re.compile(r"(?:1[5-9]|20)\d\d")
_ORDINAL = re.compile(r"\d+(?:st|nd|rd|th)")
_OPENS_SENTENCE = "“ ( : – … ! ?"


def shape_of(word: str) -> int:
    if word.islower() or word.lower() == word:
        return LOWER
    if word[0].isupper() and word[1:] == word[1:].lower():
        return CAPITAL
    return UPPER if word.isupper() else MIXED


@lru_cache(maxsize=10_000)
def _read(lexicon: Lexicon, text: str, kind: str) -> tuple[int, int]:
    """A token's id and shape. The id is -1 for one to leave out, and -2 for one that its spacing must tell."""
    if kind == tokens.WORD:
        shape = shape_of(text)
        return _word_id(lexicon, tokens.fold(text), shape), shape
    if kind == tokens.NUMBER:
        if _YEAR.fullmatch(text):
            return lexicon.id(entries.YEAR), NUMBER
        other = entries.ONE if text == "1" else entries.NUMBER
        return lexicon.id(entries.ORDINAL if _ORDINAL.fullmatch(text) else other), NUMBER
    if kind == tokens.BLANK:
        return lexicon.unknown, BLANK
    if _TRANSPARENT.match(text):
        return -1, MARK
    if kind == tokens.OPAQUE:
        return lexicon.name, OPAQUE
    mark = "…" if text.startswith("..") else "–" if text.startswith("--") else _SAME_MARK.get(text[0], text[0])
    if mark in _QUOTES or mark == "-":
        return -2, MARK
    return lexicon.id(mark if mark in entries.MARKS else entries.SYMBOL), MARK


def _word_id(lexicon: Lexicon, key: str, shape: int) -> int:
    if (id := lexicon.id(key)) >= 0 or (key.endswith(".") and (id := lexicon.id(key[:-1])) >= 0):
        return id
    if key.endswith("'s"):
        return lexicon.id(entries.OWNER)
    if shape != LOWER:
        return lexicon.name
    return next((lexicon.id(v) for k, v in entries.UNKNOWN_ENDINGS.items() if key.endswith(k)), lexicon.unknown)


def _by_spacing(paragraph: str, start: int, text: str) -> str:
    """Tells a hyphen from a dash, and an opening quote from a closing one and from an apostrophe."""
    before, after = paragraph[max(start - 1, 0) : start], paragraph[start + len(text) : start + len(text) + 1]
    if text[0] not in _QUOTES:
        return "-" if before.isalnum() and (after.isalnum() or after == "\n") else "–"
    if not before.strip("([—– \t\n\u00a0") and after.strip():
        return "“"
    return "'" if before in ("s", "S") and text != '"' else "”"


def _sentences(paragraph: str, within: tuple[int, int] | None) -> Iterable[tuple[int, int]]:
    if within is None:
        return paragraph_sentences(paragraph)
    spans = list(takewhile(lambda span: span[0] < within[1], paragraph_sentences(paragraph)))
    return spans[max(sum(end <= within[0] for _, end in spans) - 1, 0) :]


def _tokens(
    lexicon: Lexicon, paragraphs: Sequence[str], sentences: list[tuple[int, int, int]]
) -> tuple[list[str], np.ndarray]:
    """The texts of the tokens, and five rows: their ids, shapes, starts, ends and paragraphs.

    A sentence is its paragraph's number and its span. An edge or a margin has no text. Python's loops go over
    sentences and distinct tokens only, as one over every token would take an eighth of the time of checking.
    """
    gaps, texts = [""] * MARGIN, [""] * MARGIN
    opaque: list[str | None] = [None] * MARGIN
    firsts = [0]
    for number, start, end in sentences:
        before, found, flags = tokens.columns(paragraphs[number][start:end])
        firsts.append(len(texts))
        gaps += ["", *before, ""]
        texts += ["", *found, "", ""]
        opaque += [None, *flags, None, None]
    gaps += [""] * MARGIN
    texts += [""] * MARGIN
    distinct = {text: n for n, text in enumerate(dict.fromkeys(texts))}
    known = [_read(lexicon, text, tokens.kind_of(text)) if text else (lexicon.gap, EDGE) for text in distinct]
    rows = np.empty((5, len(texts)), np.int32)
    ids, shapes, starts, ends, paragraph = rows
    rows[:2] = np.array(known, np.int32).T[:, np.fromiter(map(distinct.__getitem__, texts), np.intp, len(texts))]
    for at in np.flatnonzero(np.fromiter(map(is_not, opaque, repeat(None)), bool, len(opaque))).tolist():
        ids[at], shapes[at] = _read(lexicon, texts[at], tokens.OPAQUE)
    first, sizes = np.array(firsts), np.diff([*firsts, len(texts)])
    ids[first[1:]] = lexicon.bos
    ids[np.array([*firsts[1:], len(texts) - MARGIN])[1:] - 2] = lexicon.eos
    lengths = np.fromiter(map(len, texts), np.int32, len(texts))
    ends[:] = np.cumsum(lengths + np.fromiter(map(len, gaps), np.int32, len(texts)))
    numbers, offsets, _ = np.array([(0, 0, 0), *sentences]).T
    ends += np.repeat(offsets - ends[first], sizes)
    starts[:], paragraph[:] = ends - lengths, np.repeat(numbers, sizes)
    for at in np.flatnonzero(ids == -2).tolist():
        ids[at] = lexicon.id(_by_spacing(paragraphs[paragraph[at]], int(starts[at]), texts[at]))
    kept = ids != -1
    return (texts, rows) if kept.all() else (list(compress(texts, kept.tolist())), np.ascontiguousarray(rows[:, kept]))


class Batch:
    """Each sentence is `<s>`, its tokens, `</s>` and a gap. `starts` and `ends` are offsets into its paragraph.

    With `within`, a span of characters, it holds only the sentences which overlap that, and the one before them.
    """

    def __init__(self, lexicon: Lexicon, paragraphs: Sequence[str], within: tuple[int, int] | None = None) -> None:
        self.lexicon, self.paragraphs = lexicon, paragraphs
        spans = [(number, *span) for number, text in enumerate(paragraphs) for span in _sentences(text, within)]
        self.texts, (self.ids, self.shapes, self.starts, self.ends, self.paragraph) = _tokens(
            lexicon, paragraphs, spans
        )
        self.is_word = self.shapes <= MIXED
        self.positions = np.arange(len(self.ids))
        #: Where the `<s>` of each token's sentence is, and the edge that ends it.
        self.first = np.maximum.accumulate(np.where(self.ids == lexicon.bos, self.positions, MARGIN - 1))
        edges = np.where((self.shapes == EDGE) & (self.ids != lexicon.bos), self.positions, len(self.ids))
        self.last = np.minimum.accumulate(edges[::-1])[::-1]

    def __len__(self) -> int:
        return len(self.ids)

    def key(self, at: int) -> str:
        return tokens.fold(self.texts[at])

    def source(self, at: int) -> str:
        """The paragraph that the token is in."""
        return self.paragraphs[self.paragraph[at]]

    def among(self, words: str) -> np.ndarray:
        """Which tokens are one of these words, separated by spaces."""
        if len(self) > _SHORT:
            members = np.zeros(len(self.lexicon), bool)
            members[_ids(self.lexicon, words)] = True
            return members[self.ids]
        # For a sentence or two, finding every listed word in the lexicon would delay the first underline.
        return np.fromiter(map(_listed(words).__contains__, self._entries), bool, len(self))

    @cached_property
    def _entries(self) -> list[str]:
        return [self.lexicon.word(id) for id in self.ids.tolist()]

    def reread(self, at: np.ndarray, ids: np.ndarray) -> None:
        """Take these tokens for other words."""
        self.ids[at] = ids
        self.__dict__.pop("_entries", None)

    def so_far(self, tokens: np.ndarray) -> np.ndarray:
        """For each place, how many of these tokens its sentence has had, its own included."""
        seen = np.cumsum(tokens)
        return seen - seen[self.first]

    @cached_property
    def opens(self) -> np.ndarray:
        """Which tokens come first in their sentence, not counting punctuation."""
        solid = (self.shapes != MARK) & (self.shapes != EDGE)
        return solid & (self.so_far(solid) == 1)

    @cached_property
    def may_open(self) -> np.ndarray:
        """Which tokens could owe a capital to their place."""
        return self.opens | preceding(self.among(_OPENS_SENTENCE))

    @cached_property
    def shouted(self) -> np.ndarray:
        """Which words are in a run of capitals, where a capital is no sign of a name."""
        shouts, words = (self.so_far(tokens)[self.last] for tokens in (self.shapes == UPPER, self.is_word))
        return self.is_word & (shouts >= 3) & (shouts >= 0.7 * words)

    @cached_property
    def named(self) -> np.ndarray:
        """Which words have a capital that only a name explains."""
        capital = self.is_word & (self.shapes != LOWER) & ~self.among("i i'm i've i'll i'd")
        return capital & ~(self.may_open & (self.shapes == CAPITAL)) & ~self.shouted

    @cached_property
    def touches(self) -> np.ndarray:
        """Which tokens follow the one before without a space."""
        return (self.starts == preceding(self.ends)) & (preceding(self.shapes) != EDGE) & (self.shapes != EDGE)

    @cached_property
    def spaced(self) -> np.ndarray:
        """Which tokens follow the one before after a space or a line break, with no markup between."""
        distance = self.starts - preceding(self.ends)
        spaced = (distance > 0) & (preceding(self.shapes) != EDGE) & (self.shapes != EDGE)
        for at in np.flatnonzero(spaced & (distance > 1)).tolist():
            spaced[at] = self.source(at)[self.ends[at - 1] : self.starts[at]].isspace()
        return spaced

    @cached_property
    def quoted(self) -> np.ndarray:
        """Which tokens are part of a quotation."""
        quoted = np.zeros(len(self), bool)
        bounds = self.paragraph.searchsorted(np.arange(len(self.paragraphs) + 1)).tolist()
        for paragraph, first, last in zip(self.paragraphs, bounds, bounds[1:], strict=False):
            if spans := quotations(paragraph):
                quoted[first:last] = np.ravel(spans).searchsorted(self.starts[first:last], "right") % 2
        return quoted & (self.shapes != EDGE)

    def class_ids(self) -> np.ndarray:
        """The ids, with a common word that is used as a name counted as one."""
        return np.where(
            self.named & ~self.lexicon.has(self.ids, Is.MOSTLY_NAME | Is.STAND_IN), self.lexicon.name, self.ids
        )

    def uses(self, at: np.ndarray, ids: np.ndarray) -> np.ndarray:
        """How often each id is in the sentence of the token `at`."""
        keys = np.sort(self.first.astype(np.int64) << 24 | self.ids)
        wanted = self.first[at].astype(np.int64) << 24 | ids
        return keys.searchsorted(wanted, "right") - keys.searchsorted(wanted)


@cache
def _listed(words: str) -> frozenset[str]:
    return frozenset(words.split())


@cache
def _ids(lexicon: Lexicon, words: str) -> np.ndarray:
    ids = lexicon.ids(words)
    return ids[ids >= 0]
