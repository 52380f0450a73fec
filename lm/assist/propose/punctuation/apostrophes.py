"""An apostrophe typed as a space or in the wrong place, and one in a word that takes none."""

from collections.abc import Iterator

import numpy as np

from lm.assist.analysis.batch import LOWER
from lm.assist.analysis.neighbours import following, preceding
from lm.assist.english.lexicon import Is
from lm.assist.english.tags import TAG, VERBS, between
from lm.assist.propose.proposal import Priority, Proposal
from lm.assist.propose.review import Review

_ENDINGS = {"nt": "n't", "t": "'t", "ve": "'ve", "ll": "'ll", "re": "'re", "m": "'m", "s": "'s"}
_RE_THE = ("the", "your", "my", "our", "this")
_PRONOUNS = ("their's", "our's", "your's", "her's")


def propose(review: Review) -> Iterator[Proposal]:
    yield from _typed_as_space(review)
    yield from _typed_as_neighbour(review)
    yield from _in_pronouns(review)


def _is_verb(review: Review, at: int) -> bool:
    """Whether "re" after a pronoun is "are", and neither a prefix nor the "re" of "writing to you re the bill"."""
    batch, lexicon = review.batch, review.lexicon
    after_object_taker = int(lexicon.tag[batch.ids[at - 2]]) in between("in", "to") or batch.key(at + 1) in _RE_THE
    prefix = lexicon.id("re" + batch.key(at + 1)) >= 0 and int(lexicon.tag[batch.ids[at + 1]]) in VERBS
    return not after_object_taker and not prefix


def _typed_as_neighbour(review: Review) -> Iterator[Proposal]:
    """The semicolon is the key next to it: "don;t". And one key too late it follows the word: "couldnt'"."""
    batch, lexicon = review.batch, review.lexicon
    for at in np.flatnonzero(batch.among("; ” “") & batch.touches & preceding(batch.is_word)).tolist():
        stem = batch.key(at - 1)
        if batch.touches[at + 1] and batch.is_word[at + 1]:
            word, stop = f"{stem}'{batch.key(at + 1)}", at + 2
        elif batch.texts[at] in "'’" and not lexicon.flags[batch.ids[at - 1]] & Is.LOWER and stem.endswith("nt"):
            word, stop = f"{stem[:-1]}'t", at + 1
        else:
            continue
        if (id := lexicon.id(word)) >= 0:
            fix = review.match_case(at - 1, lexicon.usual(id))
            yield review.proposal(
                at - 1, stop, "misplaced-apostrophe", f"“{fix}” has its apostrophe here.", [fix], Priority.WORD
            )


def _typed_as_space(review: Review) -> Iterator[Proposal]:
    batch, lexicon = review.batch, review.lexicon
    loose = (batch.shapes == LOWER) & batch.spaced & preceding(batch.is_word) & (batch.ends - batch.starts <= 2)
    loose &= (~lexicon.has(batch.ids, Is.OFFERED) | batch.among("re")) & ~following(batch.touches)
    for at in np.flatnonzero(loose).tolist():
        stem = batch.key(at - 1)
        id = lexicon.id(stem + _ENDINGS.get(batch.key(at), " "))
        pronoun = lexicon.tag[batch.ids[at - 1]] in (TAG["prp"], TAG["ex"]) or stem == "that"
        if id >= 0 and (batch.key(at).endswith("t") or (pronoun and (batch.key(at) != "re" or _is_verb(review, at)))):
            fix = review.match_case(at - 1, lexicon.usual(id))
            yield review.proposal(
                at - 1,
                at + 1,
                "misplaced-apostrophe",
                f"“{fix}” is one word, with an apostrophe.",
                [fix],
                Priority.WORD,
            )


def _in_pronouns(review: Review) -> Iterator[Proposal]:
    batch, lexicon = review.batch, review.lexicon
    for at in np.flatnonzero(lexicon.arrays["clitic"][batch.ids] == lexicon.id("'s")).tolist():
        word = batch.texts[at]
        if batch.key(at) in _PRONOUNS:
            fix = word[:-2] + word[-1]
            yield review.proposal(
                at, at + 1, "misplaced-apostrophe", f"“{fix}” takes no apostrophe here.", [fix], Priority.WORD
            )
