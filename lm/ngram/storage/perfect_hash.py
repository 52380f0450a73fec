"""Building the perfect hash tables that `lm.ngram.storage.trie` searches."""

from collections.abc import Iterator

import numpy as np

from lm.ngram.storage.trie import FIRST_MULTIPLIER, MULTIPLIERS, PILOT_BITS, PILOTS, VACANT, Branches, scatter
from lm.threads import in_order

#: N-grams placed at a time: enough to spread the cost of the last, small rounds, few enough to stay in the cache.
_BATCH = 1 << 18
#: A context gets one vacant cell for this many children.
_SLACK = 8


def branch(parents: np.ndarray, parent_cells: int, fanout: np.ndarray, ids: np.ndarray) -> tuple[Branches, np.ndarray]:
    """Lay out one level, and give the node of each of its n-grams.

    `ids` holds their last words, grouped by context. Context i has the node `parents[i]`, below `parent_cells`, and
    `fanout[i]` children.
    """
    sizes = (fanout + fanout // _SLACK).astype(np.uint32)
    nodes, pilots = np.zeros(len(ids), np.uint32), np.zeros(len(ids), np.uint8)
    batches = list(batched(fanout, _BATCH))
    placed = in_order(lambda batch: _place(fanout[batch[0]], sizes[batch[0]], _keys(ids[batch[1]])), batches)
    for (_, ngrams), found in zip(batches, placed, strict=True):
        nodes[ngrams], pilots[ngrams] = found

    starts = np.zeros(parent_cells + 1, np.uint32)
    starts[1:][parents] = sizes
    starts[0] = 1
    starts.cumsum(out=starts)
    cells = np.full(starts[-1], VACANT * PILOTS, np.uint32)
    for contexts, ngrams in batches:
        keys = _keys(ids[ngrams])
        first = starts[parents[contexts]].repeat(fanout[contexts])
        nodes[ngrams] += first
        cells[nodes[ngrams]] = keys << PILOT_BITS
        buckets = scatter(keys, FIRST_MULTIPLIER, sizes[contexts].astype(np.uint64).repeat(fanout[contexts]))
        cells[buckets + first] |= pilots[ngrams]
    return Branches(starts, cells), nodes


def batched(fanout: np.ndarray, size: int) -> Iterator[tuple[slice, slice]]:
    """Cut a level between contexts into runs of about `size` n-grams: a slice of contexts and one of their children."""
    context = ngram = 0
    while context < len(fanout):
        ends = fanout[context : context + size].cumsum(dtype=np.int64)
        taken = min(int(ends.searchsorted(size)) + 1, len(ends))
        yield slice(context, context + taken), slice(ngram, ngram + int(ends[taken - 1]))
        context, ngram = context + taken, ngram + int(ends[taken - 1])


def _keys(ids: np.ndarray) -> np.ndarray:
    return (ids + 1).astype(np.uint32)


def _place(fanout: np.ndarray, sizes: np.ndarray, keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each key's place in its context's table, and its pilot. A table that no pilots can fill grows, in `sizes`."""
    places, pilots = np.zeros(len(keys), np.uint32), np.zeros(len(keys), np.uint8)
    waiting = fanout > 1
    while waiting.any():
        contexts = waiting.nonzero()[0]
        members = waiting.repeat(fanout).nonzero()[0]
        places[members], pilots[members], stuck = _try_pilots(fanout[contexts], sizes[contexts], keys[members])
        failed = contexts[fanout[contexts].cumsum().searchsorted(stuck, side="right")]
        sizes[failed] += 1 + sizes[failed] // _SLACK
        waiting[:] = False
        waiting[failed] = True
    return places, pilots


def _try_pilots(fanout: np.ndarray, sizes: np.ndarray, keys: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Places, pilots, and which keys got none.

    Keys that share their first hash form a bucket and share a pilot. All waiting buckets try the same pilot at once,
    and those whose keys all win a free cell keep it. Crowded buckets go first, while most cells are free.
    """
    ends = sizes.cumsum(dtype=np.int64)
    first = (ends - sizes).repeat(fanout)
    size = sizes.astype(np.uint64).repeat(fanout)
    buckets = scatter(keys, FIRST_MULTIPLIER, size) + first
    crowding = np.bincount(buckets).take(buckets)
    free, claims = np.ones(ends[-1], bool), np.empty(ends[-1], np.int32)
    refused = np.full(ends[-1], -1, np.int16)
    pilots, stuck = np.zeros(len(keys), np.uint8), []
    for group, shared in ((crowding > 2, True), (crowding == 2, True), (crowding == 1, False)):
        waiting = group.nonzero()[0]
        for pilot in range(PILOTS):
            if not len(waiting):
                break
            cells = scatter(keys.take(waiting), MULTIPLIERS[pilot], size.take(waiting))
            cells += first.take(waiting)
            claims[cells] = waiting
            lost = (claims.take(cells) != waiting) | ~free.take(cells)
            if shared:
                own = buckets.take(waiting)
                refused[own.compress(lost)] = pilot
                lost = refused.take(own) == pilot
            free[cells.compress(~lost)] = False
            pilots[waiting] = pilot
            waiting = waiting.compress(lost)
        stuck.append(waiting)
    return scatter(keys, MULTIPLIERS.take(pilots), size), pilots, np.concatenate(stuck)
