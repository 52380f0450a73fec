"""Gathers the facts of paragraphs."""

from collections.abc import Sequence

from lm.assist.analysis.batch import Batch
from lm.assist.document import abbreviations, punctuation, spellings, style, terms
from lm.assist.document.facts import Facts, Use
from lm.assist.models import builtin
from lm.assist.models.corpus import Corpus
from lm.assist.results import Finding, Options
from lm.assist.spelling.own_words import OwnWords

#: Paragraphs are read in batches of about this many characters, which bounds the memory.
_BATCH = 50_000
_DEFAULTS = Options()


def gather(texts: Sequence[str], options: Options = _DEFAULTS, corpora: Sequence[Corpus] = ()) -> list[Facts]:
    """The facts of each paragraph. They depend only on its text, the writer's dictionary and the corpora."""
    own_words = OwnWords(options.dictionary, corpora)
    found: list[Facts] = []
    size = 0
    for stop, text in enumerate(texts, 1):
        size += len(text)
        if size >= _BATCH or stop == len(texts):
            found += _facts(Batch(builtin.lexicon(), texts[len(found) : stop]), own_words)
            size = 0
    return found


def _facts(batch: Batch, own_words: OwnWords) -> list[Facts]:
    uses: list[list[Use]] = [[] for _ in batch.paragraphs]
    hints: list[list[Finding]] = [[] for _ in batch.paragraphs]
    for source in (
        spellings.varieties(batch),
        spellings.names(batch),
        spellings.unknown_words(batch, own_words),
        terms.uses(batch),
        abbreviations.uses(batch, own_words),
    ):
        for at, use in source:
            uses[batch.paragraph[at]].append(use)
    for at, hint in style.hints(batch):
        hints[batch.paragraph[at]].append(hint)
    return [
        Facts((*own_uses, *punctuation.uses(text)), (*own_hints, *punctuation.bracket_hints(text)))
        for text, own_uses, own_hints in zip(batch.paragraphs, uses, hints, strict=True)
    ]
