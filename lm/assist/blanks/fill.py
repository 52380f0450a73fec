"""Ranks the articles and prepositions that fit a blank."""

import re
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from lm.assist.analysis.batch import BLANK, Batch
from lm.assist.analysis.edits import NONE
from lm.assist.blanks.features import choices, features
from lm.assist.blanks.usage import objections
from lm.assist.english import typography
from lm.assist.models import gaps
from lm.assist.models.scored import ScoredBatch
from lm.assist.results import Blank

BLANKS = re.compile(r"_{3,}")
#: Someone who leaves a blank thinks that a word belongs there: in log10, how much less often none does.
_NO_WORD = 2.0
#: The same, for the rarer prepositions: it is mostly the common ones that a writer is unsure of.
_RARER = 0.35
_OFFERED = 8


#: Given the batch, the blanks and a row of ids and of log10 for each, it gives other log10.
SecondOpinion = Callable[[Batch, np.ndarray, np.ndarray, np.ndarray], np.ndarray]


def blanks(scored: ScoredBatch, second_opinion: SecondOpinion | None = None) -> Iterator[tuple[int, Blank]]:
    """Each blank, with the number of its paragraph."""
    batch, lexicon = scored.batch, scored.lexicon
    at = np.flatnonzero(batch.shapes == BLANK)
    if not len(at):
        return
    edits = choices(scored, at)
    if scored.model:
        log10 = scored.rescorers[0].gain(edits)
    else:
        shown = features(scored, at, edits)
        log10 = shown["rough"] + scored.ensemble.rank("blanks", shown)
    choice_ids, log10 = edits.first.reshape(len(at), -1), log10.reshape(len(at), -1)
    if second_opinion:
        log10 = second_opinion(batch, at, choice_ids, log10)
    usage = objections(scored, at, choice_ids)
    shares = _shares(log10 + usage)
    for corpus, rescorer in zip(scored.corpora, scored.corpus_rescorers, strict=True):
        # A corpus has the more say, the more of the phrase it holds.
        _, edited = rescorer.windows(edits)
        held = np.maximum(edited.orders.reshape(len(at), -1).max(axis=1, keepdims=True) - 1, 0)
        say = 1 - (1 - min(corpus.weight, 0.9)) ** (held / 2)
        shares = (1 - say) * shares + say * _shares(edited.log10.reshape(len(at), -1) + usage)
    for place, ids, share in zip(at.tolist(), choice_ids, shares, strict=True):
        best = np.argsort(-share, kind="stable")[:_OFFERED]
        words = ["" if id == NONE else lexicon.word(id) for id in ids[best].tolist()]
        if batch.shouted[place - 1] or batch.shouted[place + 1]:
            words = [word.upper() for word in words]
        elif batch.opens[place]:
            words = [typography.capitalised(word) for word in words]
        span = int(batch.starts[place]), int(batch.ends[place])
        yield int(batch.paragraph[place]), Blank(*span, tuple(words), tuple(share[best].tolist()))


def _shares(log10: np.ndarray) -> np.ndarray:
    log10 = log10.astype(np.float64)
    log10[:, 0] -= _NO_WORD
    log10[:, -len(gaps.RARER_PREPOSITIONS.split()) :] -= _RARER
    odds = 10 ** (log10 - log10.max(axis=1, keepdims=True))
    return odds / odds.sum(axis=1, keepdims=True)


def filled(text: str, found: Iterable[Blank]) -> list[tuple[int, int, str]]:
    """The replacements that put each blank's first word in. Where none is needed, a space goes with the blank."""
    replacements, done = [], 0
    for blank in found:
        start, end, word = blank.start, blank.end, blank.suggestions[0]
        if word:
            word = " " * text[start - 1 : start].isalnum() + word + " " * text[end : end + 1].isalnum()
        elif text[end : end + 1] == " " and not text[start - 1 : start].isalnum():
            end += 1
            if any(other[:1].isupper() for other in blank.suggestions) and text[end : end + 1].islower():
                end, word = end + 1, text[end].upper()
        elif start > done and text[start - 1] == " " and not text[end : end + 1].isalnum():
            start -= 1
        replacements.append((start, end, word))
        done = end
    return replacements
