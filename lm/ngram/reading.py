"""How a finished model reads text: which of its words each token counts as, and which markers it expects."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from lm.ngram.lexicon import is_capitalised, is_number
from lm.ngram.streams import CUT, framed
from lm.ngram.vocabulary import BOS, EOS, NAME, NUMBER, Vocabulary

#: In a stream of ids, a word that the model does not have.
UNKNOWN = -2
_DROPPED = -3
#: Stands in for a marker that the model does not have, and is in no stream.
_NO_MARKER = -4


def form_ids(vocabulary: Vocabulary, meta: Mapping[str, Any], forms: list[str], as_given: bool) -> np.ndarray:
    """What `id_stream` needs to know of each written form. Tokens `as_given` are neither folded nor left out."""
    ids = vocabulary.ids(forms)
    if not as_given:
        from lm.text.tokens import fold

        for at in np.flatnonzero(ids < 0).tolist():
            key = fold(forms[at])
            ids[at] = vocabulary.id(key)
            if ids[at] < 0 and not meta.get("punctuation", True):
                ids[at] = vocabulary.id(key.rstrip(".")) if any(map(str.isalnum, key)) else _DROPPED
    for name, word, belongs in (("numbers", NUMBER, is_number), ("names", NAME, is_capitalised)):
        if name in meta.get("classes", ()):
            ids[[at for at in np.flatnonzero(ids == -1).tolist() if belongs(forms[at])]] = vocabulary.id(word)
    ids[ids == -1] = UNKNOWN
    return np.append(ids, np.int32(CUT))


def id_stream(vocabulary: Vocabulary, meta: Mapping[str, Any], ids: np.ndarray, stream: np.ndarray) -> np.ndarray:
    """A stream of forms as the model's ids, or UNKNOWN, with its sentence markers."""
    stream = ids.take(stream)
    if not meta.get("punctuation", True):
        stream = stream[stream != _DROPPED]
    return with_markers(vocabulary, meta.get("boundaries", "both"), stream)


def with_markers(vocabulary: Vocabulary, boundaries: str, stream: np.ndarray) -> np.ndarray:
    bos, eos = vocabulary.id(BOS), vocabulary.id(EOS)
    start, end = boundaries != "none" and bos >= 0, boundaries == "both" and eos >= 0
    return framed(stream, bos if bos >= 0 else _NO_MARKER, eos if eos >= 0 else _NO_MARKER, start, end)
