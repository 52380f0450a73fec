"""Word-by-word probabilities, for the writer who asks why and for fitting a corpus's weight."""

from collections.abc import Sequence
from itertools import islice

import numpy as np

from lm.assist.models.corpus import is_word
from lm.assist.results import WordReport
from lm.assist.suggest.cursor import REACH
from lm.assist.suggest.suggester import Suggester, WeightedModels
from lm.text.sentences import sentences
from lm.text.tokens import WORD, fold, tokenize

_MOST_WORDS = 80
_ALTERNATIVES = 3
_SAMPLE = 300


def log10_words(
    suggester: Suggester, tokens: Sequence[Sequence[str]], mixture: WeightedModels | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """For each token its log10 in the mixture, nan if it is no word, and the highest order that knew it."""
    keys = [[fold(token) for token in sentence] for sentence in tokens]
    scored = [(weight, *corpus.sentences(keys)) for corpus, weight in mixture or _mixture(suggester, tokens)]
    mixed = np.sum([weight * 10.0**log10 for weight, log10, _ in scored], axis=0)
    return np.log10(mixed), np.max([orders for _, _, orders in scored], axis=0)


def _mixture(suggester: Suggester, tokens: Sequence[Sequence[str]]) -> WeightedModels:
    sample = (fold(token) for sentence in tokens for token in sentence if is_word(token))
    return suggester.mixture(list(islice(sample, _SAMPLE)))


def explain(suggester: Suggester, text: str, position: int) -> list[WordReport]:
    spans = list(sentences(text))
    if not spans:
        return []
    start, end = next((span for span in reversed(spans) if span[0] <= position), spans[0])
    tokens = tokenize(text, start, end)
    written = [[token.text for token in tokens]]
    mixture = _mixture(suggester, written)
    log10, orders = log10_words(suggester, written, mixture)
    words = [number for number, token in enumerate(tokens) if token.kind == WORD and not np.isnan(log10[number])]
    nearest = sorted(words, key=lambda number: abs(tokens[number].start - position))[:_MOST_WORDS]
    reports = []
    for number in sorted(nearest):
        token, own = tokens[number], float(log10[number])
        before = [other.text for other in tokens[max(number - 8, 0) : number]]
        spot = suggester.spot(text[start : token.start], text[max(start - REACH, 0) : start])
        guard = spot.guard([fold(other.text) for other in tokens[number + 1 :]])
        rivals = [one.word for one in suggester.ranked(spot, "", 2 * _ALTERNATIVES) if fold(one.word) not in guard]
        scores = log10_words(suggester, [[*before, word] for word in rivals], mixture)[0][
            len(before) :: len(before) + 1
        ]
        likelier = [
            (word, score)
            for word, score in sorted(zip(rivals, scores.tolist(), strict=True), key=lambda pair: -pair[1])
            if score > own and fold(word) != fold(token.text)
        ]
        reports.append(WordReport(token.start, token.end, own, int(orders[number]), tuple(likelier[:_ALTERNATIVES])))
    return reports
