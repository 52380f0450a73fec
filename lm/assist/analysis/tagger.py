"""Parts of speech by a trigram hidden Markov model, for all the sentences of a batch at once."""

import numpy as np

from lm.assist.analysis.batch import Batch
from lm.assist.english.tags import TAG

_CHOICES = 5


def tag(batch: Batch) -> tuple[np.ndarray, np.ndarray]:
    """The tag of each token, and that of its contracted part ("'s", "n't") or -1."""
    arrays = batch.lexicon.arrays
    # The tagger's counts do not tell "my" from "I", and so would take the noun after it for a verb.
    ids = np.where(batch.among("my your his its our their"), batch.lexicon.id("the"), batch.class_ids())
    stems, clitics = arrays["stem"][ids], arrays["clitic"][ids]
    has_clitic = clitics >= 0
    place = batch.positions + np.cumsum(has_clitic) - has_clitic
    parts = np.empty(len(ids) + has_clitic.sum(), np.int32)
    parts[place], parts[place[has_clitic] + 1] = stems, clitics[has_clitic]
    starts = np.flatnonzero(batch.ids == batch.lexicon.bos)
    found = _viterbi(
        arrays["tags"][parts],
        arrays["tag_log10"][parts].astype(np.float32),
        arrays["transitions"],
        place[starts] + 1,
        place[batch.last[starts]] - place[starts],
    )
    return found[place], np.where(has_clitic, found.take(place + 1, mode="clip"), -1)


def _viterbi(
    choices: np.ndarray, emissions: np.ndarray, transitions: np.ndarray, starts: np.ndarray, lengths: np.ndarray
) -> np.ndarray:
    """The best tags. A state is the choices made for the last two words; the longest sentences come first."""
    order = np.argsort(-lengths, kind="stable")
    starts, lengths = starts[order], lengths[order]
    found = np.full(len(choices), TAG["punc"], np.int32)
    choices, size = choices.astype(np.int32), len(transitions)
    scores = np.zeros((len(starts), _CHOICES, _CHOICES), np.float32)
    going = np.searchsorted(-lengths, -np.arange(lengths.max(initial=0)))
    trail = []
    for step, count in enumerate(going.tolist()):
        at = starts[:count] + step
        pairs = (choices[at - 1, :, None] * size + choices[at, None, :])[..., None]
        paths = transitions.take(pairs + choices[at - 2, None, None, :] * size * size)
        paths += scores[:count].transpose(0, 2, 1)[:, :, None, :]
        trail.append(paths.argmax(axis=3).astype(np.uint8))
        scores[:count] = np.take_along_axis(paths, trail[-1][..., None], 3)[..., 0] + emissions[at, None, :]
    previous, current = np.divmod(scores.reshape(len(starts), _CHOICES**2).argmax(axis=1), _CHOICES)
    for step, count in reversed(list(enumerate(going.tolist()))):
        at = starts[:count] + step
        found[at] = choices[at, current[:count]]
        earlier = trail[step][np.arange(count), previous[:count], current[:count]]
        current[:count] = previous[:count]
        previous[:count] = earlier
    return found
