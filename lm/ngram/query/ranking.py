"""Where a word stands among all that could have come next, for many places at once.

Working out a whole distribution for each place would be slow. So a word is compared only with the few best words of
each order of its context. That settles nearly every place, since no other word can score above a known ceiling.
"""

import numpy as np

from lm.ngram.input.streams import spans
from lm.ngram.model import Model
from lm.ngram.storage.perfect_hash import batched
from lm.ngram.storage.trie import VACANT, Level

_RIVALS = 6
_PLACES = 1 << 14
_CHILDREN = 1 << 18
#: More than the rounding error in a sum of float32 logarithms.
_ROUNDING = 1e-4


def ranks(model: Model, ids: np.ndarray, places: np.ndarray, most: int) -> np.ndarray:
    """For the known words at these places of a stream, how many words the model finds likelier, up to `most`.

    Markers and the unknown word are not counted. Of equally likely words, the one that is commoner alone comes first.
    """
    padded = np.concatenate([np.full(model.order - 1, -1, ids.dtype), ids])
    rows = np.lib.stride_tricks.sliding_window_view(padded, model.order)[places]
    unigrams = model.distribution([])
    # The last item serves the id -1.
    is_word = np.append(np.ones(len(unigrams), bool), False)
    is_word[[model.bos, model.eos, model.unk]] = False
    by_frequency = np.argsort(-unigrams, kind="stable")
    precedence = np.append(by_frequency.argsort(), 0)
    commonest = by_frequency[is_word[by_frequency]][: _RIVALS + 1]
    ceiling = np.full(len(rows), unigrams[commonest[-1]] if len(commonest) > _RIVALS else -np.inf, np.float32)
    best = _best_after_contexts(model, rows, is_word, ceiling)

    def ahead(rivals: np.ndarray, theirs: np.ndarray, word: np.ndarray, own: np.ndarray) -> np.ndarray:
        before = (theirs > own) | ((theirs == own) & (precedence[rivals] < precedence[word]))
        return np.count_nonzero(before & is_word[rivals], axis=-1)

    found, own = np.empty(len(rows), np.int64), model.lookup(rows)[0]
    for at in range(0, len(rows), _PLACES):
        part = slice(at, at + _PLACES)
        rivals = np.hstack([np.tile(commonest, (len(rows[part]), 1)), *(table[row[part]] for table, row in best)])
        rivals.sort()
        rivals[:, 1:][rivals[:, 1:] == rivals[:, :-1]] = -1
        asked = rows[part].repeat(rivals.shape[1], axis=0)
        asked[:, -1] = rivals.ravel()
        theirs = model.lookup(asked)[0].reshape(rivals.shape)
        found[part] = ahead(rivals, theirs, rows[part, -1:], own[part, None])
    found[own == -np.inf] = most
    for place in np.flatnonzero((found < most) & (own <= ceiling + _ROUNDING)).tolist():
        *context, word = rows[place].tolist()
        everyone = model.distribution(context)
        rivals = np.flatnonzero(everyone >= everyone[word])
        found[place] = ahead(rivals, everyone[rivals], word, everyone[word])
    return np.minimum(found, most)


def _best_after_contexts(
    model: Model, rows: np.ndarray, is_word: np.ndarray, ceiling: np.ndarray
) -> list[tuple[np.ndarray, np.ndarray]]:
    """For each length of context, a table of best words and each row's line in it.

    `ceiling` comes as the most that any other unigram scores, and is raised to the most for each row's whole context.
    """
    keys = (rows[:, :-1].T + 1).astype(np.uint32)
    nodes, reached, best = keys.astype(np.int64), np.ones(len(rows), bool), []
    for n, (shorter, level) in enumerate(zip(model.levels, model.levels[1:], strict=False), 1):
        assert shorter.backoff and level.branches
        contexts, lines = np.unique(nodes[-1], return_inverse=True)
        table, next_best = _best_children(level, contexts, is_word)
        best.append((table, lines))
        unseen = shorter.backoff.take(nodes[-1])
        unseen += 0 if model.meta.get("rule") == "flat" else ceiling
        reached &= keys[-n] != 0
        np.copyto(ceiling, np.maximum(unseen, next_best[lines]), where=reached)
        nodes = level.branches.find(nodes[:-1], keys[n:])
    return best


def _best_children(level: Level, contexts: np.ndarray, is_word: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The ids of the likeliest words stored after each context, padded with -1, and the log10 of the next one."""
    assert level.branches
    starts, ends = (level.branches.starts[at].astype(np.int64) for at in (contexts, contexts + 1))
    table, next_best = np.full((len(contexts), _RIVALS), -1, np.int32), np.full(len(contexts), -np.inf, np.float32)
    for run, _ in batched(ends - starts, _CHILDREN):
        nodes, owners = spans(starts[run], ends[run]), np.arange(run.start, run.stop).repeat(ends[run] - starts[run])
        keys = level.branches.keys(nodes).astype(np.int64)
        ids = np.where(keys == VACANT, -1, keys - 1)
        wanted = is_word[ids]
        owners, ids, log10 = owners[wanted], ids[wanted], level.log10.take(nodes[wanted])
        # The bits of a float that is not negative sort as the float does.
        order = np.argsort(owners << 32 | np.abs(np.minimum(log10, 0)).view(np.uint32))
        place = np.arange(len(order)) - owners.searchsorted(owners)
        table[owners[place < _RIVALS], place[place < _RIVALS]] = ids[order[place < _RIVALS]]
        next_best[owners[place == _RIVALS]] = log10[order[place == _RIVALS]]
    return table, next_best
