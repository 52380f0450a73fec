"""Forms that are not words, and that a speller would not explain: "advices", "childrens", "theirselves"."""

import re
from collections.abc import Iterator
from functools import cache

import numpy as np

from lm.assist.analysis.batch import CAPITAL
from lm.assist.english.lexicon import GERUND, PAST, Is
from lm.assist.english.tags import ADJECTIVES, NOUNS
from lm.assist.propose.proposal import Priority, Proposal
from lm.assist.propose.review import Review
from lm.assist.propose.usage.tokens import members
from lm.assist.rules import lines
from lm.assist.spelling.deliberate import as_meant

#: As zipf: a noun that is rarer than this is no likely owner.
_COMMON_OWNER = 4.0
#: As zipf: a listed non-word may be in the lexicon, but it is rarer than this.
_RARE = 3.0
_NOT_STANDARD = "People say and write this, but dictionaries do not accept it in careful English."
_TWO_WORDS = "As a verb this is two words, and the first of them takes the ending."

#: A verb and its particle run together, with the ending on the particle: "signuped", "checkouting".
_PHRASAL = re.compile(r"([a-z]{3,}?)(up|out|in|on|off|back|down|over|through|away)(?:(?<=p)p|(?<=t)t|(?<=n)n)?(ed|ing)")
#: As zipf: the verb of such a word is at least this common.
_COMMON_VERB = 4.2


@cache
def _listed() -> dict[str, list[str]]:
    """The words of `non-words.txt`, each with its standard forms."""
    rows = (line.split(" ; ") for line in lines("non-words.txt"))
    return {wrong: right.split(", ") for wrongs, right in rows for wrong in wrongs.split(", ")}


def propose(review: Review) -> Iterator[Proposal]:
    batch, lexicon = review.batch, review.lexicon
    unknown = ~lexicon.has(batch.ids, Is.SPELT)
    at = np.flatnonzero((batch.shapes <= CAPITAL) & ~batch.named & (unknown | (lexicon.zipf[batch.ids] < _RARE)))
    at = at[
        [batch.key(n) in _listed() or (unknown[n] and batch.key(n).endswith(("s", "ed", "ing"))) for n in at.tolist()]
    ]
    for place in at[~review.in_user_vocabulary(at) & ~as_meant(batch, at)].tolist():
        key, explanation = batch.key(place), ""
        if words := _listed().get(key):
            rule, message, explanation = "misspelling", f"“{key}” is not a standard word.", _NOT_STANDARD
        elif words := _phrasal_verb(review, key):
            rule, message, explanation = "word-break", f"“{words[0]}” is written as two words.", _TWO_WORDS
        else:
            rule, word, message = _diagnosis(review, place) if key[-1] == "s" else ("", "", "")
            words = [word]
        if rule:
            fixes, id = [review.match_case(place, word) for word in words], lexicon.id(words[0])
            yield review.proposal(
                place,
                place + 1,
                rule,
                message,
                fixes,
                Priority.WORD,
                explanation=explanation,
                reads_as=id if id >= 0 else None,
            )


def _phrasal_verb(review: Review, key: str) -> list[str]:
    lexicon = review.lexicon
    if not (match := _PHRASAL.fullmatch(key)) or key in lexicon.rare or (id := lexicon.id(match[1])) < 0:
        return []
    # Many words end in "in" or "on" by chance, so those two count only after a few verbs.
    is_pair = match[2] not in ("in", "on") or match[1] in ("log", "sign", "check", "plug", "opt")
    if not is_pair or lexicon.verb[id] < 0 or lexicon.lemma[id] != id or lexicon.zipf[id] < _COMMON_VERB:
        return []
    return [f"{lexicon.word(lexicon.verbs[lexicon.verb[id], PAST if match[3] == 'ed' else GERUND])} {match[2]}"]


def _diagnosis(review: Review, at: int) -> tuple[str, str, str]:
    """The rule, the right word and the message; all empty if there is nothing to say."""
    batch, lexicon = review.batch, review.lexicon
    key = batch.key(at)
    stem = key[:-1]
    for word in (stem, key.removesuffix("es"), key.removesuffix("ies") + "y"):
        if word in members("UNCOUNTED").plain and (word == stem or word[-1] in "shy"):
            return "uncountable-plural", word, f"“{word}” is not counted, so it has no plural."
    if stem in members("SAME_IN_PLURAL").plain:
        return "double-plural", stem, f"“{stem}” is the same in the plural."
    id, tag = lexicon.id(stem), int(lexicon.tag[batch.ids[at + 1]])
    if id < 0 or lexicon.zipf[id] < _COMMON_OWNER or lexicon.id(f"{stem}'s") < 0:
        return "", "", ""
    if batch.is_word[at + 1] and (tag in NOUNS or tag in ADJECTIVES):
        return "possessive-apostrophe", f"{stem}'s", f"“{stem}” is the owner here, and takes an apostrophe."
    if lexicon.flags[id] & Is.PLURAL:
        return "double-plural", stem, f"“{stem}” is plural already."
    return "", "", ""
