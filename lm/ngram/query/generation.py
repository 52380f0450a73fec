"""Sampling sentences from a model, a word at a time."""

import math
import random
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from lm.ngram.model import Model
from lm.ngram.query.inspection import context_ids
from lm.ngram.query.scoring import is_pretokenized

#: A sentence is cut off after this many sampled tokens.
MAX_TOKENS = 200
#: The length of a sentence from a model that knows neither where sentences end nor how long they are.
_USUAL_TOKENS = 20
_BLOCK = 256

_STOPS = frozenset(".!?…।॥。！？؟۔")
_HUGS_THE_LAST = frozenset(",;:)]}”’»%،、，") | _STOPS
_HUGS_THE_NEXT = frozenset("([{“‘«$£€¿¡")
_JOINS = frozenset("-/")

#: Whether a word may not follow the words drawn so far.
Veto = Callable[[Sequence[str], str], bool]


def sample(
    model: Model,
    n: int,
    seed: int | None = None,
    prompt: str = "",
    avoid: Sequence[str] = (),
    spell: Callable[[int], str] | None = None,
    veto: Veto | None = None,
) -> Iterator[str]:
    """`n` sentences, each beginning with the prompt. No word to `avoid` is drawn; `spell` writes a word from its id.

    A word that `veto` refuses is drawn again.
    """
    chance, spell, prompt = random.Random(seed), spell or model.surface, " ".join(prompt.splitlines())
    running_text = not is_pretokenized(model, None)
    opening = context_ids(model, _unfinished(prompt) if running_text else prompt, _start_only(model))
    fresh = all(id == model.bos != -1 for id in opening)
    barred = np.append(model.vocabulary.ids(avoid), [model.bos, model.unk])
    barred = barred[barred >= 0]
    for _ in range(n):
        words = list(map(spell, _continuation(model, opening, fresh, barred, veto, chance)))
        if running_text and fresh and model.meta.get("capitals", True):
            words = _capitalised(words)
        yield prompt + _spaced(prompt, words, running_text)


def _start_only(model: Model) -> str:
    return "none" if model.meta.get("boundaries") == "none" else "start"


def _unfinished(prompt: str) -> str:
    """The part of the prompt that the sampled words carry on."""
    from lm.text.sentences import ends_sentence, paragraph_sentences

    if not prompt.strip() or ends_sentence(prompt + " "):
        return ""
    return prompt[list(paragraph_sentences(prompt))[-1][0] :]


def _continuation(
    model: Model, opening: list[int], fresh: bool, barred: np.ndarray, veto: Veto | None, chance: random.Random
) -> list[int]:
    has_end_marker = model.eos >= 0 and model.meta.get("boundaries", "both") == "both"
    usual = math.ceil(model.meta.get("tokens", _USUAL_TOKENS) / model.meta.get("sentences", 1))
    limit = MAX_TOKENS if has_end_marker else min(2 * usual, MAX_TOKENS)
    ids = list(opening)
    drawn: list[str] = []
    while len(ids) < len(opening) + limit:
        log10 = model.distribution(ids)
        log10[barred] = -np.inf
        if fresh and len(ids) == len(opening) and model.eos >= 0:
            log10[model.eos] = -np.inf
        while (id := _draw(log10, chance)) >= 0 and veto and veto(drawn, model.vocabulary.word(id)):
            log10[id] = -np.inf
        if id in (model.eos, -1):
            break
        ids.append(id)
        drawn.append(model.vocabulary.word(id))
        if not has_end_marker and drawn[-1] in _STOPS:
            break
    return ids[len(opening) :]


def _draw(log10: np.ndarray, chance: random.Random) -> int:
    """An id in proportion to its probability, or -1 if none has any. A block is drawn first, which is quicker."""
    if (top := log10.max()) == -np.inf:
        return -1
    weights = np.exp((log10 - top) * np.float32(math.log(10)))
    start = _BLOCK * _pick(np.add.reduceat(weights, np.arange(0, len(weights), _BLOCK)), chance)
    return start + _pick(weights[start : start + _BLOCK], chance)


def _pick(weights: np.ndarray, chance: random.Random) -> int:
    reached = weights.cumsum(dtype=float)
    return int(reached.searchsorted(chance.random() * reached[-1], side="right"))


def _capitalised(words: list[str]) -> list[str]:
    first = next((at for at, word in enumerate(words) if word[:1].isalnum()), None)
    return [word[0].upper() + word[1:] if at == first and word.islower() else word for at, word in enumerate(words)]


def _spaced(prompt: str, words: list[str], running_text: bool) -> str:
    """The words with the spaces that go before them, to stand after the prompt."""
    parts, hugged, quoting = [], not prompt or prompt[-1].isspace(), prompt.count('"') % 2 == 1
    for word in words:
        closes, opens = word in _HUGS_THE_LAST or word in _JOINS, word in _HUGS_THE_NEXT or word in _JOINS
        if word == '"':
            closes, opens, quoting = quoting, not quoting, not quoting
        parts.append(word if hugged or (closes and running_text) else f" {word}")
        hugged = opens and running_text
    return "".join(parts)
