"""Writes a backoff model as an ARPA file."""

import gzip
import os
import re
from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path

import numpy as np

from lm.arguments import type_checked
from lm.errors import TrigrammarError
from lm.files import replacing
from lm.ngram.arpa import remark as arpa_remark
from lm.ngram.model import Model
from lm.ngram.settings import NOT_PROBABILITIES, SMOOTHINGS
from lm.ngram.storage.packing import LOG_ZERO
from lm.ngram.vocabulary import BOS, EOS, UNK

_LINES = 1 << 16
_NO_WORD = re.compile(r"^$|[ \t\r\f\v\ud800-\udfff]")


def check_exportable(smoothing: str, order: int) -> None:
    """Raise an error that says why, if this kind of model has no ARPA form."""
    remedy = "Train with kneser-ney, katz, absolute or interpolation smoothing to export."
    if smoothing == "stupid":
        raise TrigrammarError(f"{NOT_PROBABILITIES} An ARPA file holds probabilities. {remedy}")
    if smoothing in ("add-k", "good-turing") and order > 1:
        raise TrigrammarError(
            f"{SMOOTHINGS[smoothing]} smoothing gives all unseen words the same probability, whereas an ARPA file "
            f"can only back off to a shorter context. {remedy}"
        )


@type_checked
def write_arpa(model: Model, path: str | os.PathLike[str]) -> None:
    """Write the file atomically, with gzip if its name ends in .gz. A probability of zero is written as -99."""
    check_exportable(model.meta.get("smoothing", ""), model.order)
    words = model.vocabulary.words()
    if (bad := next(filter(_NO_WORD.search, words), None)) is not None:
        raise TrigrammarError(f"The token {bad!r} cannot be a word of an ARPA file. Train without it to export.")
    packed = Path(path).suffix.lower() == ".gz"
    with (
        replacing(path, devices=True) as file,
        gzip.GzipFile("", "wb", 4, file, 0) if packed else nullcontext(file) as output,
    ):
        for text in _text(model, words):
            output.write(text.encode())


def _text(model: Model, words: list[str]) -> Iterator[str]:
    # KenLM takes no model without these three words, nor one without a section for bigrams.
    unknown = float(model.lookup(np.array([[-1]]))[0][0])
    wanted = {BOS: LOG_ZERO, EOS: LOG_ZERO, UNK: unknown}
    added = {word: log10 for word, log10 in wanted.items() if word not in model.vocabulary}
    sizes = [model.sizes[0] + len(added), *(model.sizes[1:] or [0])]
    yield f"{arpa_remark.write(model.meta)}\n\n\\data\\\n"
    yield "".join(f"ngram {n}={size}\n" for n, size in enumerate(sizes, 1))
    for n in range(1, len(sizes) + 1):
        yield f"\n\\{n}-grams:\n"
        if n == 1:
            yield "".join(f"{log10:.7g}\t{word}\t0\n" for word, log10 in added.items())
        if n <= model.order:
            yield from _section(model, n, np.array(words, object), n < len(sizes))
    yield "\n\\end\\\n"


def _section(model: Model, n: int, words: np.ndarray, with_backoff: bool) -> Iterator[str]:
    rows, log10, backoff = model.ngrams(n)
    line = "%.7g\t" + " ".join(["%s"] * n) + ("\t%.7g\n" if with_backoff else "\n")
    for at in range(0, len(rows), _LINES):
        part = slice(at, at + _LINES)
        columns = [_finite(np.minimum(log10[part], 0)), *(words[column].tolist() for column in rows[part].T)]
        if with_backoff:
            columns.append(_finite(backoff[part]))
        yield "".join(map(line.__mod__, zip(*columns, strict=True)))


def _finite(log10: np.ndarray) -> list[float]:
    return np.where(log10 == -np.inf, LOG_ZERO, log10).tolist()
