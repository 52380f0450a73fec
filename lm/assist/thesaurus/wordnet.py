"""WordNet as it is shipped: three tables of compressed blocks in one mapped file. A look-up unpacks a few blocks."""

import json
import zlib
from bisect import bisect_right
from collections.abc import Mapping
from enum import IntFlag
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from lm import data
from lm.errors import TrigrammarError
from lm.ngram.storage import container
from lm.ngram.vocabulary import Strings

PATH = data.FOLDER / "thesaurus.bin"
NOUN, VERB, ADJECTIVE, ADVERB = PARTS = ("noun", "verb", "adjective", "adverb")

_KIND, _VERSION = "thesaurus", 1
_RECORDS_IN_A_BLOCK = 128
_BLOCKS_KEPT = 32


class Frame(IntFlag):
    """What may follow a verb. The numbers are stored."""

    NO_OBJECT = 1
    OBJECT = 2
    CLAUSE = 4
    INFINITIVE = 8
    GERUND = 16


class Sense(NamedTuple):
    synset: str
    #: How often the lemma has this sense in WordNet's tagged texts.
    uses: int
    #: Whether the lemma has a capital in this sense.
    named: bool


class Entry(NamedTuple):
    """A lemma in one part of speech, with its senses from the commonest."""

    lemma: str
    part: str
    #: The spellings of each inflected form, in the order of `inflection.FORMS`. A phrase has none of its own.
    forms: list[list[str]]
    senses: list[Sense]


class Synset(NamedTuple):
    definition: str
    examples: list[str]
    offensive: bool
    #: The lemmas that may be suggested, each with the log10 of the share of its uses that have this sense.
    lemmas: dict[str, float]
    #: Synsets that mean nearly the same, or something a little wider.
    related: list[str]
    #: Synsets that mean something a little narrower, where that is a shade of the meaning and not a kind of thing.
    narrower: list[str]
    #: A verb's frames, as bits.
    frames: int


class _Table:
    """Records of JSON by key. The keys are sorted, so the first of each block tells which block holds any."""

    def __init__(self, arrays: Mapping[str, np.ndarray], name: str) -> None:
        self._firsts = Strings.from_arrays(arrays, f"{name}.firsts")
        self._blocks, self._starts = arrays[f"{name}.blocks"], arrays[f"{name}.starts"]
        self._block = lru_cache(_BLOCKS_KEPT)(self._unpack)

    @staticmethod
    def arrays(name: str, records: Mapping[str, Any]) -> dict[str, np.ndarray]:
        keys = sorted(records)
        groups = [keys[at : at + _RECORDS_IN_A_BLOCK] for at in range(0, len(keys), _RECORDS_IN_A_BLOCK)]
        texts = (json.dumps({key: records[key] for key in group}, separators=(",", ":")) for group in groups)
        blocks = [zlib.compress(text.encode(), 9) for text in texts]
        return {
            f"{name}.blocks": np.frombuffer(b"".join(blocks), np.uint8),
            f"{name}.starts": np.cumsum([0, *map(len, blocks)], dtype=np.uint32),
            **Strings.of([group[0] for group in groups]).arrays(f"{name}.firsts"),
        }

    def get(self, key: str) -> Any:
        number = bisect_right(range(len(self._firsts)), key, key=self._firsts.__getitem__) - 1
        return self._block(number).get(key) if number >= 0 else None

    def _unpack(self, number: int) -> dict[str, Any]:
        return json.loads(zlib.decompress(self._blocks[self._starts[number] : self._starts[number + 1]].data))


class WordNet:
    """Lemmas are in lower case, with spaces between the words of a phrase."""

    def __init__(self, path: Path) -> None:
        _, arrays = container.read(path, _KIND, _VERSION)
        self._entries, self._lemmas, self._synsets = (_Table(arrays, name) for name in ("entries", "lemmas", "synsets"))

    def entries(self, lemma: str) -> list[Entry]:
        rows = self._entries.get(lemma) or ()
        return [Entry(lemma, PARTS[part], forms, list(map(Sense._make, senses))) for part, forms, senses in rows]

    def lemmas(self, word: str) -> list[str]:
        """The other lemmas of which a word is a form: "saw" gives "see"."""
        return self._lemmas.get(word) or []

    def synset(self, key: str) -> Synset:
        return Synset._make(self._synsets.get(key))


def write(path: Path, entries: list[Entry], synsets: Mapping[str, Synset]) -> None:
    by_lemma: dict[str, list[object]] = {}
    lemmas: dict[str, set[str]] = {}
    for lemma, part, forms, senses in entries:
        by_lemma.setdefault(lemma, []).append((PARTS.index(part), forms, senses))
        for word in {word for spellings in forms for word in spellings} - {lemma}:
            lemmas.setdefault(word, set()).add(lemma)
    arrays = _Table.arrays("entries", by_lemma) | _Table.arrays("synsets", synsets)
    arrays |= _Table.arrays("lemmas", {word: sorted(own) for word, own in lemmas.items()})
    container.write(path, _KIND, _VERSION, {}, arrays)


@cache
def builtin() -> WordNet:
    try:
        return WordNet(PATH)
    except container.TooLittleMemory:
        raise
    except TrigrammarError as error:
        cause = str(error).partition(". ")[0]
        raise TrigrammarError(f"The thesaurus cannot be used. {cause}. Install Trigrammar again.") from None
