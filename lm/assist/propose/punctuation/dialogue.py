"""Punctuation of dialogue that spans two sentences, as the tokeniser sees them. The rest is in the usage tables."""

from collections.abc import Iterator

from lm.assist.propose.proposal import Priority, Proposal
from lm.assist.propose.review import Review
from lm.assist.propose.usage.patterns import OLD, compiled

#: The first word of the dialogue tag that follows a question or an exclamation: “Who?” She asked.
_TAG = (
    "QUESTION_MARK|! ” END NEXT_SENTENCE START [he|she|they|we|the|MY -> ] ( after( SUBJECT ) / ADJECTIVE*2 NOUN ) "
    "SAYING&!called|added|continued|explained|admitted|insisted PAUSE|ADVERB"
)
#: A full stop between a dialogue tag and the quotation that it introduces: She said. “Go.”
_STOP = "START then|and|but|so? SIMPLE_SUBJECT MID said|says|asked|asks|replied [. -> ] END NEXT_SENTENCE START “"


def propose(review: Review) -> Iterator[Proposal]:
    batch = review.batch
    for first, _, spans in compiled(_TAG).matches(review.tokens):
        at = spans[OLD][0]
        if batch.paragraph[first] == batch.paragraph[at] and batch.texts[at].istitle():
            message = "The sentence continues after the quotation, so no capital is needed."
            yield review.proposal(
                at, at + 1, "dialogue-punctuation", message, [batch.texts[at].lower()], Priority.MECHANICS
            )
    for first, last, spans in compiled(_STOP).matches(review.tokens):
        # After another quotation, the tag may belong to that one.
        follows_quotation = batch.source(first)[: batch.starts[first]].rstrip().endswith(("”", '"', "’", "'"))
        if batch.paragraph[first] == batch.paragraph[last - 1] and not follows_quotation:
            message = "The sentence continues into the quotation, so use a comma."
            yield review.proposal(*spans[OLD], "dialogue-punctuation", message, [",", ":"], Priority.MECHANICS)
