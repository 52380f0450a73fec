"""Builds `spelling.bin`: an index of words, known corrections, models of letters, and the ranker of guesses."""

import lzma
from collections import Counter, defaultdict
from collections.abc import Collection

import numpy as np

from lm.assist.english.bloom import BloomFilter
from lm.assist.english.lexicon import Is, Lexicon
from lm.assist.english.one_slip import WordIndex
from lm.assist.models import builtin
from lm.assist.models.spelling import LETTER_STEP, SpellingModel
from lm.assist.spelling import speller
from lm.assist.spelling.features import RANKER
from lm.assist.spelling.speller import LETTERS, LONGEST
from lm.text.tokens import fold
from resources.recipe import boosting, corrected, spelling_examples, texts, wordlists, work
from resources.recipe.boosting import Arrays

#: SCOWL's level up to which its lists were checked by hand.
_CHECKED = 70
#: As zipf: a word that is well known, and how much commoner than a slip for it such a word is.
_WELL_KNOWN, _COMMONER = 3.3, 1.8
#: A correction is listed if it was made this often. The ranker learns from the same sentences, so once is too few.
_RECURS = 3
#: A term is used in so many documents, and no word that is one slip from it is used in so many times as many.
_DOCUMENTS, _RIVAL_LEAD = 4, 40
_WITH_DIALECT = {"ebooks", "stories"}
_TREES = 600


def build() -> None:
    """The recipe's stage. The tables do not depend on the n-gram models, so a second run keeps them."""
    lexicon, path = builtin.lexicon(), work.path("spelling", "tables.bin")
    if not path.exists():
        work.write(path, tables(lexicon))
    model = SpellingModel(lexicon, work.read(path))
    examples = [spelling_examples.examples(model, *part) for part in work.held_out()]
    examples.append(spelling_examples.real_examples(model, work.ensemble(), corrected.sentences()))
    work.write(builtin.FOLDER / "spelling.bin", {**model.arrays, **boosting.fit(RANKER, examples, _TREES)})


def tables(lexicon: Lexicon) -> Arrays:
    entries = lexicon.vocabulary.words()
    offered = (lexicon.flags & (Is.OFFERED | Is.NAMED) != 0) & (lexicon.flags & Is.OFFENSIVE == 0)
    ids = [id for id in np.flatnonzero(offered).tolist() if lexicon.flags[id] & Is.OFFERED or len(entries[id]) > 4]
    words, corrections = WordIndex.of([entries[id] for id in ids], ids), _corrections(lexicon)
    listed = {entry.word for entry in wordlists.scowl() if entry.level <= _CHECKED}
    phrases = [word for synset in wordlists.wordnet() for word in synset.words]
    for phrase in (*phrases, *wordlists.wiktionary(), *wordlists.places(15_000), *wordlists.people()):
        listed.update(wordlists.WORD.findall(phrase))
    names = {word for word in (*listed, *wordlists.places(), *wordlists.cased_log()) if word.istitle()}
    names = {fold(name) for name in names if name.isalpha() and (name in lexicon.rare or name in listed)}
    rare_words = {word for word in (*listed, *wordlists.zipf()) if word.isalpha() and word in lexicon.rare}
    rare_words |= {word for id, word in enumerate(entries) if lexicon.flags[id] & Is.LOWER and lexicon.zipf[id] < 3}
    attested = {word for word in wordlists.zipf() if word.isalpha() and word.isascii() and lexicon.id(word) < 0}
    arrays = {
        "words.keys": words.keys,
        "words.ids": words.ids,
        "corrections.keys": corrections.keys,
        "corrections.ids": corrections.ids,
        "unconfirmed": BloomFilter.of(_unconfirmed(lexicon, words, set(map(fold, listed)))).bits,
        "terms": BloomFilter.of({*terms(lexicon, words), "trigrammar"}).bits,
        "attested": BloomFilter.of(attested).bits,
        "letters.words": _letter_model(rare_words),
        "letters.names": _letter_model(names),
    }
    return {f"spelling.{name}": array for name, array in arrays.items()}


