"""How well a written word is known, and so which tokens of a batch may be misspelt."""

import re
from functools import lru_cache

import numpy as np

from lm.assist.analysis.batch import CAPITAL, LOWER, Batch
from lm.assist.english.lexicon import Is, Lexicon
from lm.assist.english.tags import TAG
from lm.assist.models.spelling import SpellingModel
from lm.assist.spelling.speller import LONGEST

#: How well a word is known. A DERIVED word is in no list, but its parts are. Rankers are fitted to these numbers.
UNHEARD_OF, NAME_IN_LOWER_CASE, DERIVED, RARE, RIGHT = range(5)
#: Words that are RIGHT by the lists, and yet may be slips: a name that only informal text has, and a short, rare word
#: that owes its capital to the start of a sentence ("Wen the bell rings").
UNCONFIRMED_NAME, RARE_OPENING = 5, 6

#: As zipf: how common each half of a compound or of a split word must be.
HALF = 3.3
#: As zipf: how common a word must be for a term to be coined by an ending on it.
_ROOT = 2.3
#: As zipf: a name that is rarer than the first is in doubt if it is a known misspelling of one above the second.
_RARE_NAME, _KNOWN_NAME = 2.8, 3.5
#: A RARE_OPENING has at most so many letters and this zipf, and is one slip from a word of the last zipf.
_OPENING_LETTERS, _OPENING_ZIPF, _USUAL_OPENING = 5, 3.8, 5.5
_LATIN = re.compile(r"[a-zß-ÿĀ-ž']+")
PREFIXES = (
    "un|re|non|anti|over|under|pre|post|sub|super|inter|multi|micro|macro|mega|mini|semi|co|de|eco|bio|geo|neo|"
    "cyber|hyper|ultra|out|mis|pseudo|neuro|nano|auto|electro|photo|giga|kilo|astro|opto|radio|"
    "hydro|thermo|poly|tele|intra|trans|meta|counter"
)
_PREFIX = re.compile(f"(?:{PREFIXES})(?=.{{4}})")
_VERB_ENDING = re.compile(r"(?<=...[^e])(?:ed|ing)$")
_COINING_PREFIX = re.compile(r"^(?:de|re|pre|sub|up)(?=.{6})")
_COINING_SUFFIX = re.compile(
    r"(?<=...[^ey])(?:ish|able|like|wise|i[sz](?:e[sdr]?|ing|ations?)|if(?:y|ie[sdr]|ying|ications?))$"
)
_SUFFIX = re.compile(r"(?<=....)(?:ness|less|like|ish|ers?|able|wise|ists?|ism|i[sz](?:e[sd]?|ing|ations?)|hood|ship)$")


@lru_cache(maxsize=20_000)
def standing(lexicon: Lexicon, key: str, capital: bool) -> int:
    """How well a word is known, written with or without a capital."""
    id, stem = lexicon.id(key), key.removesuffix("'s")
    if id < 0 and stem != key:
        return standing(lexicon, stem, capital)
    flags = int(lexicon.flags[id]) if id >= 0 else 0
    if flags & (Is.SPELT if capital else Is.LOWER) or not _LATIN.fullmatch(key) or len(key) == 1:
        return RIGHT
    if capital and stem.capitalize() in lexicon.rare:
        return RIGHT
    if stem in lexicon.rare:
        return RIGHT if capital else RARE
    if flags & Is.NAMED or stem.capitalize() in lexicon.rare:
        return NAME_IN_LOWER_CASE
    return unlisted_standing(lexicon, key)


def unlisted_standing(lexicon: Lexicon, key: str) -> int:
    """How well a word that no list has is known by its parts."""
    bare = _SUFFIX.sub("", key)
    roots = [key[match.end() :]] if (match := _PREFIX.match(key)) else []
    ids = lexicon.vocabulary.ids(roots + [bare, bare + "e"] * (bare != key))
    derived = ((ids >= 0) & lexicon.has(ids, Is.LOWER)).any()
    return DERIVED if derived or _compound(lexicon, key) else UNHEARD_OF


