"""The stages of the recipe. What is half made stays in the work folder, and `pack` puts it into the package."""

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
    spelling_examples,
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
from resources.recipe.work import FOLDS, SHIPPED

#: These capitalise in their own ways.
_ODDLY_CASED = ("old speeches", "definitions", "cookbook")
#: One in so many paragraphs of the held-out texts serves as clean text for the costs.
_CLEAN_EVERY = 2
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


def models() -> None:
    words, batches = builtin.lexicon(), {}
    for name in texts.READERS:
        paragraphs = work.paragraphs(name)
        batches[name] = [Batch(words, paragraphs[at : at + 5000]) for at in range(0, len(paragraphs), 5000)]

    def without(names: tuple[str, ...]) -> list[Batch]:
        return [batch for name, own in batches.items() if name not in names for batch in own]

    for fold, held_out in {SHIPPED: (), **FOLDS}.items():
        trained, arrays = ngrams.small_models(words, without(held_out))
        arrays |= ngrams.base_tables(words, builtin.base_model()) | logistic.gap_arrays(without(held_out))
        if fold == SHIPPED:
            arrays |= logistic.capital_arrays(without(_ODDLY_CASED))
        for name, model in trained.items():
            model.save(work.path(fold, f"{name}.model"))
        work.write(work.path(fold, "fitted.bin"), arrays)


def _fit(name: str, examples: list[Examples], trees: int) -> None:
    work.write(work.path("rankers", f"{name}.bin"), boosting.fit(name, examples, trees))


def wording() -> None:
    examples = defaultdict(list)
    for part in work.held_out():
        for family, own in wording_examples.examples(*part).items():
            examples[family].append(own)
    for family, parts in examples.items():
        _fit(family, parts, 300)


def spelling() -> None:
    made_up = [spelling_examples.examples(*part) for part in work.held_out()]
    _fit("spelling", [*made_up, spelling_examples.real_examples(work.ensemble(SHIPPED), corrected.sentences())], 400)


def blanks() -> None:
    _fit("blanks", [choice_examples.blanks(*part) for part in work.held_out()], 200)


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
    """The clean paragraphs are among those that the costs were not fitted to."""
    neural_examples.model()
    arrays = work.fitted("rankers") | work.fitted("costs")
    for name, (examples, real, clean, trees, linear) in neural_examples.RANKERS.items():
        sources = _sources(real, clean, neural_examples.CLEAN, arrays)
        parts = [part for own in in_order(examples, sources) for part in own]
        fitted = boosting.fit(name, parts, trees, 0.05, linear, depth=4)
        work.write(work.path("neural", f"{name}.bin"), fitted)
        arrays |= fitted


def _sources(real: slice, clean: slice, clean_weight: float, *arrays: boosting.Arrays) -> Iterator[Source]:
    yield from (Source(*part, 1, _UNMARKED, False) for part in work.real(real, *arrays))
    yield from (Source(*part, _PUT_IN * clean_weight, clean_weight, True) for part in work.clean(clean, *arrays))


def pack() -> None:
    work.write(builtin.FOLDER / "fitted.bin", work.read(work.path(SHIPPED, "fitted.bin")))
    for name in ("rankers", "costs", "neural"):
        work.write(builtin.FOLDER / f"{name}.bin", work.fitted(name))
    for name in COMPONENTS[1:]:
        Model.open(work.path(SHIPPED, f"{name}.model")).save(builtin.FOLDER / f"{name}.model")
