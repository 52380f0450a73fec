"""The stages of the recipe. Unfinished parts stay in the work folder, and `pack` puts it into the package."""

import shutil
from collections import defaultdict
from collections.abc import Iterator

from lm.assist.analysis.batch import Batch
from lm.assist.english.lexicon import Lexicon
from lm.assist.models import builtin
from lm.assist.models.ensemble import COMPONENTS
from lm.ngram.model import Model
from lm.ngram.storage import container
from lm.threads import in_order
from resources.recipe import (
    boosting,
    choice_examples,
    corrected,
    cost_examples,
    logistic,
    neural_examples,
    ngrams,
    phrases,
    slips,
    sphinx,
    tagging,
    texts,
    wording_examples,
    work,
)
from resources.recipe import spelling as speller
from resources.recipe.boosting import Examples
from resources.recipe.correction_counts import count_arrays
from resources.recipe.cost_examples import Source
from resources.recipe.lexicon import Words, form_arrays, spelling_arrays

#: One in so many paragraphs of the training text is used for the model of capitals.
_CAPITALS_EVERY = 8
#: These capitalise in their own ways: "the Government", "Figure 2".
_ODDLY_CASED = ("speeches-australia", "letters-elife", "dialogue-sgd")
#: One in so many paragraphs of the held-out texts serves as clean text for the costs.
_CLEAN_EVERY = 2
#: How many times each held-out paragraph is used, with another blank in it.
_BLANKS = 2
#: How much an edit that was not made counts in corrected sentences, where half the errors are left, and in clean text.
_UNMARKED, _CLEAN = 0.5, 1.0
#: Slips are put into clean text far more often than people make them, so each counts for this much.
_PUT_IN = 0.1


def base() -> None:
    builtin.FOLDER.mkdir(exist_ok=True)
    sphinx.base_model().save(builtin.FOLDER / "base.model")


def lexicon() -> None:
    spoken = builtin.base_model().vocabulary.words()
    words = Words(spoken)
    arrays = spelling_arrays(words)
    flags = arrays["flags"]
    arrays |= tagging.tag_arrays(words, flags)
    arrays |= form_arrays(words, flags, arrays["tags"][:, 0]) | phrases.phrase_arrays(words, flags, spoken)
    arrays |= speller.speller_arrays(words, flags) | speller.bloom_arrays(words, flags)
    arrays |= slips.slip_arrays(Lexicon(arrays))
    container.write(builtin.FOLDER / "lexicon.bin", "lexicon", builtin.VERSION, {}, arrays)


def tokens() -> None:
    """An interrupted run keeps the texts that it has done. After a finished one, all are done again."""
    if work.path("finished", "tokens").exists():
        work.path("finished", "tokens").unlink()
        shutil.rmtree(work.path("tokens", ""))
    for name in texts.TEXTS:
        texts.tokenise(name)


def ngram_model(name: str) -> None:
    model, arrays = ngrams.train(name, builtin.lexicon(), (batch for batch, _ in texts.batches()))
    model.save(work.path("ngrams", f"{name}.model"))
    work.write(work.path("ngrams", f"{name}.bin"), arrays)
    work.write(work.path("ngrams", "base.bin"), ngrams.base_tables(builtin.lexicon(), builtin.base_model()))


def network(name: str) -> None:
    from resources.recipe import networks  # PyTorch takes seconds to load.

    work.write(work.path("networks", f"{name}.bin"), networks.fit(name, builtin.lexicon(), list(texts.batches())))


def capitals() -> None:
    sampled = (texts.read(name)[0][::_CAPITALS_EVERY] for name in texts.TEXTS if name not in _ODDLY_CASED)
    batches = (Batch(builtin.lexicon(), paragraphs) for paragraphs in sampled if paragraphs)
    work.write(work.path("networks", "capitals.bin"), logistic.capital_arrays(batches))


def _fit(name: str, examples: list[Examples], trees: int) -> None:
    work.write(work.path("rankers", f"{name}.bin"), boosting.fit(name, examples, trees))


def wording() -> None:
    examples = defaultdict(list)
    for part in work.held_out():
        for family, own in wording_examples.examples(*part).items():
            examples[family].append(own)
    for family, parts in examples.items():
        _fit(family, parts, 300)


def blanks() -> None:
    _fit("blanks", [choice_examples.blanks(*part) for part in work.held_out() for _ in range(_BLANKS)], 300)


def words_ahead() -> None:
    _fit("words_ahead", [choice_examples.words_ahead(*part) for part in work.held_out()], 400)


def costs() -> None:
    rankers, counts = work.fitted("rankers"), count_arrays(builtin.lexicon(), corrected.sentences())
    sources = _sources(slice(None), slice(0, None, _CLEAN_EVERY), _CLEAN, counts, rankers)
    parts = list(in_order(cost_examples.examples, sources))
    of_slips = cost_examples.slip_costs(parts)
    parts = [part._replace(baseline=part.baseline - of_slips[part.features["slip"]]) for part in parts]
    arrays = boosting.fit("costs", parts, 200, 0.1, cost_examples.LINEAR) | counts | {"slip costs": of_slips}
    work.write(work.path("costs", "costs.bin"), arrays)


def neural() -> None:
    work.write(work.path("neural", "neural.bin"), neural_examples.fit())


def _sources(real: slice, clean: slice, clean_weight: float, *arrays: boosting.Arrays) -> Iterator[Source]:
    yield from (Source(*part, 1, _UNMARKED, False) for part in work.real(real, *arrays))
    yield from (Source(*part, _PUT_IN * clean_weight, clean_weight, True) for part in work.clean(clean, *arrays))


def pack() -> None:
    work.write(builtin.FOLDER / "fitted.bin", work.fitted("ngrams") | work.fitted("networks"))
    for name in ("rankers", "costs", "neural"):
        work.write(builtin.FOLDER / f"{name}.bin", work.fitted(name))
    for name in COMPONENTS[1:]:
        Model.open(work.path("ngrams", f"{name}.model")).save(builtin.FOLDER / f"{name}.model")
