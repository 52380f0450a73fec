"""A batch together with all that the models make of it, each part worked out when it is first asked for."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from lm.assist import gaps, tagger
from lm.assist.batch import Batch
from lm.assist.corpus import Corpus
from lm.assist.edits import Edits
from lm.assist.knowledge import Knowledge
from lm.assist.views import Reading


class Scene:
    """With a `model`, that takes the place of the built-in n-gram models and of all that was fitted to them."""

    def __init__(
        self,
        knowledge: Knowledge,
        paragraphs: Sequence[str],
        corpora: Sequence[Corpus] = (),
        model: Corpus | None = None,
    ) -> None:
        self.knowledge, self.lexicon, self.corpora, self.model = knowledge, knowledge.lexicon, corpora, model
        self.batch = Batch(self.lexicon, paragraphs)

    @cached_property
    def readings(self) -> list[Reading]:
        """The main model's comes first."""
        if self.model:
            return [self.model.reading(self.batch)]
        return [Reading(view, self.batch) for view in self.knowledge.views]

    @cached_property
    def corpus_readings(self) -> list[Reading]:
        return [corpus.reading(self.batch) for corpus in self.corpora]

    @cached_property
    def tags(self) -> tuple[np.ndarray, np.ndarray]:
        """Each token's part of speech, and that of its contracted part or -1."""
        return tagger.tag(self.batch)

    def gap(self, start: np.ndarray, stop: np.ndarray) -> np.ndarray:
        """The log10 of each of `gaps.OUTCOMES` in place of the tokens from `start` up to `stop`."""
        return self.knowledge.gaps.log10(gaps.features(self.batch, start - 1, stop))

    def reread(self, at: np.ndarray, ids: np.ndarray) -> None:
        """Take these tokens for other words from now on, as when their spelling has been mended."""
        if len(at):
            self.batch.reread(at, ids)
            for name in ("readings", "corpus_readings", "tags"):
                self.__dict__.pop(name, None)

    def corpus_support(self, edits: Edits) -> np.ndarray:
        """What the writer's corpora add to each edit's gain: they speak only through phrases that they hold."""
        support = np.zeros(len(edits), np.float32)
        for corpus, reading in zip(self.corpora, self.corpus_readings, strict=True):
            written, edited = reading.windows(edits)
            lead = (edited.orders - written.orders).astype(np.float32)
            agreed = np.sign(lead) == np.sign(edited.log10 - written.log10)
            support += np.clip(np.where(lead < 0, 1.2, 0.35) * lead, -6, 1.5) * agreed * min(1, 4 * corpus.weight)
        return support
