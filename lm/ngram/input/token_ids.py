"""How a finished model reads text: which of its words each token counts as, and which markers it expects."""

from collections.abc import Iterable, Mapping
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from lm.ngram.input.interning import WordFinder
from lm.ngram.input.normalisation import is_capitalised, is_number
from lm.ngram.input.streams import CUT, Encoded, batches_of, numbered
from lm.ngram.vocabulary import BOS, EOS, NAME, NUMBER, Vocabulary

#: In a stream of ids, a word that the model does not have.
UNKNOWN = -2
_DROPPED = -3
#: Stands in for a marker that the model does not have, and is in no stream.
_NO_MARKER = -4

_finders: WeakKeyDictionary[Vocabulary, WordFinder] = WeakKeyDictionary()


def id_stream(
    vocabulary: Vocabulary, meta: Mapping[str, Any], text: Encoded, exact: bool, boundaries: str | None = None
) -> np.ndarray:
    """The text as the model's ids, or UNKNOWN, with its sentence markers and a CUT after each sentence.

    Tokens that need not be `exact` take the model's letter case, and a model without punctuation skips it.
    """
    ids = _form_ids(vocabulary, meta, text.forms, exact)
    boundaries = boundaries or meta.get("boundaries", "both")
    streams = map(ids.take, text.streams)
    if _DROPPED in ids:
        return _joined([with_markers(vocabulary, boundaries, stream[stream != _DROPPED]) for stream in streams])
    return _joined([with_markers(vocabulary, boundaries, stream) for stream in streams])


def exact_id_stream(
    vocabulary: Vocabulary, meta: Mapping[str, Any], lines: Iterable[str], boundaries: str | None = None
) -> np.ndarray:
    """As `id_stream` but quicker, for lines of exact tokens and a model that has no classes."""
    if vocabulary not in _finders:
        text, offsets = vocabulary.arrays().values()
        _finders[vocabulary] = WordFinder(text.tobytes(), offsets[1:].astype(np.int64) - 1, CUT, UNKNOWN)
    streams = (numbered(batch, _finders[vocabulary]) for batch in batches_of(lines))
    return _joined([with_markers(vocabulary, boundaries or meta.get("boundaries", "both"), each) for each in streams])


def with_markers(vocabulary: Vocabulary, boundaries: str, stream: np.ndarray) -> np.ndarray:
    bos, eos = vocabulary.id(BOS), vocabulary.id(EOS)
    start, end = boundaries != "none" and bos >= 0, boundaries == "both" and eos >= 0
    return framed(stream, bos if bos >= 0 else _NO_MARKER, eos if eos >= 0 else _NO_MARKER, start, end)


def framed(stream: np.ndarray, bos: int, eos: int, start: bool, end: bool) -> np.ndarray:
    """A stream of ids with the sentence markers that are asked for. Those already written are not doubled."""
    ends = np.flatnonzero(stream == CUT)
    marked = stream[np.append(0, ends + 1)[:-1]] == bos
    if (written := stream == bos).any():
        # A start marker is never predicted, so it can stand nowhere but first.
        stream = stream[~written]
        ends = np.flatnonzero(stream == CUT)
    starts = np.append(0, ends + 1)[:-1]
    before = starts if start else starts[marked]
    after = ends[stream[ends - 1] != eos] if end else ends[:0]
    markers = np.repeat(np.array([bos, eos], stream.dtype), [len(before), len(after)])
    return np.insert(stream, np.concatenate([before, after]), markers)


def _joined(streams: list[np.ndarray]) -> np.ndarray:
    return np.concatenate([np.empty(0, np.int32), *streams])


def _form_ids(vocabulary: Vocabulary, meta: Mapping[str, Any], forms: list[str], exact: bool) -> np.ndarray:
    ids = vocabulary.ids(forms)
    if not exact:
        for at in np.flatnonzero(ids < 0).tolist():
            ids[at] = _nearest(vocabulary, forms[at], meta.get("punctuation", True))
    for name, word, belongs in (("numbers", NUMBER, is_number), ("names", NAME, is_capitalised)):
        if name in meta.get("classes", ()):
            ids[[at for at in np.flatnonzero(ids == -1).tolist() if belongs(forms[at])]] = vocabulary.id(word)
    ids[ids == -1] = UNKNOWN
    return np.append(ids, np.int32(CUT))


def _nearest(vocabulary: Vocabulary, form: str, knows_punctuation: bool) -> int:
    from lm.text.tokens import fold

    key = fold(form)
    if not (knows_punctuation or any(map(str.isalnum, key))):
        return _DROPPED
    # Models for speech are often in capitals, and write "Dr." with no stop.
    keys = (key,) if knows_punctuation else (key, key.rstrip("."))
    return next((id for each in keys for id in map(vocabulary.id, (each, each.upper())) if id >= 0), -1)
