"""A batch together with all that the models make of it, each part worked out when it is first asked for."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from lm.assist.analysis import tagger
from lm.assist.analysis.batch import Batch
from lm.assist.analysis.edits import Edits
from lm.assist.analysis.rescoring import Rescorer
from lm.assist.analysis.structure import Structure
from lm.assist.models import builtin, gaps
from lm.assist.models.corpus import Corpus
from lm.assist.models.ensemble import Ensemble


class ScoredBatch:
    """With a `model`, that takes the place of the built-in n-gram models and of all that was fitted to them."""

    def __init__(
        self,
        ensemble: Ensemble,
        paragraphs: Sequence[str],
        corpora: Sequence[Corpus] = (),
        model: Corpus | None = None,
        within: tuple[int, int] | None = None,
    ) -> None:
        self.ensemble, self.lexicon, self.corpora, self.model = ensemble, ensemble.lexicon, corpora, model
        self.batch = Batch(self.lexicon, paragraphs, within)

    @cached_property
    def rescorers(self) -> list[Rescorer]:
        """The main model's comes first."""
        if self.model:
            return [self.model.rescorer(self.batch)]
        return [Rescorer(component, self.batch) for component in self.ensemble.components]

    @cached_property
    def corpus_rescorers(self) -> list[Rescorer]:
        return [corpus.rescorer(self.batch) for corpus in self.corpora]

    @cached_property
    def tags(self) -> tuple[np.ndarray, np.ndarray]:
        """Each token's part of speech, and that of its contracted part or -1."""
        return tagger.tag(self.batch)

    @cached_property
    def structure(self) -> Structure:
        """Each sentence's structure, and the repairs that it suggests."""
        return Structure(builtin.structure(), self.batch)

    def gap(self, start: np.ndarray, stop: np.ndarray, across_sentences: bool = False) -> np.ndarray:
        """The log10 of each of `gaps.OUTCOMES` in place of the tokens from `start` up to `stop`."""
        return self.ensemble.gaps.log10(gaps.features(self.batch, start - 1, stop, across_sentences))

    def reread(self, at: np.ndarray, ids: np.ndarray) -> None:
        """Take these tokens for other words from now on, as when their spelling has been corrected."""
        if len(at):
            self.batch.reread(at, ids)
            for name in ("rescorers", "corpus_rescorers", "tags", "structure"):
                self.__dict__.pop(name, None)

    def corpus_support(self, edits: Edits) -> np.ndarray:
        """What the writer's corpora add to each edit's gain: they speak only through phrases that they hold."""
        support = np.zeros(len(edits), np.float32)
        for corpus, rescorer in zip(self.corpora, self.corpus_rescorers, strict=True):
            written, edited = rescorer.windows(edits)
            lead = (edited.orders - written.orders).astype(np.float32)
            agreed = np.sign(lead) == np.sign(edited.log10 - written.log10)
            support += np.clip(np.where(lead < 0, 1.2, 0.35) * lead, -6, 1.5) * agreed * min(1, 4 * corpus.weight)
        return support
