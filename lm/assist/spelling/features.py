"""What the speller's ranker is shown of each guess."""

import numpy as np

from lm.assist.analysis.batch import LOWER
from lm.assist.english.lexicon import Is
from lm.assist.models import edit_features
from lm.assist.models.ranker import Features
from lm.assist.models.scored import ScoredBatch
from lm.assist.models.spelling import SpellingModel
from lm.assist.spelling.guesses import Guesses
from lm.assist.spelling.speller import LONGEST, letters_of

#: The ranker's name in the built-in model.
RANKER = "spelling guesses"
#: The rough score of the runner-up, where there is none.
_NO_RIVAL = -20


def features(scored: ScoredBatch, model: SpellingModel, found: Guesses) -> Features:
    batch, lexicon, edits, at = scored.batch, scored.lexicon, found.edits, found.at
    best = at.searchsorted(at)
    starts, word = np.unique(best, return_inverse=True)
    runner_up = np.where(np.append(at, -1)[best + 1] == at, found.rough.take(best + 1, mode="clip"), _NO_RIVAL)
    written = [batch.key(i) for i in at[starts].tolist()]
    stems = [key.removesuffix("'s")[:LONGEST] for key in written]
    meant = [lexicon.word(id).removesuffix("'s") for id in edits.first.tolist()]
    typed, guessed = letters_of(stems), letters_of(meant)
    lengths, meant_lengths = (typed > 0).sum(axis=1)[word], (guessed > 0).sum(axis=1)
    as_word, as_name = (model.letters_log10(typed, of) for of in ("words", "names"))
    capital = batch.shapes[at] != LOWER
    spelling = np.where(
        capital, as_name.sum(axis=1, dtype=np.float64)[word], as_word.sum(axis=1, dtype=np.float64)[word]
    )
    of_guess = np.where(
        capital, *(model.letters_log10(guessed, of).sum(axis=1, dtype=np.float64) for of in ("names", "words"))
    )
    shown = _context(scored, found)
    fit = (shown["model 0 gain of what follows"] + shown["model 1 gain of what follows"]) / 2
    return shown | {
        "distance": edits.cost,
        "distance for each letter": edits.cost / lengths,
        "distance beyond the nearest": edits.cost - np.minimum.reduceat(edits.cost, starts)[word],
        "source": edits.slip,
        "slip of the fingers": found.finger,
        "known correction": found.listed,
        "word has a known correction": np.maximum.reduceat(found.listed, starts)[word],
        "rough score": found.rough,
        "lead over its rival": found.rough - np.where(best == np.arange(len(at)), runner_up, found.rough[best]),
        # By Bayes's rule: the guess and then this slip, against a new word that happens to have these letters.
        "odds against a new word": lexicon.zipf[edits.first] - edits.cost - spelling,
        "odds against a new word, in context": (shown["model 0 own"] + shown["model 1 own"]) / 2
        + fit
        - edits.cost
        - spelling,
        "letters of guess likelier by": of_guess - spelling,
        "mean log10 of letters": spelling / (lengths + 1),
        "least log10 of letters": np.where(capital, as_name.min(axis=1)[word], as_word.min(axis=1)[word]),
        "more like a name than a word": (as_name - as_word).sum(axis=1, dtype=np.float64)[word],
        "zipf of guess": lexicon.zipf[edits.first],
        "zipf of its second word": np.where(edits.second >= 0, lexicon.zipf[edits.second], 0),
        "odds that guess has a capital": lexicon.capital[edits.first],
        "guess is a name": lexicon.has(edits.first, Is.MOSTLY_NAME),
        "guess makes a known name": np.maximum(
            lexicon.name_pairs.get(batch.ids[at - 1], edits.first),
            lexicon.name_pairs.get(edits.first, batch.ids[at + 1]),
        ),
        "uses of guess": batch.uses(at, edits.first),
        "guess has an apostrophe": np.array(["'" in guess for guess in meant]),
        "same first letter": typed[word, 1] == guessed[:, 1],
        "same last letter": typed[word, lengths] == guessed[np.arange(len(at)), meant_lengths],
        "letters more than guess": lengths - meant_lengths,
        "standing": found.known,
        "found in text": np.array([stem in model.attested for stem in stems])[word],
        "letters": lengths,
        "zipf": np.where(lexicon.has(batch.ids[at], Is.STAND_IN), 0, lexicon.zipf[batch.ids[at]]),
        "has a capital": capital,
        "has an apostrophe": np.array([("'" in key) + key.endswith("'s") for key in written])[word],
        "has an accent": np.array([not key.isascii() for key in written])[word],
        "used as a name": batch.named[at],
        "kind of token before": edit_features.neighbour(batch, at - 1),
        "kind of token after": edit_features.neighbour(batch, at + 1),
    }


def _context(scored: ScoredBatch, found: Guesses) -> Features:
    """What each n-gram model says of the guess in its sentence."""
    shown: Features = {}
    for number, rescorer in enumerate(scored.rescorers):
        written, edited = rescorer.windows(found.edits)
        shown |= {
            f"model {number} own": edited.own,
            f"model {number} gain": edited.log10 - written.log10,
            f"model {number} gain of what follows": edited.log10 - edited.own - written.log10 + written.own,
            f"model {number} fit": edited.fit,
            f"model {number} gain in orders": edited.orders - written.orders,
        }
    return shown | {"sum of fits": sum(shown[f"model {number} fit"] for number in range(len(scored.rescorers)))}
