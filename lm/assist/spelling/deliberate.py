"""Words that no list has, but that are spelt as the writer meant: dialect, stretched words, Latin and short forms."""

import re
from functools import cache

import numpy as np

from lm.assist.analysis.batch import LOWER, MARK, Batch
from lm.assist.english.lexicon import Is
from lm.assist.rules import lines
from lm.assist.spelling.standing import PREFIXES

_APOSTROPHES = ("'", "’", "‘")
#: Three of a letter in a row. English never has them, and a slip of the finger adds one to a pair at most.
_STRETCH = re.compile(r"([a-z])\1{2,}")
#: Inside a word, for letters that a speaker leaves out: "s'pose", "d'you", "shouldn't've".
_ELIDED = re.compile(r"[a-z]'[a-z]{2,}|[a-z]+'(?:er|en|em|im|all)|[a-z]+'[a-z]+'[a-z]+|[a-z]{2,}'(?:d|ll|ve|re)")
#: After an apostrophe: "'tis", "'twasn't".
_CLIPPED_IT = re.compile(r"t(?:is|was|were|will|would)(?:n't)?")
_TWO_CONTRACTIONS = re.compile(r"(?:(?:i|you|he|she|it|we|they|who)'(?:d|ll)|(?:[cw]ould|should|must|might)n't)'ve")
_PARTICLES = frozenset(
    "al bin da dal das de degli dei del della delle der des di do dos du el ibn la las le los van von".split()
)


@cache
def _listed() -> dict[str, frozenset[str]]:
    return {
        name: frozenset(words.split(", "))
        for name, _, words in (line.partition(": ") for line in lines("as-meant.txt"))
    }


def as_meant(batch: Batch, at: np.ndarray) -> np.ndarray:
    """Which of these tokens are right as they stand."""
    return np.array([_meant(batch, place, bool(batch.quoted[place])) for place in at.tolist()], bool)


def _meant(batch: Batch, at: int, quoted: bool) -> bool:
    key, listed = batch.key(at), _listed()
    before, after = batch.key(at - 1), batch.key(at + 1)
    if key in listed["words"] or not listed["phrases"].isdisjoint((f"{before} {key}", f"{key} {after}")):
        return True
    if batch.touches[at + 1] and after == "." and _is_short_form(batch, at):
        return True
    if batch.touches[at + 1] and after == "-" and key in PREFIXES.split("|"):
        return True
    # A short word between two parts of a name is a particle: "Piazza della Signoria".
    if batch.named[at - 1] and batch.named[at + 1] and key in _PARTICLES:
        return True
    if _is_old_verb(batch, at) or _TWO_CONTRACTIONS.fullmatch(key):
        return True
    clipped_end = batch.touches[at + 1] and batch.texts[at + 1] in _APOSTROPHES
    if key.endswith("in") and (clipped_end or quoted) and _is_word(batch, key + "g"):
        return True
    if clipped_end and any(_is_word(batch, key + letter) for letter in "dt") and key[-1] in "nlsp" and key[-2:] != "nt":
        return True
    clipped_start = batch.touches[at] and batch.texts[at - 1] in _APOSTROPHES and not batch.touches[at - 1]
    if clipped_start and any(_is_word(batch, start + key) for start in ("a", "be", "e", "ex", "h", "i", "th", "un")):
        return True
    if clipped_start and _CLIPPED_IT.fullmatch(key):
        return True
    return _is_stretched(batch, key, quoted) or (quoted and (key in listed["speech"] or _is_elided(batch, key)))


def _is_word(batch: Batch, word: str) -> bool:
    id = batch.lexicon.id(word)
    return id >= 0 and bool(batch.lexicon.flags[id] & Is.LOWER)


def _is_old_verb(batch: Batch, at: int) -> bool:
    """As in "he desireth", and "thou knowest"."""
    key = batch.key(at)
    if not key.endswith(("eth", "est")) or key in batch.lexicon.misspelt:
        return False
    stems = batch.lexicon.vocabulary.ids([key[:-2], key[:-3], key[:-4], key[:-4] + "y"])
    thou = "thou" in map(batch.key, range(batch.first[at], batch.last[at]))
    return bool(((stems >= 0) & (batch.lexicon.verb[stems] >= 0)).any()) and (thou or key.endswith("eth"))


def _is_short_form(batch: Batch, at: int) -> bool:
    """A few letters and a dot, inside a sentence: "2nd edn., p. 4"."""
    goes_on = batch.shapes[at + 2] in (LOWER, MARK) and batch.texts[at + 2] not in "”\"'’"
    return len(batch.texts[at]) <= 5 and bool(goes_on) and batch.key(at) not in batch.lexicon.misspelt


def _is_stretched(batch: Batch, key: str, quoted: bool) -> bool:
    """Outside speech, a third letter where two belong is a slip: "reallly"."""
    runs = [len(match[0]) for match in _STRETCH.finditer(key)]
    if not runs:
        return False
    doubled = _STRETCH.sub(r"\1\1", key)
    is_known = (id := batch.lexicon.id(doubled)) >= 0 and bool(batch.lexicon.flags[id] & Is.SPELT)
    return max(runs) > 3 or len(runs) > 1 or (quoted and doubled[-1] == doubled[-2]) or not is_known


def _is_elided(batch: Batch, key: str) -> bool:
    """But a word that is listed with its apostrophe elsewhere, or without one, is a slip."""
    bare = key.replace("'", "")
    return bool(_ELIDED.fullmatch(key)) and not _is_word(batch, bare) and bare not in batch.lexicon.misspelt
