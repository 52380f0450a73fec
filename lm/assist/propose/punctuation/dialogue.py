"""A capital on the "she asked" that follows a question or a cry. Other punctuation of dialogue is in the tables."""

from collections.abc import Iterator

from lm.assist.propose.proposal import Priority, Proposal
from lm.assist.propose.review import Review
from lm.assist.propose.usage.patterns import OLD, compiled

#: The speech and its tag are two sentences to the tokeniser, and may be two paragraphs.
_TAG = "QUESTION_MARK|! ” END <gap> START [he|she|they|we -> ] SAYING&!called|added|continued PAUSE|ADVERB"


def propose(review: Review) -> Iterator[Proposal]:
    batch = review.batch
    for first, _, spans in compiled(_TAG).matches(review.tokens):
        at = spans[OLD][0]
        if batch.paragraph[first] == batch.paragraph[at] and batch.texts[at].istitle():
            message = "The sentence goes on after the speech, so no capital is needed."
            yield review.proposal(
                at, at + 1, "dialogue-punctuation", message, [batch.texts[at].lower()], Priority.MECHANICS
            )
