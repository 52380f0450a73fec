"""The thesaurus's file."""

import pytest

from lm.assist.thesaurus import wordnet
from lm.assist.thesaurus.wordnet import NOUN, Entry, Sense, Synset, WordNet
from lm.errors import TrigrammarError


def test_what_is_written_is_read_back_from_every_block(tmp_path):
    entries = [Entry(f"é{n}", NOUN, [[f"é{n}s"]], [Sense(str(n), n, False)]) for n in range(300)]
    synsets = {str(n): Synset(f"number {n}", [], False, {f"é{n}": -0.5}, [], [], 0) for n in range(300)}
    wordnet.write(tmp_path / "small.bin", entries, synsets)
    read = WordNet(tmp_path / "small.bin")
    assert [read.entries(entry.lemma) for entry in entries] == [[entry] for entry in entries]
    assert {key: read.synset(key) for key in synsets} == synsets
    assert (read.lemmas("é7s"), read.entries("a"), read.entries("ü"), read.lemmas("")) == (["é7"], [], [], [])


def test_a_damaged_file_is_refused_with_the_remedy(tmp_path, monkeypatch):
    data = bytearray(wordnet.PATH.read_bytes())
    data[len(data) // 2] ^= 1
    monkeypatch.setattr(wordnet, "PATH", tmp_path / "thesaurus.bin")
    wordnet.PATH.write_bytes(data)
    with pytest.raises(TrigrammarError, match=r"thesaurus cannot be used.*Install Trigrammar again"):
        wordnet.builtin.__wrapped__()
