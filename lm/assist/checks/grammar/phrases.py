"""A small phrase-structure grammar. Each token becomes one symbol, and each phrase is a pattern over symbols.

Besides those in the tables below: q is a noun of doubtful number, ' a possessive, l the "of" in "a lot of", and u a
word tagged as a noun that may well be a verb.
"""

import re
from functools import cache

import numpy as np

from lm.assist.analysis.neighbours import following, preceding
from lm.assist.english.lexicon import BASE, Is, Lexicon
from lm.assist.english.tags import TAG, TAGS, VERBS
from lm.assist.models.scored import ScoredBatch

#: The symbol of each part of speech; any other is "?".
_BY_TAG = {
    "dt": "T",
    "pdt": "Q",
    "cd": "#",
    "jj": "J",
    "jjr": "J",
    "jjs": "J",
    "nn": "n",
    "nns": "s",
    "nnp": "N",
    "rb": "r",
    "in": "i",
    "of": "o",
    "to": "t",
    "md": "m",
    "vb": "v",
    "vbp": "v",
    "vbz": "z",
    "vbd": "d",
    "vbn": "e",
    "vbg": "g",
    "cc": "&",
    "punc": ".",
}
#: Words whose symbol does not depend on their tag.
_BY_WORD = {
    "^": "<s> ;",
    ",": ",",
    "-": "-",
    "D": "a an every each another",
    "F": "this",
    "T": "the my your his its our their",
    "P": "these those many several few both various numerous",
    "Q": "some all most any no half more enough such other much less least",
    "1": "one",
    "2": "two three four five six seven eight nine ten twelve twenty",
    "h": "he she",
    "a": "someone somebody everyone everybody nobody anyone nothing something everything",
    "j": "me him them us",
    "H": "it",
    "I": "i",
    "w": "we they",
    "y": "you",
    "X": "there",
    "R": "who which",
    "k": "that",
    "c": "because if when although though while whereas unless whenever but",
    "x": "not",
    "S": "is was isn't wasn't",
    "A": "are were aren't weren't",
    "M": "am",
    "B": "be been being",
    "Z": "has hasn't",
    "V": "have haven't",
    "Y": "had hadn't having i've we've they've you've",
    "O": "does",
    "o": "of",
    "U": "do",
    "E": "did",
    "K": "doesn't",
    "L": "don't",
    "m": "didn't cannot can't couldn't won't wouldn't shouldn't mustn't "
    "would should could shall i'll we'll you'll they'll",
}
#: Nouns that take either number of verb, by sense or in British use, or whose ending misleads.
_EITHER_NUMBER = (
    "number lot lots majority minority rest half percent cent percentage proportion fraction third quarter couple "
    "pair variety range host series species means news data media statistics politics economics physics mathematics "
    "ethics group team family government staff committee company crew class council public police audience army band "
    "board jury crowd population community generation club party union management bunch handful dozen total plenty "
    "none kind kinds sort sorts type types part portion amount remainder bulk mix combination array collection set "
    "sheep fish deer aircraft cattle youth personnel offspring headquarters works whereabouts diabetes measles "
    "million billion thousand hundred following poor rich elderly young former latter others thanks dollars pounds "
    "years months weeks days hours minutes miles euros today yesterday tomorrow time times way spate wave share"
)

_FINITE = [TAG[tag] for tag in ("md", "vbp", "vbz", "vbd")]

#: Every repeat is bounded, so that no sentence takes long. Doubled braces are the regular expression's own.
_NONTERMINALS = {
    "modifiers": r"(?:r?[Je#2g]|[nsNq]-[nJeg]|[J#2r]-[nJeg]|[nN]){{0,4}}?",
    "noun_phrase": r"(?:[DFTPQ1]{{0,2}}{modifiers}[nsqN]{{1,3}})",
    "prepositional": r"(?:(?:[oil]|t(?=[DFTP])){noun_phrase})",
    "adverbs": r"[rx]{{0,2}}",
    "clause_start": r"(?<=[\^c])",
}


@cache
def pattern(rule: str) -> re.Pattern[str]:
    """A rule, in which each {nonterminal} is written out."""
    written: dict[str, str] = {}
    for name, body in _NONTERMINALS.items():
        written[name] = body.format(**written)
    return re.compile(rule.format(**written))


@cache
def _word_symbols(lexicon: Lexicon) -> np.ndarray:
    table = np.zeros(len(lexicon), np.uint8)
    for symbol, words in _BY_WORD.items():
        ids = lexicon.ids(words)
        table[ids[ids >= 0]] = ord(symbol)
    return table


def symbols(scored: ScoredBatch) -> str:
    """One symbol for each token of the batch."""
    batch, lexicon, (tags, clitics) = scored.batch, scored.lexicon, scored.tags
    found = np.frombuffer("".join(_BY_TAG.get(tag, "?") for tag in TAGS).encode(), np.uint8)[tags]
    nominal = (found == ord("n")) | (found == ord("s"))
    plural = lexicon.has(batch.ids, Is.PLURAL)
    unsure = batch.among(_EITHER_NUMBER) | lexicon.has(batch.ids, Is.STAND_IN) | (plural != (found == ord("s")))
    found[nominal & unsure] = ord("q")
    found[nominal & batch.among("people")] = ord("s")
    found[clitics >= 0] = ord("?")
    found[(clitics == TAG["pos"]) | (tags == TAG["pos"])] = ord("'")
    by_word = _word_symbols(lexicon)[batch.class_ids()]
    found = np.where(by_word > 0, by_word, found)
    found[preceding(batch.among("lot lots number plenty hundreds thousands millions variety")) & batch.among("of")] = (
        ord("l")
    )
    # The tagger expects agreement, and so takes a verb that does not agree for a noun: "the teacher teach them".
    bare_verb = (lexicon.verb[batch.ids] >= 0) & (lexicon.verbs[lexicon.verb[batch.ids], BASE] == batch.ids)
    after_pronoun = np.isin(preceding(found), list(b"ha"))
    before_object = np.isin(following(found), list(b"DTFjH")) & np.isin(preceding(found), list(b"nr"))
    found[bare_verb & (found == ord("n")) & (after_pronoun | before_object)] = ord("u")
    found[_joins_clauses(scored)] = ord("c")
    return found.tobytes().decode()


def _joins_clauses(scored: ScoredBatch) -> np.ndarray:
    """Where a new clause surely follows: "it rained, and the …" but not a list's "and"; "we know that the …"."""
    batch, tags = scored.batch, scored.tags[0]
    joins = batch.among("and so") & preceding(batch.among(",")) & (batch.so_far(batch.among(",")) == 1)
    # A verb in a relative clause makes no sentence: "The food that we ate, and the taste of the wine were good."
    joins &= batch.so_far(np.isin(tags, _FINITE)) > batch.so_far(batch.among("that who which what"))
    reports = batch.among("that") & preceding(np.isin(tags, VERBS)) & following(batch.among(_BY_WORD["T"]))
    return joins | reports
