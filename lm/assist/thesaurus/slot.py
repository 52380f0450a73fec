"""The place of a word in its sentence: what its grammar asks for, and how other words would be written there."""

from collections.abc import Callable, Sequence

import numpy as np

from lm.assist.analysis.articles import EITHER, article_for
from lm.assist.analysis.batch import CAPITAL, EDGE, UPPER, Batch
from lm.assist.analysis.rescoring import FLOOR
from lm.assist.english.lexicon import Is
from lm.assist.english.tags import TAG, TAGS, between
from lm.assist.thesaurus import inflection
from lm.assist.thesaurus.inflection import WordForm
from lm.assist.thesaurus.wordnet import VERB, Frame

#: Where a stretch of text starts and ends, and what replaces it.
Edit = tuple[int, int, str]
#: Gives the log10 of each token of some sentences, end to end, and nan for one that is no word.
Scorer = Callable[[Sequence[Sequence[str]]], np.ndarray]

#: The tokens on each side that affect a trigram score, with one more for an article that changes.
_REACH = 3
_FORM_OF_TAG = {
    "nns": inflection.PLURAL,
    "nnps": inflection.PLURAL,
    "vbd": inflection.PAST,
    "vbn": inflection.PARTICIPLE,
    "vbg": inflection.GERUND,
    "vbz": inflection.THIRD,
    "jjr": inflection.COMPARATIVE,
    "rbr": inflection.COMPARATIVE,
    "jjs": inflection.SUPERLATIVE,
    "rbs": inflection.SUPERLATIVE,
}
_HAVE = frozenset("have has had having haven't hasn't hadn't i've we've you've they've".split())
_BE = frozenset("am is are was were be been being isn't aren't wasn't weren't".split())
_OPENS_OBJECT = frozenset([*between("prp", "dt"), *between("cd", "nnps")])
_TIMES = frozenset("every each last next today tonight tomorrow yesterday".split())
_OBJECT_PRONOUNS = frozenset("me you him it us them".split())
_PARTICLES = frozenset("up out off down away back over aside apart together forth".split())


