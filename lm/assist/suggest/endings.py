"""Where a phrase that completes a sentence may stop."""

import re

import numpy as np

from lm.assist.english.lexicon import Is
from lm.assist.english.tags import ADJECTIVES, TAG, VERBS
from lm.assist.models.ensemble import Ensemble
from lm.assist.suggest.cursor import Cursor
from lm.assist.suggest.suggester import Spot, Suggester

#: A phrase may stop where a sentence or clause ends this often, by the neural model and by the n-gram models.
_LEAST_FORECAST, _LEAST = 0.03, 0.055
_STOPS, _PUNCTUATION = ("</s>", ".", "।", "。"), (".", ",", "?")
#: A phrase does not stop at these, nor at the tags below, whatever a model of speech says.
_LEADING = frozenset(
    "a an the my your his its our their i we he she they am is are was were be been have has had very not no such "
    "most own i'm it's that's we're they're you're i'll we'll i've we've don't didn't doesn't can't won't".split()
)
_LEADING_TAGS = frozenset(TAG[tag] for tag in "cc wrb wp wdt pdt in of to md".split())
#: These are objects after a verb or a preposition. Anywhere else they are likely to be subjects, and need a verb.
_OBJECTS, _GOVERNING = ("it", "you"), frozenset((*VERBS, TAG["in"], TAG["of"], TAG["to"], TAG["rp"]))
_CONJUNCTIONS = ("if", "that", "whether", "because", "while", "although", "unless", "as")
_NEED_A_NOUN = ("a", "an", "my", "your", "our", "their", "its", "most")
#: A phrase such as "one of the most important" is not finished by a singular noun.
_AWAITS_PLURAL = re.compile(r"\b(?:one|each|many|several|both) of (?:(?!(?:in|of|on|to|for|at|with|is|was) )\w+ )*\w+$")


def ending(suggester: Suggester, spot: Spot) -> float:
    """The probability that a sentence or a clause ends here, or 0 if the phrase may not stop."""
    cursor, lexicon, mixture = spot.cursor, suggester.lexicon, suggester.mixture_at(spot)
    main = mixture[0][0]
    if main.english and _dangles(cursor):
        return 0
    stops = [float((10.0 ** corpus.after(cursor.history, _STOPS)[0]).sum()) for corpus, _ in mixture]
    if suggester.built_in(main):
        stops[0] = _in_writing(suggester.ensemble, cursor, stops[0])
    probability, least = float(np.dot(stops, [weight for _, weight in mixture])), _LEAST
    if spot.forecast and main.english:
        probability, least = spot.forecast.ending, _LEAST_FORECAST
    elif (main.ids(_STOPS) < 0).all():  # A model that knows no ends.
        probability = least
    if cursor.keys[-1] == "that" and lexicon.tag[cursor.batch.ids[cursor.at - 2]] in VERBS:
        return max(probability, least)
    return probability if probability >= least else 0


def _dangles(cursor: Cursor) -> bool:
    """Whether the last word plainly waits for another."""
    lexicon, ids = cursor.batch.lexicon, cursor.batch.ids[cursor.at - 2 : cursor.at]
    if not lexicon.flags[ids[1]] & Is.SPELT:
        return False
    (second_last, last), (tag_before, tag) = cursor.keys[-2:], lexicon.tag[ids].tolist()
    return (
        last in _LEADING
        or tag in _LEADING_TAGS
        or (last in _OBJECTS and (tag_before not in _GOVERNING or second_last in _CONJUNCTIONS))
        or (tag in ADJECTIVES and second_last in _NEED_A_NOUN)
        or (tag == TAG["nn"] and _AWAITS_PLURAL.search(" ".join(cursor.history[-7:])) is not None)
        or (last == "then" and tag_before == TAG["cc"])
    )


def _in_writing(ensemble: Ensemble, cursor: Cursor, in_speech: float) -> float:
    """The probability of an ending. The base model has learnt from speech, so models with punctuation temper it."""
    batch, punctuation = cursor.batch, ensemble.lexicon.vocabulary.ids(_PUNCTUATION)
    sentence = slice(batch.first[cursor.at] - 1, cursor.at)
    written = [
        (10.0 ** part.next((batch.class_ids() if part.by_class else batch.ids)[sentence], punctuation)[0]).sum()
        for part in ensemble.components[1:]
    ]
    return float(np.sqrt(in_speech * max(written)))
