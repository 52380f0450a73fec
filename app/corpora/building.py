"""Builds one corpus: reads its text, trains its model, fits its weight and measures its gain."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from app.corpora import ready, sources, stored_text
from app.corpora.entries import MODEL_FILE, TEXT_FILE, Facts, Request, first_of
from app.corpora.gain import weigh
from app.corpora.held_out import HeldOut
from app.corpora.kinds import is_model
from lm.assist.language.detect import foreign
from lm.errors import TrigrammarError
from lm.ngram.estimation.training import train
from lm.ngram.model import Model

#: Takes the name of the stage and the share of all the work that is done.
Progress = Callable[[str, float], object]

#: Up to this many words, the model is trained again with the held-out text. Beyond, that text is too small to matter.
RETRAINED_WORDS = 2_000_000

_MOST_NOTES = 500


def build(request: Request, workspace: Path, progress: Progress, base: Model | None = None) -> Facts:
    """Write the corpus's files into `workspace`. `base` is the model that it is mixed with, if not the built-in one."""
    notes: list[str] = []
    if len(request.sources) == 1 and is_model(request.sources[0]):
        progress("Reading the model", 0.1)
        model, words, weight, gain = ready.adopt(request.sources[0]), None, None, None
        model.meta["language"] = _language(ready.sample(model))
    else:
        progress("Reading", 0.0)
        held = HeldOut()
        pieces = _text(request, notes, lambda share: progress("Reading", 0.6 * share))
        pieces = stored_text.storing(workspace / TEXT_FILE, pieces)
        model = train(held.sieve(pieces), progress=lambda share: progress("Training", 0.6 + 0.2 * share))
        model.meta["language"] = language = _language(held.sample)
        progress("Measuring the gain", 0.8)
        words, (weight, gain) = held.words, weigh(model, held.paragraphs, base)
        if held.paragraphs and words <= RETRAINED_WORDS:
            progress("Finishing", 0.9)
            model = train(stored_text.read(workspace / TEXT_FILE), meta={"language": language})
    progress("Saving", 0.97)
    (workspace / MODEL_FILE).touch(0o600)
    model.save(workspace / MODEL_FILE)
    notes = first_of(notes, _MOST_NOTES)
    vocabulary = sum(not word.startswith("<") for word in model.vocabulary.words())
    return Facts(request.sources, request.encoding, words, vocabulary, model.meta["language"], weight, gain, notes)


def _text(request: Request, notes: list[str], progress: Callable[[float], object]) -> Iterator[str]:
    gone = [path for path in request.sources if path == "-" or not (os.path.isfile(path) or os.path.isdir(path))]
    pieces: Iterable[str]
    if gone and request.earlier_text:
        notes.append(f"{gone[0]} is not there to read again, so the corpus's own copy of its text was used.")
        pieces = stored_text.read(Path(request.earlier_text))
    else:
        pieces = sources.texts(request.sources, notes.append, request.encoding, progress)
    some = False
    for piece in pieces:
        some = some or any(map(str.isalnum, piece))
        yield piece
    if not some:
        causes = first_of(notes, 5) or [
            "Choose .txt, .md, .tex, .rst, .html, .docx or .pdf files that have words in them."
        ]
        raise TrigrammarError(" ".join(["There is no text to learn from.", *causes]))


def _language(sample: list[str]) -> str:
    """The language of most of the text. What is not surely in another counts as English, jargon included."""
    sizes = Counter({"en": 0})
    # Short lines say little one by one.
    texts = [" ".join(sample[at : at + 3]) for at in range(0, len(sample), 3)]
    for text, language in zip(texts, foreign(texts), strict=True):
        sizes[language or "en"] += len(text)
    if 2 * sizes["en"] < sizes.total():
        del sizes["en"]
    return sizes.most_common(1)[0][0]