def _corrections(lexicon: Lexicon) -> WordIndex:
    made: dict[str, Counter[str]] = defaultdict(Counter)
    for row in corrected.sentences():
        for start, end, fix in row.fixes:
            made[fold(row.text[start:end])][fold(fix)] += 1
    meant = {wrong: right[0] for wrong, right in wordlists.misspellings().items()}
    for wrong, fixes in made.items():
        ((fix, times),) = fixes.most_common(1)
        meant |= {wrong: fix} if times >= _RECURS else {}
    ids = {wrong: lexicon.id(right) for wrong, right in sorted(meant.items()) if wordlists.WORD.fullmatch(wrong)}
    ids = {wrong: id for wrong, id in ids.items() if id >= 0 and lexicon.flags[id] & Is.OFFERED}
    return WordIndex.of(list(ids), list(ids.values()))


def _unconfirmed(lexicon: Lexicon, words: WordIndex, listed: Collection[str]) -> set[str]:
    """Lists of rare names are drawn from what people type, so they have slips such as "Dehli" too."""
    seen = {*wordlists.cased_log(), *(entry.word for entry in wordlists.scowl()), *wordlists.places()}
    names = sorted({word.lower() for word in seen if word.istitle() and word.isascii() and word in lexicon.rare})
    names = [name for name in names if name not in listed and len(name) > 3]
    found = set()
    for at in range(0, len(names), 5000):
        owner, ids, _ = words.one_slip_from(names[at : at + 5000])
        for name, zipf in zip((names[at + n] for n in owner.tolist()), lexicon.zipf[ids].tolist(), strict=True):
            if zipf >= max(_WELL_KNOWN, wordlists.zipf().get(name, 0) + _COMMONER):
                found.add(name)
    return found


def terms(lexicon: Lexicon, words: WordIndex) -> set[str]:
    """The words of the running text that several documents use, unless they are slips for a far commoner word."""
    documents: Counter[str] = Counter()
    for name in texts.TEXTS.keys() - _WITH_DIALECT:
        for document in lzma.decompress(texts.source(name).read_bytes()).decode("utf-8-sig").split("\n\n"):
            runs = {run.strip('.,;:!?()“”"') for run in set(document.split())}
            documents.update(run for run in runs if run.isalpha())
    found = [
        word
        for word, count in sorted(documents.items())
        if count >= _DOCUMENTS and len(word) > 3 and word[1:].islower() and word.lower() not in lexicon.misspelt
        if not ((id := lexicon.id(word.lower())) >= 0 and lexicon.flags[id] & Is.LOWER)
        # A name that is sometimes written in lower case is still a name.
        if word.istitle() or count > documents[word.capitalize()]
    ]
    owner, ids, _ = words.one_slip_from([word.lower() for word in found])
    rivals = zip((found[number] for number in owner.tolist()), map(lexicon.usual, ids.tolist()), strict=True)
    return set(found) - {word for word, rival in rivals if documents[rival] > _RIVAL_LEAD * documents[word]}


def _letter_model(words: Collection[str]) -> np.ndarray:
    """A 4-gram model of letters with Witten-Bell smoothing, as a dense table."""
    letters = np.pad(speller.letters_of([word for word in words if len(word) <= LONGEST]), ((0, 0), (2, 0)))
    rows = np.lib.stride_tricks.sliding_window_view(letters, 4, axis=1).reshape(-1, 4)
    rows = rows[(rows[:, 2] > 0) | (rows[:, 3] > 0)]
    counts = np.bincount(np.ravel_multi_index(tuple(rows.T), (LETTERS,) * 4), minlength=LETTERS**4)
    counts = counts.reshape((LETTERS,) * 4)
    lower = np.full(LETTERS, 1 / LETTERS)
    for level in (counts.sum(axis=(0, 1)), counts.sum(axis=0), counts):
        weight = 2 * (level > 0).sum(axis=-1, keepdims=True) + 1
        lower = (level + weight * lower) / (level.sum(axis=-1, keepdims=True) + weight)
    return np.rint(np.log10(lower) / LETTER_STEP).clip(0, 255).astype(np.uint8)
