"""The neural model's view of the next word, from a single run.

That model predicts pieces of words. A word gets the probability of its first piece, shared with the other words that
begin with that piece in proportion to how common they are. Most common words are a piece by themselves.
"""

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from lm.assist.english.lexicon import Is, Lexicon

if TYPE_CHECKING:
    from lm.neural.model import NeuralModel
    from lm.neural.tokenizer import Tokenizer

#: As zipf: rarer words are looked up one at a time, and a word that the lexicon lacks is taken as this common.
_RAREST, _UNKNOWN = 2.0, 1.5
#: A word of the text at hand is at least this common there, as a share of all words.
_USED = 3e-4
#: Words are encoded so many at a time, so that other threads get their turn.
_CHUNK = 400
#: In characters: a steady forecaster starts at most so far back, reads on to this length, and knows its start by this.
_FRESH_CONTEXT, _LONGEST_CONTEXT, _LANDMARK = 240, 1200, 40
_SENTENCE_START, _WORD_START = re.compile(r"(?:[.!?]\s+|\n)(?=\S)"), re.compile(r"\s(?=\S)")
_ENDINGS = (".", "!", "?", ",", ";", ":", '."', ',"', "\n")


class _Table(NamedTuple):
    """For lower case and for a capital, each word's first piece and its rate; and each piece's total rate."""

    pieces: np.ndarray
    rates: np.ndarray
    totals: np.ndarray


class Pieces:
    """How the lexicon's words begin, in the model's pieces."""

    def __init__(self, tokenizer: "Tokenizer", lexicon: Lexicon) -> None:
        self.tokenizer, self.lexicon = tokenizer, lexicon
        self.endings = [tokens[0] for tokens in map(tokenizer.encode, _ENDINGS) if len(tokens) == 1]
        self._tables: dict[str, _Table] = {}

    def table(self, space: str) -> _Table:
        """For words after a space, or with "" for words after a line break, a hyphen or a quotation mark."""
        if space not in self._tables:
            self._tables[space] = self._tabulate(space)
        return self._tables[space]

    def _tabulate(self, space: str) -> _Table:
        lexicon, texts = self.lexicon, self.tokenizer.pieces
        ids = np.flatnonzero((lexicon.flags & Is.SPELT != 0) & (lexicon.zipf >= _RAREST))
        parting = space or "\n"
        parts = np.array([text.startswith(parting) for text in texts])
        pieces, rates = np.zeros((2, len(lexicon)), np.int32), np.zeros((2, len(lexicon)), np.float32)
        for at in range(0, len(ids), _CHUNK):
            some = ids[at : at + _CHUNK]
            for capital, spell in enumerate((lexicon.word, lexicon.capitalised)):
                tokens = np.array(self.tokenizer.encode("".join([parting + spell(id) for id in some.tolist()])))
                pieces[capital, some] = tokens[np.flatnonzero(parts[tokens]) + (not space)]
        capitals = 1 / (1 + 10.0 ** -lexicon.capital[ids].astype(np.float32))
        rates[:, ids] = 10.0 ** (lexicon.zipf[ids].astype(np.float32) - 9) * np.array([1 - capitals, capitals])
        totals = np.bincount(pieces.ravel(), rates.ravel(), len(texts)) + 10 ** (_UNKNOWN - 9)
        return _Table(pieces, rates, totals.astype(np.float32))


_PIECES: "WeakKeyDictionary[NeuralModel, Pieces]" = WeakKeyDictionary()


class Forecast:
    """What may follow one text. It is plain data, so it may be made on one thread and used on another."""

    def __init__(self, pieces: Pieces, log_pieces: np.ndarray, space: str) -> None:
        self._pieces, self._space, self._table = pieces, space, pieces.table(space)
        probabilities = np.exp(log_pieces)
        #: The probability that a sentence or a clause ends here.
        self.ending = float(probabilities[pieces.endings].sum())
        self._probabilities = probabilities

    @cached_property
    def _words(self) -> np.ndarray:
        """The probability of each word of the lexicon that may be offered."""
        table = self._table
        both = (self._probabilities / table.totals).take(table.pieces) * table.rates
        return (both[0] + both[1]) * (self._pieces.lexicon.flags & Is.OFFERED != 0)

    def likeliest(self, prefix: str, count: int) -> list[str]:
        lexicon = self._pieces.lexicon
        lo, hi = lexicon.vocabulary.prefix_range(prefix)
        words = self._words[lo:hi]
        best = np.argpartition(-words, count)[:count] if len(words) > count else np.arange(len(words))
        return [lexicon.word(lo + at) for at in np.sort(best[words[best] > 0]).tolist()]

    def of(self, keys: Sequence[str], used: Mapping[str, str]) -> np.ndarray:
        """The probability of each word in lower case, and below that with a capital.

        `used` has the words of the text at hand as they are written there. They have a larger claim on their piece.
        """
        table, ids = self._table, self._pieces.lexicon.vocabulary.ids(keys)
        pieces, rates = table.pieces[:, ids], table.rates[:, ids] * (ids >= 0)
        added = np.zeros(rates.shape)
        for number, (key, listed) in enumerate(zip(keys, rates.any(axis=0).tolist(), strict=True)):
            if key in used or not listed:
                written = used.get(key, key)
                case = int(written != key)
                pieces[case, number] = self._pieces.tokenizer.encode(self._space + written)[0]
                added[case, number] = _USED if key in used else 10 ** (_UNKNOWN - 9)
        return self._probabilities[pieces] * (rates + added) / (table.totals[pieces] + added)


class Forecaster:
    """For one thread at a time. A text costs only as much as it differs from the last one.

    One that is `steady` reads a growing text from the same start for as long as it can, and so is seldom late. Its
    answers then depend a little on what it was asked before.
    """

    def __init__(self, model: "NeuralModel", lexicon: Lexicon, steady: bool = False) -> None:
        if model not in _PIECES:
            _PIECES[model] = Pieces(model.tokenizer, lexicon)
        self._pieces, self._reader = _PIECES[model], model.reader()
        self._steady, self._read = steady, ""

    def warm_up(self) -> None:
        for text in ("", "It is "):
            self.after(text)

    def after(self, text: str) -> Forecast:
        """For the word that begins where the text ends."""
        return self.after_each(text, [""])[0]

    def after_each(self, text: str, phrases: Sequence[str]) -> list[Forecast]:
        """For the word after the text and each phrase, which is empty or ends in a space."""
        reader, space = self._reader, " " * (text[-1:].isspace() and text[-1] != "\n" and bool(text.strip()))
        tails = [reader.tokenizer.encode(space + phrase.rstrip()) if phrase else [] for phrase in phrases]
        rows = reader.distributions(self._context(text), tails)
        return [
            Forecast(self._pieces, row, " " if phrase else space) for row, phrase in zip(rows, phrases, strict=True)
        ]

    def _context(self, text: str) -> list[int]:
        if not self._steady:
            return self._reader.context(text)
        text = text[-_LONGEST_CONTEXT:].rstrip(" \t\u00a0")
        start = text.find(self._read[:_LANDMARK]) if len(self._read) >= _LANDMARK else -1
        if start < 0:
            start = max(len(text) - _FRESH_CONTEXT, 0)
            if start and (gap := _SENTENCE_START.search(text, start) or _WORD_START.search(text, start)):
                start = gap.end()
        self._read = text[start:]
        return self._reader.tokenizer.encode(self._read)[-_LONGEST_CONTEXT:]
