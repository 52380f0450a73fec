"""Checks English text in three steps. This is the only file that knows their order.

1. Propose. Each source looks at the text and returns proposals. No source sees what another proposed.
2. Score. The n-gram models, and the neural model if there is one, give each doubtful proposal a margin.
3. Resolve. One pure function decides which proposals become findings.

Spelling is a round of its own and goes first, because the other sources read the corrected words.
No source reads beyond a sentence, so typing in one sentence leaves the underlines of the others as they are.
"""

from collections.abc import Callable, Collection, Iterable
from typing import TYPE_CHECKING

from lm.assist.models.scored import ScoredBatch
from lm.assist.propose import a_an, doubled, spelling, stray_keys, unusual, variety
from lm.assist.propose.proposal import Priority, Proposal, TextEdit
from lm.assist.propose.punctuation import (
    apostrophes,
    capitals,
    commas,
    compounds,
    dialogue,
    full_width,
    ordinals,
    spacing,
)
from lm.assist.propose.review import Review
from lm.assist.propose.usage import check as usage
from lm.assist.propose.usage import nonwords
from lm.assist.propose.wording import check as wording
from lm.assist.results import Finding, Options
from lm.assist.score import ngrams

if TYPE_CHECKING:
    from lm.assist.score.neural import NeuralScorer

Source = Callable[[Review], Iterable[Proposal]]

#: Of two conflicting proposals with the same priority and margin, that of the earlier source is kept.
WORD_SOURCES: tuple[Source, ...] = (
    doubled.propose,
    apostrophes.propose,
    stray_keys.propose,
    nonwords.propose,
    capitals.names,
    variety.propose,
)
SENTENCE_SOURCES: tuple[Source, ...] = (
    usage.propose,
    ordinals.propose,
    full_width.propose,
    dialogue.propose,
    a_an.propose,
    compounds.propose,
    capitals.openings,
    capitals.strays,
    commas.propose,
    spacing.propose,
    unusual.propose,
)


def check(scored: ScoredBatch, options: Options, neural: "NeuralScorer | None" = None) -> list[list[Finding]]:
    """The findings of each paragraph of the batch, in order."""
    found: list[list[Finding]] = [[] for _ in scored.batch.paragraphs]
    for proposal in resolve(proposals(scored, options, neural), options.disabled_rules, options.disabled_kinds):
        found[proposal.paragraph].append(proposal.finding)
    return found


def proposals(scored: ScoredBatch, options: Options, neural: "NeuralScorer | None" = None) -> list[Proposal]:
    """Every proposal, scored. They are the same whichever rules are disabled, so they can be resolved again."""
    of_words, review = spelling_round(Review(scored, options, rescored=neural is not None), neural)
    of_sentences = [proposal for source in SENTENCE_SOURCES for proposal in source(review)]
    # Changes of wording are tried at nearly every word. They stay arrays until scoring has left only a few.
    if neural:
        of_sentences, edits = neural.score(review, of_sentences)
    else:
        edits = ngrams.score_wording(review)
    return [*of_words, *of_sentences, *wording.propose(review, edits)]


def spelling_round(review: Review, neural: "NeuralScorer | None" = None) -> tuple[list[Proposal], Review]:
    """The proposals for single words, and a review of the text with those words corrected."""
    proposed = [proposal for source in WORD_SOURCES for proposal in source(review)]
    guesses, odds = spelling.guess(review)
    if neural:
        odds = neural.score_spelling(review, resolve(proposed), guesses, odds)
    proposed += spelling.propose(review, guesses, odds)
    return proposed, review.after(resolve(proposed), spelling.deliberate_words(review))


def resolve(
    proposed: Iterable[Proposal], disabled_rules: Collection[str] = (), disabled_kinds: Collection[str] = ()
) -> list[Proposal]:
    """The proposals of one batch that are to be reported, in the order of the text.

    They are taken strongest first. One is dropped if a stronger one makes the same edit, underlines any of its tokens,
    or changes a word in its context. A disabled proposal does only the first of these, so that its edit does not come
    back under another rule, and every other edit can.
    """
    kept: list[Proposal] = []
    edits: set[tuple[int, TextEdit | None]] = set()
    underlined: set[int] = set()
    # In half steps, so that an insertion has a place: 2n is the gap before token n, and 2n + 1 is the token.
    changed: set[int] = set()
    for proposal in sorted((proposal for proposal in proposed if proposal.margin > 0), key=_strongest_first):
        edit, context = (proposal.paragraph, proposal.edit), proposal.context or (0, 0)
        if (
            (proposal.edit and edit in edits)
            or not underlined.isdisjoint(range(*proposal.span))
            or not changed.isdisjoint(range(2 * context[0] + 1, 2 * context[1]))
        ):
            continue
        edits.add(edit)
        if proposal.finding.rule in disabled_rules or proposal.finding.kind in disabled_kinds:
            continue
        kept.append(proposal)
        underlined.update(range(*proposal.span))
        if proposal.changes:
            changed.update(range(2 * proposal.changes[0], 2 * proposal.changes[1] + 1))
    return sorted(kept, key=lambda proposal: proposal.span)


def _strongest_first(proposal: Proposal) -> tuple[int, float, int]:
    """Of two sure proposals, the one that has seen more of the sentence goes first."""
    start, stop = proposal.context or (0, 0)
    return proposal.priority, -proposal.margin, start - stop if proposal.priority == Priority.SURE_RULE else 0
