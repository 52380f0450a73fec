"""The structure of each sentence, from a small bidirectional LSTM that was trained to expect errors.

For each token the network gives a part of speech and a grammatical role, as they would be if the sentence were
correct, and the probability of each repair. For a finite verb it also points at the head of the subject.
docs/developers/structure.md describes the training.
"""

from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise

import numpy as np

from lm.assist.analysis.batch import EDGE, Batch
from lm.assist.english.lexicon import Is
from lm.assist.english.tags import TAG, TAGS

#: What may replace a token: a form from `inflection.FORMS` after a colon, a word, or nothing. "." ends the sentence.
REPLACEMENTS = tuple(
    "keep nothing . :singular_verb :plural_verb :base :past :participle :ing :plural :singular :owner :plural_owner "
    ":adverb :adjective am this these that those it's its their there they're your you're to too then than the they "
    "worse other another much many".split()
)
#: What may be missing before a token.
INSERTIONS = tuple("keep . , the a it there is are was were be have has to of in for on at with".split())
#: Dependency relations, as spaCy's English models name them. "ROOT" is the verb of the main clause.
ROLES = tuple(
    "other ROOT nsubj csubj expl aux dobj pobj attr acomp compound amod det poss nummod appos conj cc prep mark "
    "advcl relcl acl ccomp xcomp pcomp advmod npadvmod punct".split()
)
ROLE = {name: number for number, name in enumerate(ROLES)}
#: The network's outputs for a token, in order. A verb's `query` is matched with the `key` of its subject.
OUTPUTS = {
    "replacements": len(REPLACEMENTS),
    "insertions": len(INSERTIONS),
    "tags": len(TAGS),
    "roles": len(ROLES),
    "query": 24,
    "key": 24,
}
LAYERS = 2
_SHAPES = 2 * EDGE
_RELATIVE = (TAG["wdt"], TAG["wp"])
#: A difference of logits beyond which a probability is as good as 0 or 1.
_FAR = 30
#: Sentences are read in groups of about so many tokens, which bounds the memory used.
_TOKENS_AT_ONCE = 1200


def shapes(batch: Batch) -> np.ndarray:
    """Each token's shape. A word that the lexicon lacks has another if it ends in -s, as it may be a plural."""
    unlisted = np.flatnonzero(batch.is_word & batch.lexicon.has(batch.ids, Is.STAND_IN))
    found = batch.shapes.copy()
    found[[at for at in unlisted.tolist() if batch.texts[at][-1] == "s"]] += EDGE
    return found


class Structure:
    """The network's reading of a batch. Arrays have an item for each token of the batch."""

    def __init__(self, weights: Mapping[str, np.ndarray], batch: Batch) -> None:
        self._weights, self._batch = weights, batch
        self._states = np.zeros((len(batch), len(weights["output"])), np.float32)
        kinds = batch.ids * _SHAPES + shapes(batch)
        starts = np.flatnonzero(batch.ids == batch.lexicon.bos) + 1
        lengths = batch.last[starts] - starts
        order = np.argsort(-lengths, kind="stable")[: np.count_nonzero(lengths)]
        groups = np.cumsum(lengths[order]) // _TOKENS_AT_ONCE
        for group in np.split(order, np.flatnonzero(np.diff(groups)) + 1) if len(order) else ():
            self._read(kinds, starts[group], lengths[group])

    def _read(self, kinds: np.ndarray, starts: np.ndarray, lengths: np.ndarray) -> None:
        """Run the network over sentences, longest first. Their tokens are packed: all first tokens, then all second."""
        weights = self._weights
        step, sentence = np.nonzero(np.arange(lengths[0])[:, None] < lengths)
        bounds = np.append(0, np.cumsum(np.bincount(step)))
        at, mirrored = starts[sentence] + step, bounds[lengths[sentence] - 1 - step] + sentence
        # The first layer's input depends only on the word and its shape, so it is worked out once for each.
        distinct, which = np.unique(kinds[at], return_inverse=True)
        rows = np.column_stack([weights["features"][distinct // _SHAPES], distinct % _SHAPES])
        states = (weights["scales"][rows].transpose(0, 2, 1) @ weights["embeddings"][rows].astype(np.float32))[:, 0]
        for layer in range(LAYERS):
            gates = (np.stack([states, states[mirrored]]) if layer else states) @ weights[f"{layer}.input"]
            gates += weights[f"{layer}.bias"]
            if not layer:
                gates = gates.reshape(4, -1, gates.shape[-1]).take([which, len(distinct) + which[mirrored]], axis=1)
            forwards, backwards = _lstm(gates, weights[f"{layer}.recurrent"], bounds.tolist())
            both = np.hstack([forwards, backwards[mirrored]])
            states = states + both if layer else both
        self._states[at] = states

    def _output(self, name: str, tokens: slice | int = slice(None)) -> np.ndarray:
        start = sum(list(OUTPUTS.values())[: list(OUTPUTS).index(name)])
        own = slice(start, start + OUTPUTS[name])
        return self._states[tokens] @ self._weights["output"][:, own] + self._weights["output.bias"][own]

    def _probabilities(self, name: str) -> np.ndarray:
        logits = self._output(name)
        # The edges of sentences are not read, and need no repair.
        logits[self._batch.shapes == EDGE, 1:] = -np.inf
        odds = np.exp((logits - logits[:, :1]).clip(-_FAR, _FAR))
        return odds / odds.sum(axis=1, keepdims=True)

    @cached_property
    def replacements(self) -> np.ndarray:
        """The probability of each of `REPLACEMENTS` for each token."""
        return self._probabilities("replacements")

    @cached_property
    def insertions(self) -> np.ndarray:
        """The probability of each of `INSERTIONS` before each token."""
        return self._probabilities("insertions")

    @cached_property
    def tags(self) -> np.ndarray:
        return self._output("tags").argmax(axis=1)

    @cached_property
    def roles(self) -> np.ndarray:
        return self._output("roles").argmax(axis=1)

    def subject(self, verb: int) -> int:
        """The head of the noun phrase that a finite verb agrees with."""
        start, stop = self._batch.first.item(verb) + 1, self._batch.last.item(verb)
        scores = self._output("key", slice(start, stop)) @ self._output("query", verb)
        # A relative pronoun has the number of the noun that it stands for.
        scores[1:][np.isin(self.tags[start + 1 : stop], _RELATIVE)] = scores[verb - start] = -np.inf
        return start + int(scores.argmax())


def _lstm(inputs: np.ndarray, recurrent: np.ndarray, bounds: list[int]) -> np.ndarray:
    """The hidden states of both directions. `inputs` is indexed by gate, direction, packed token and unit.

    The gates are input, forget, output and candidate. The weights of the first three are stored halved, because
    sigmoid(x) = (1 + tanh(x / 2)) / 2 lets one call of tanh serve all four.
    """
    states = np.empty_like(inputs[0])
    hidden, cell = np.zeros((2, *states[:, : bounds[1]].shape), np.float32)
    for start, stop in pairwise(bounds):
        gates = hidden[:, : stop - start] @ recurrent
        gates += inputs[:, :, start:stop]
        np.tanh(gates, out=gates)
        sigmoids = gates[:3]
        sigmoids *= 0.5
        sigmoids += 0.5
        cell = gates[1] * cell[:, : stop - start]
        cell += gates[0] * gates[3]
        hidden = np.multiply(gates[2], np.tanh(cell), out=states[:, start:stop])
    return states