class Slot:
    """The tokens of a batch from `first` to `last`. A possessive ending is left out of it."""

    def __init__(self, batch: Batch, tags: np.ndarray, first: int, last: int) -> None:
        self._batch, self._tags, self._first, self._last = batch, tags, first, last
        self._ending = "'s" if batch.key(last).endswith("'s") else ""
        self.start, self.end = int(batch.starts[first]), int(batch.ends[last]) - len(self._ending)
        self.text = batch.source(first)[self.start : self.end]
        self.is_phrase = last > first
        self.is_name = bool(batch.named[first])
        self.has_capital = not self.text.islower()
        self._article = first - 1
        while batch.texts[self._article] in tuple("\"“‘'("):
            self._article -= 1

    def neighbours(self) -> np.ndarray:
        """The ids of the other words of the sentence."""
        batch = self._batch
        outside = (batch.positions < self._first) | (batch.positions > self._last)
        return batch.ids[batch.is_word & (batch.first == batch.first[self._first]) & outside]

    def sides(self) -> tuple[list[str], list[str]]:
        """The folded tokens of the sentence before the slot, and after it."""
        batch = self._batch
        before, after = range(batch.first[self._first] + 1, self._first), range(self._last + 1, batch.last[self._last])
        return list(map(batch.key, before)), list(map(batch.key, after))

    def form(self, reading: WordForm) -> str:
        """Which of the reading's forms the word in the slot is."""
        if inflection.PARTICIPLE in reading.forms and self._auxiliary() in _HAVE | _BE:
            return inflection.PARTICIPLE
        tag = TAGS[self._tags[self._first if reading.entry.part == VERB else self._last]]
        return form if (form := _FORM_OF_TAG.get(tag, "")) in reading.forms else reading.forms[0]

    def frames(self, form: str) -> Frame:
        """The frames that a verb here could have, going by what follows it."""
        at = self._last + 1
        key, tag, second = self._batch.key(at), TAGS[self._tags[at]], TAGS[self._tags[at + 1]]
        if form == inflection.PARTICIPLE and self._auxiliary() not in _HAVE:  # A passive has given up its object.
            return Frame.OBJECT | Frame.CLAUSE
        if key in ("that", "whether") and not second.startswith("nn"):
            return Frame.CLAUSE
        if key == "to" and second == "vb":
            return Frame.INFINITIVE | Frame.NO_OBJECT
        if key.endswith("ing") and self._batch.lexicon.verb[self._batch.ids[at]] >= 0:
            return Frame.GERUND
        if TAG[tag] in _OPENS_OBJECT and key not in _TIMES:
            return Frame.OBJECT | Frame.CLAUSE if tag == "prp" else Frame.OBJECT
        return Frame.NO_OBJECT

    def admits(self, words: str, part: str) -> bool:
        """Whether the words that follow let these stand here: not "give up it", nor "people' hats"."""
        following = self._batch.key(self._last + 1)
        if part == VERB and " " in words and following in _OBJECT_PRONOUNS:
            return words.rpartition(" ")[2] not in _PARTICLES
        owns = self._batch.ids[self._last + 1] == self._batch.lexicon.id("'")
        return words.endswith("s") or not owns

    def edits(self, rivals: Sequence[str]) -> list[tuple[Edit, ...]]:
        """For each synonym, the edits that put it here, in the old word's case and with the right "a" or "an"."""
        batch, at = self._batch, self._article
        edits: list[tuple[Edit, ...]] = [(self._edit(rival),) for rival in rivals]
        # A capital inside a sentence is the name of a letter, as in "vitamin A".
        if batch.key(at) in ("a", "an") and not batch.named[at]:
            sounds = Batch(batch.lexicon, rivals)
            for number, opening in enumerate(np.flatnonzero(sounds.ids == batch.lexicon.bos).tolist()):
                sound = article_for(sounds, opening + 1)
                article = batch.texts[at][0] + ("N" if batch.shouted[at] else "n") * (sound == Is.AFTER_AN)
                if sound != EITHER and article != batch.texts[at]:
                    edits[number] = ((int(batch.starts[at]), int(batch.ends[at]), article), *edits[number])
        return edits

    def log10(self, edits: Sequence[tuple[Edit, ...]], scorer: Scorer) -> np.ndarray:
        """The log10 of the words round the slot after each of these edits."""
        batch = self._batch
        opening = max(self._first - _REACH, int(batch.first[self._first]) + 1)
        after = [batch.texts[at] for at in range(self._last + 1, self._last + _REACH) if batch.shapes[at] != EDGE]
        sentences = []
        for *article, (_, _, words) in edits:
            before = [
                article[0][2] if article and at == self._article else batch.texts[at]
                for at in range(opening, self._first)
            ]
            sentences.append([*before, *words.replace("-", " ").rstrip("'’").split(), *after])
        return totals(sentences, scorer)

    def _auxiliary(self) -> str:
        """The word before the slot and any adverbs."""
        before = self._first - 1
        while TAGS[self._tags[before]] == "rb":
            before -= 1
        return self._batch.key(before)

    def _edit(self, words: str) -> Edit:
        """A plural in -s takes only the apostrophe of a possessive: "children's" becomes "kids'"."""
        lexicon, cased = self._batch.lexicon, self._cased(words)
        last = lexicon.id(words.split()[-1])
        if self._ending and words[-1] == "s" and last >= 0 and lexicon.flags[last] & Is.PLURAL:
            return self.start, self.end + len(self._ending), cased + self._batch.source(self._first)[self.end]
        return self.start, self.end, cased

    def _cased(self, words: str) -> str:
        shape = self._batch.shapes[self._first]
        if shape == UPPER and self._batch.shouted[self._first]:
            return words.upper()
        if shape == UPPER:
            return words.upper() if self._batch.lexicon.has(self._batch.ids[self._first], Is.LOWER) else words
        return words[0].upper() + words[1:] if shape == CAPITAL else words


def totals(sentences: Sequence[Sequence[str]], scorer: Scorer) -> np.ndarray:
    """The log10 of the words of each sentence."""
    log10 = np.nan_to_num(np.maximum(scorer(sentences), FLOOR))
    return np.add.reduceat(log10, np.cumsum([0, *map(len, sentences[:-1])]))
