"""A lower-case "i", name or start of a sentence."""

import numpy as np

from lm.assist import case, casing
from lm.assist.batch import LOWER, MIXED
from lm.assist.checks.review import Review
from lm.assist.lexicon import Is

#: The log10 odds of a capital that a word needs which is also right in lower case.
_NEEDED = 1.3
#: A word that has a capital this much more often than not, in log10, is a name wherever it stands.
_SURELY_NAME = 0.3


def names(review: Review) -> None:
    batch, lexicon = review.batch, review.lexicon
    lower = (batch.shapes == LOWER) & ~review.taken
    label = (batch.touches & np.roll(batch.among("( - / ."), 1)) | np.roll(batch.touches & batch.among(") - /"), -1)
    for at in np.flatnonzero(lower & batch.among("i i'm i've i'll i'd") & ~label).tolist():
        if batch.key(at - 1) not in ("letter", "index", "variable", "each", "and/or") or len(batch.texts[at]) > 1:
            _capitalise(review, at, "“I” is always a capital.")
    named = (
        lower
        & lexicon.has(batch.ids, Is.NAMED)
        & ~lexicon.has(batch.ids, Is.LOWER)
        & lexicon.has(batch.ids, Is.OFFERED)
    )
    sure = np.flatnonzero(
        named & (lexicon.capital[batch.ids] > _SURELY_NAME) & (lexicon.zipf[batch.ids] > 4.2) & ~label
    )
    pair = lexicon.name_pairs.get(batch.ids, np.roll(batch.ids, -1)) * np.roll(batch.spaced, -1) == 2
    both = lexicon.has(batch.ids, Is.MOSTLY_NAME) | pair | np.roll(pair, 1)
    at = np.flatnonzero(lower & both & lexicon.has(batch.ids, Is.LOWER) & ~label)
    if len(at):
        before = (batch.named | (lexicon.capital[batch.ids] > 0) | pair)[at - 1]
        at = at[case.capital_odds(review.scene, at, before) > _NEEDED + review.caution]
    due = np.union1d(sure, at)
    due = set(due[~_own_usage(review, due)].tolist())
    for place in sorted(due):
        start, stop = (
            place - int(pair[place - 1] and lower[place - 1]),
            place + 1 + int(pair[place] and lower[place + 1]),
        )
        if stop - start == 1:
            _capitalise(review, place, "“{}” is a name, and takes a capital.")
        else:
            words = [lexicon.capitalised(id) for id in batch.ids[start:stop].tolist()]
            fix = words[0] + "".join(review.between(start + n) + word for n, word in enumerate(words[1:], 1))
            review.report(start, stop, "capitals", f"“{' '.join(words)}” is a name, and takes capitals.", [fix])


def _own_usage(review: Review, at: np.ndarray) -> np.ndarray:
    """Which words the writer's dictionary or a corpus has in lower case."""
    keys = [review.batch.key(place) for place in at.tolist()]
    corpora, own = review.scene.corpora, review.options.dictionary
    return np.array(
        [key in own or any(c.surface(key) == key and c.terms([key])[0] for c in corpora) for key in keys], bool
    )


def _capitalise(review: Review, at: int, message: str) -> None:
    batch = review.batch
    form, written = review.lexicon.capitalised(int(batch.ids[at])), batch.texts[at]
    fix = casing.capitalised(written) if form[1:] == form[1:].lower() else casing.apostrophes(written, form)
    review.report(at, at + 1, "capitals", message.format(fix), [fix])


def openings(review: Review) -> None:
    batch, lexicon = review.batch, review.lexicon
    for at in np.flatnonzero(review.wants_capital & lexicon.has(batch.ids, Is.OFFERED)).tolist():
        review.report(
            at, at + 1, "capitals", "A sentence starts with a capital.", [casing.capitalised(batch.texts[at])]
        )
    for at in np.flatnonzero(
        (batch.shapes == MIXED) & lexicon.has(batch.ids, Is.OFFERED) & (lexicon.zipf[batch.ids] > 4.5)
    ).tolist():
        word = batch.texts[at]
        if word[:2].isupper() and word[2:].isalpha() and word[2:].islower() and word[2:] != "s":
            review.report(at, at + 1, "capitals", "This word starts with two capitals.", [word.capitalize()])
