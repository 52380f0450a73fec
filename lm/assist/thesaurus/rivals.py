"""Which words may be offered in the place of another: in its form, in the writer's spelling, and giving no offence."""

from collections.abc import Container
from typing import NamedTuple

from lm.assist.english.lexicon import Is
from lm.assist.models import builtin
from lm.assist.results import Options
from lm.assist.suggest.insults.guard import InsultGuard
from lm.assist.suggest.insults.tables import tables
from lm.assist.thesaurus import inflection, wordnet
from lm.assist.thesaurus.slot import Slot
from lm.assist.thesaurus.wordnet import ADJECTIVE, Entry, Synset
from lm.text.tokens import fold

#: The least frequency, as zipf, of a lemma that is offered, and of its form.
_RAREST_LEMMA, _RAREST_FORM = 2.75, 2.0
#: The log10 of the least share of its uses in which a word has a related sense, if it is to be offered for that.
_LEAST_SHARE = -0.9
#: WordNet has patterns such as "lose one's temper", which cannot be put in as they stand.
_PLACEHOLDERS = frozenset(("one's", "oneself"))


class Rival(NamedTuple):
    words: str
    #: The log10 of the share of its uses that have the sense.
    share: float
    related: bool
    #: Whether it is narrower in meaning than the written word.
    narrower: bool


def rivals_for(slot: Slot, entry: Entry, form: str, synset: Synset, options: Options) -> list[Rival]:
    """The words that could replace the entry in one of its senses. Two spellings of one word count as one.

    There is nothing for an offensive word, nor for one that names a group of people.
    """
    senses, people, lexicon = wordnet.builtin(), tables(), builtin.lexicon()
    is_rude = any(id >= 0 and lexicon.flags[id] & Is.OFFENSIVE for id in map(lexicon.id, _parts(entry.lemma)))
    if is_rude or entry.lemma in people.members or entry.lemma in people.conditions:
        return []
    withheld: list[Container[str] | InsultGuard] = [
        _PLACEHOLDERS,
        options.blocked,
        people.members,
        people.member_plurals,
    ]
    withheld.append(InsultGuard(*slot.sides()))
    if entry.lemma in people.descriptions:
        withheld += [people.insults, people.slights]
    frames = synset.frames & slot.frames(form) or synset.frames
    rivals, seen = [], {_american(entry.lemma), _american(fold(slot.text))}
    for key in (None, *synset.related, *synset.narrower):
        source, related, narrower = senses.synset(key) if key else synset, bool(key), key in synset.narrower
        for lemma, share in source.lemmas.items() if source.frames & frames or not frames else ():
            if (related and share < _LEAST_SHARE) or (entry.part == ADJECTIVE and _is_derived(lemma)):
                continue
            # A narrower phrase is most often the word itself with a subject added, as in "tax advantage".
            if (narrower and len(_parts(lemma)) > 1) or not _is_usual(lemma, _RAREST_LEMMA, options):
                continue
            for words in inflection.spellings(senses, lemma, entry.part, form):
                keys = {_american(lemma), _american(words)}
                barred = any(word in table for word in (words, *_parts(words)) for table in withheld)
                fits = _is_usual(words, _RAREST_FORM, options) and slot.admits(words, entry.part)
                if fits and not barred and seen.isdisjoint(keys):
                    seen |= keys
                    rivals.append(Rival(words, share, related, narrower))
    return rivals


def _parts(words: str) -> list[str]:
    return words.replace("-", " ").split()


def _is_derived(adjective: str) -> bool:
    """Whether a lemma is a comparative, a superlative or a phrase ("of import"), which fit in few places."""
    readings = inflection.readings(wordnet.builtin(), adjective)
    return " " in adjective or any(entry.part == ADJECTIVE and entry.lemma != adjective for entry, _ in readings)


def _american(words: str) -> str:
    """The words in American spelling, with no hyphen or space."""
    lexicon, parts = builtin.lexicon(), _parts(words)
    return "".join(
        lexicon.word(lexicon.twin[id]) if id >= 0 and lexicon.flags[id] & Is.BRITISH else part
        for part, id in zip(parts, map(lexicon.id, parts), strict=True)
    )


def _is_usual(words: str, rarest: float, options: Options) -> bool:
    """Whether each word is one that may be suggested, in common enough use, and of the writer's variety."""
    lexicon = builtin.lexicon()
    ids = lexicon.vocabulary.ids(_parts(words))
    foreign = {"american": Is.BRITISH, "british": Is.AMERICAN}.get(options.variety, 0)
    known = (ids >= 0) & lexicon.has(ids, Is.OFFERED) & lexicon.has(ids, Is.LOWER) & (lexicon.zipf[ids] >= rarest)
    return bool(known.all()) and not lexicon.has(ids, foreign).any()
