"""Right words in the wrong place: where a small change makes the text much likelier than the slip is rare."""

import numpy as np

from lm.assist.analysis.batch import LOWER
from lm.assist.analysis.edits import Edits
from lm.assist.checks.review import Review
from lm.assist.checks.wording.costs import margins
from lm.assist.english import typography
from lm.assist.english.lexicon import Is, Slip
from lm.assist.rules import contrast

#: For each slip: the rule, and what the writer is told.
SLIPS = {
    Slip.LISTED: ("confused-word", "“{old}” and “{new}” are easily confused. “{new}” fits much better here."),
    Slip.HOMOPHONE: ("confused-word", "“{old}” sounds like “{new}”, which fits much better here."),
    Slip.NEAR_SOUND: ("confused-word", "“{old}” sounds much like “{new}”, which fits better here."),
    Slip.TYPO: ("confused-word", "“{old}” is a word, but “{new}” fits much better here."),
    Slip.APOSTROPHE: ("confused-word", "Here “{new}” probably needs its apostrophe."),
    Slip.POSSESSIVE: (
        "possessive-or-plural",
        "An apostrophe shows ownership, and a plural has none. “{new}” fits here.",
    ),
    Slip.JOIN: ("word-break", "Here “{new}” is written as one word."),
    Slip.SPLIT: ("word-break", "Here “{new}” is written as two words."),
    Slip.NUMBER: ("unusual-number", "Singular or plural? “{new}” fits better here."),
    Slip.AGREEMENT: ("subject-verb", "“{old}” does not agree with the words around it. Try “{new}”."),
    Slip.VERB_FORM: ("unusual-verb-form", "Another form of this verb, “{new}”, fits better here."),
    Slip.WORD_FORM: ("unusual-word-form", "Another form of this word, “{new}”, fits better here."),
    Slip.ARTICLE: ("unusual-article", "“{new}” is the usual article here."),
    Slip.PREPOSITION: ("unusual-preposition", "“{new}” is the usual preposition here."),
    Slip.NO_ARTICLE: ("unusual-article", "An article seems to be missing here."),
    Slip.NO_PREPOSITION: ("unusual-preposition", "A preposition seems to be missing here."),
    Slip.NO_VERB: ("missing-verb", "A verb seems to be missing here."),
    Slip.EXTRA_ARTICLE: ("unusual-article", "No article is needed here."),
    Slip.EXTRA_PREPOSITION: ("unusual-preposition", "No preposition is needed here."),
    Slip.NO_COMMA: ("missing-comma", "A comma usually stands here."),
    Slip.NO_HYPHEN: ("missing-hyphen", "These words work as one here, and usually take a hyphen."),
}
#: What it adds that a neighbour was misspelt.
_BESIDE_ERROR = 0.5
#: An alternative is offered if it is no further behind the best fix than this.
_ALSO = 2.0


def confusions(review: Review) -> None:
    _check(review, Slip.LISTED, Slip.SPLIT)


def forms(review: Review) -> None:
    _check(review, Slip.NUMBER, Slip.EXTRA_PREPOSITION)


def marks(review: Review) -> None:
    _check(review, Slip.NO_COMMA, Slip.NO_HYPHEN)


def _check(review: Review, first: Slip, last: Slip) -> None:
    edits, margin = review.weighed[0], margins(review)
    margin -= _BESIDE_ERROR * (review.taken[edits.start - 1] | review.taken[edits.stop]) * (first < Slip.NO_COMMA)
    due = np.flatnonzero((margin > 0) & (edits.slip >= first) & (edits.slip <= last))
    for number in due[np.argsort(-margin[due], kind="stable")].tolist():
        start, stop = int(edits.start[number]), int(edits.stop[number])
        if review.unsettled[start : max(stop, start + 1)].any() or _outdone(edits, margin, number, last):
            continue
        rivals = np.flatnonzero((edits.start == start) & (edits.stop == stop) & (margin > margin[number] - _ALSO))
        rivals = rivals[np.argsort(-margin[rivals], kind="stable")].tolist()
        if _report(review, edits, [number, *rivals]):
            reach = 0 if first >= Slip.NO_COMMA else 2
            review.unsettled[start - reach : max(stop + reach, start + 1)] = True


def _outdone(edits: Edits, margin: np.ndarray, number: int, last: Slip) -> bool:
    """Whether a later check has a much better account of the same place."""
    near = (np.abs(edits.start - edits.start[number]) <= 1) & (edits.slip > last) & (edits.slip < Slip.NO_COMMA)
    return bool((margin[near] > margin[number] + 0.5).any())


def _report(review: Review, edits: Edits, numbers: list[int]) -> bool:
    """An insertion or a deletion takes in a neighbouring word."""
    batch, best = review.batch, numbers[0]
    start, stop, slip = int(edits.start[best]), int(edits.stop[best]), Slip(edits.slip[best])
    rule, message = SLIPS[slip]
    if slip == Slip.NO_COMMA:
        return review.add_comma(start, rule, message)
    if slip == Slip.NO_HYPHEN:
        fix = f"{batch.texts[start - 1]}-{batch.texts[start]}"
        return "\n" not in review.between(start) and review.report(start - 1, start + 1, rule, message, [fix])
    numbers = [
        n for n in numbers if edits.slip[n] < Slip.NO_COMMA and (edits.first[n] >= 0) == (edits.first[best] >= 0)
    ]
    words = [review.spelt(edits.words(number)) for number in numbers]
    if start == stop:
        following = batch.texts[start]
        if (
            batch.opens[start]
            and not batch.shouted[start]
            and not review.lexicon.flags[batch.ids[start]] & Is.MOSTLY_NAME
        ):
            following = following.lower() if review.lexicon.flags[batch.ids[start]] & Is.LOWER else following
        opening = batch.opens[start] and (batch.shapes[start] != LOWER or review.wants_capital[start])
        words = [
            word.upper() if batch.shouted[start] else typography.capitalised(word) if opening else word
            for word in words
        ]
        return review.report(start, stop + 1, rule, message, [f"{word} {following}" for word in words])
    if not words[0]:
        following = batch.texts[stop]
        return review.report(
            start,
            stop + 1,
            rule,
            message,
            [following if batch.shouted[stop] else typography.like(batch.texts[start][:1], following)],
        )
    fixes = [review.match_case(start, word) for word in words]
    explanation = contrast(batch.texts[start], fixes[0]) if rule == "confused-word" else ""
    message = message.format(old=batch.texts[start], new=fixes[0])
    return review.report(start, stop, rule, message, fixes, explanation=explanation)