def is_coined(lexicon: Lexicon, key: str) -> bool:
    """Whether the word is made from a known one as specialists make terms: "memoized", "debounced", "linted"."""

    def entry(root: str, least: float) -> int:
        id = lexicon.id(root) if root != key else -1
        return id if id >= 0 and lexicon.flags[id] & Is.LOWER and lexicon.zipf[id] > least else -1

    # A verb's forms are all listed, so only a word that is no verb yet can take a verb's ending.
    noun = entry(_VERB_ENDING.sub("", key), _ROOT)
    if noun >= 0 and lexicon.verb[noun] < 0 and lexicon.lemma[noun] == noun:
        return True
    return entry(_COINING_SUFFIX.sub("", key), _ROOT) >= 0 or entry(_COINING_PREFIX.sub("", key), HALF) >= 0


def _compound(lexicon: Lexicon, key: str) -> bool:
    """Whether the word is two nouns, adjectives or verbs in one, as "wishlist" is."""
    cuts = range(3, len(key) - 3) if len(key) <= LONGEST else ()
    ids = lexicon.vocabulary.ids([part for cut in cuts for part in (key[:cut], key[cut:])]).reshape(-1, 2)
    content = np.isin(lexicon.tag[ids], [TAG[tag] for tag in ("nn", "nns", "jj", "vb")])
    return bool(((ids >= 0) & lexicon.has(ids, Is.LOWER) & (lexicon.zipf[ids] > HALF) & content).all(axis=1).any())


def doubtful(batch: Batch, model: SpellingModel, terms: bool = True) -> tuple[np.ndarray, np.ndarray]:
    """The tokens whose spelling is in doubt, and how well each is known. Acronyms and mixed case are left out.

    Without `terms`, those of the model are in doubt too. The ranker learns from them what a new term looks like.
    """
    lexicon, ids = batch.lexicon, batch.ids
    plain = (batch.shapes == LOWER) | (batch.shapes == CAPITAL) | batch.shouted
    letters, no_entry = batch.ends - batch.starts, lexicon.has(ids, Is.STAND_IN)
    opening = batch.opens & (batch.shapes == CAPITAL) & (letters > 1) & (letters <= _OPENING_LETTERS)
    opening &= no_entry | (lexicon.zipf[ids] < _OPENING_ZIPF)
    at = np.flatnonzero(plain & (opening | ~lexicon.has(ids, Is.LOWER)))
    known = np.array([standing(lexicon, batch.key(i), batch.shapes.item(i) != LOWER) for i in at.tolist()], np.int32)
    rare = no_entry | (lexicon.zipf[ids] < _RARE_NAME)
    names = np.flatnonzero((known == RIGHT) & (batch.shapes[at] == CAPITAL) & rare[at])
    stems = [batch.key(i).removesuffix("'s") for i in at[names].tolist()]
    meant = model.corrections.get(stems)
    misspelt = (meant >= 0) & lexicon.has(meant, Is.MOSTLY_NAME) & (lexicon.zipf[meant] > _KNOWN_NAME)
    known[names[misspelt | np.array([stem in model.unconfirmed for stem in stems], bool)]] = UNCONFIRMED_NAME
    for number in np.flatnonzero(known != RIGHT).tolist() if terms else ():
        stem = batch.key(at[number]).removesuffix("'s")
        if stem in model.terms or (batch.shapes[at[number]] != LOWER and stem.capitalize() in model.terms):
            known[number] = RIGHT
    if len(openings := np.flatnonzero((known == RIGHT) & opening[at])):
        near = model.commonest_near([batch.key(i) for i in at[openings].tolist()]) > _USUAL_OPENING
        known[openings[near]] = RARE_OPENING
    return at[known != RIGHT], known[known != RIGHT]
