"""Agreement and verb forms, by rules over the phrases of `lm.assist.phrases`, which reach further than three words."""

from typing import NamedTuple

import numpy as np

from lm.assist import phrases
from lm.assist.checks.review import Review
from lm.assist.edits import NONE, Edits
from lm.assist.lexicon import BASE, GERUND, PARTICIPLE, PAST, THIRD, Is, Slip

_SINGULAR = {"are": "is", "were": "was", "have": "has", "do": "does", "am": "is"}
_SINGULAR |= {"aren't": "isn't", "weren't": "wasn't", "haven't": "hasn't", "don't": "doesn't"}
_PLURAL = {singular: plural for plural, singular in _SINGULAR.items() if plural != "am"} | {"am": "are"}
_WITH_I = _PLURAL | {"is": "am", "are": "am", "was": "", "wasn't": "", "am": "", "isn't": "", "were": ""}
#: After these a verb may rightly be a subjunctive: "if it were", "they ask that he go".
_WISHES = frozenset("if wish wished wishes though unless lest suppose whether".split())
_DEMANDS = frozenset(
    form
    for verb in "ask demand insist suggest recommend request require propose urge order direct".split()
    for form in (verb, verb + "s", verb.removesuffix("e") + "ed", verb.removesuffix("e") + "ing")
) | {"essential", "important", "vital", "necessary", "imperative", "lest"}
_SLIPS = {**dict.fromkeys(("base", "participle", "gerund"), Slip.VERB_FORM), "other number": Slip.NUMBER}


class Rule(NamedTuple):
    """The group `word` of a pattern must take the `form`, if the models' gain for that is at least `needed`.

    `cause` is the word that calls for it. Far from its cause a word looks right to a trigram, so little is needed.
    """

    pattern: str
    form: str
    needed: float
    message: str


_SUBJECT = "“{cause}” is the subject here, so the verb is “{new}”."
_AFTER = "After “{cause}” the verb takes the form “{new}”."
_NOUN = "“{cause}” calls for “{new}”."
_LONG_SUBJECT = "{clause_start}%s{modifiers}(?P<cause>%s){prepositional}{{1,3}}r?(?P<word>[%s])"
_PHRASE_ENDS = "(?![nsqNJg&'-])"
RULES = (
    Rule(_LONG_SUBJECT % ("[DFT]", "n", "AVL"), "singular", -9, _SUBJECT),
    Rule(_LONG_SUBJECT % ("[TP]?", "s", "SZK"), "plural", -9, _SUBJECT),
    Rule("{clause_start}(?P<cause>1)o[TP]{modifiers}sr?(?P<word>[AVL])", "singular", -9, _SUBJECT),
    Rule(_LONG_SUBJECT % ("[DFT]", "n", "v"), "singular", 0.5, _SUBJECT),
    Rule(_LONG_SUBJECT % ("[TP]?", "s", "z"), "plural", 0.5, _SUBJECT),
    Rule("(?<=[\\^ck])[DFT]{modifiers}(?P<cause>n)[Rr]?(?P<word>[AVLv])", "singular", 0.3, _SUBJECT),
    Rule("(?<=[\\^ck,])[DFT]?J?(?P<cause>[na])r?(?P<word>[uv])", "singular", 1.2, _SUBJECT),
    Rule("(?<=[\\^ck,])(?:[TPQ]|Qo[TP])?{modifiers}(?P<cause>s)[Rr]?(?P<word>[SZKOz])", "plural", 0.5, _SUBJECT),
    Rule(
        "(?P<cause>(?<![mOUEKLxSAvu])h|(?<=[\\^ck,&])H|(?<=[\\^c])[Fa])r?(?P<word>[AMVULvu])", "singular", 0.3, _SUBJECT
    ),
    Rule("(?P<cause>w|(?<=[\\^c])y)r?(?P<word>[SMZOKz])", "plural", 0.0, _SUBJECT),
    Rule("(?<![&Nn])(?P<cause>I)r?(?P<word>[SAZOKz])", "with I", 0.5, _SUBJECT),
    Rule("X(?P<word>S)r?(?:P|Dql|Q?J?(?=s))J?(?P<cause>s)(?![nsq'-])", "plural", -0.5, _SUBJECT),
    Rule("(?P<cause>[mKL]|[OUE](?=x)|(?<=\\^)[OUE][hHIwy]){adverbs}(?P<word>[zdeZg])", "base", 1.0, _AFTER),
    Rule("(?P<cause>[ZVY]){adverbs}(?P<word>[vd])", "participle", 1.5, _AFTER),
    Rule("(?P<cause>[SAMB]){adverbs}(?P<word>[vd])", "participle", 1.5, _AFTER),
    Rule("(?P<cause>t)(?P<word>[zdZ])", "base", 2.0, _AFTER),
    Rule("(?P<cause>[io])(?P<word>v)(?=[DTFjHJ])", "gerund", 1.5, _AFTER),
    Rule("(?P<cause>P)J{{0,2}}(?P<word>[nu])" + _PHRASE_ENDS, "other number", 0.6, _NOUN),
    Rule("(?<![DF#N-])(?P<cause>2)J?(?P<word>[nu])" + _PHRASE_ENDS, "other number", 1.5, _NOUN),
    Rule("X(?P<word>A)DJ?(?P<cause>n)(?=[.i])", "singular", 0.5, _SUBJECT),
    Rule("(?P<cause>q)lJ{{0,2}}(?P<word>[nu])" + _PHRASE_ENDS, "other number", 0.9, _NOUN),
    Rule("(?P<cause>[1Q])oT{modifiers}(?P<word>n)" + _PHRASE_ENDS, "other number", 0.8, _NOUN),
    Rule("(?P<cause>[DF])J{{0,2}}(?P<word>s)" + _PHRASE_ENDS, "other number", 1.5, _NOUN),
)
#: A subject and its verb that do agree across a phrase, which the n-grams must not then question.
_AGREEING = (
    _LONG_SUBJECT % ("[DFTQ]?", "[nq]", "SZKOz"),
    _LONG_SUBJECT % ("[DTPQ]?", "[sq]", "AVLUv"),
    "{clause_start}[Q1]o{noun_phrase}r?(?P<word>[SZKOz])",
)


def check(review: Review) -> None:
    batch, symbols = review.batch, review.symbols
    due = []
    for rule in RULES:
        for match in phrases.pattern(rule.pattern).finditer(symbols):
            at, cause = match.start("word"), match.start("cause")
            if (id := _form(review, rule.form, at)) not in (NONE, batch.ids[at]) and not batch.named[at]:
                due.append((rule, at, cause, id))
    places, ids = np.array([(at, id) for _, at, _, id in due], np.int32).reshape(-1, 2).T
    slips = [_SLIPS.get(rule.form, Slip.AGREEMENT) for rule, *_ in due]
    fitted, plain = review.weigh(Edits.of(places, 1, ids, NONE, np.array(slips, np.int32)))
    for (rule, at, cause, id), gain, plain_gain in zip(due, fitted.tolist(), plain.tolist(), strict=True):
        span = slice(min(at, cause), max(at, cause) + 1)
        if (
            gain > rule.needed + review.caution - 0.5 * review.haste[at]
            and (plain_gain > 0 or rule.needed < 0)
            and not review.unsettled[span].any()
        ):
            fix = review.dressed(at, review.spelt([id]))
            if review.report(at, at + 1, "grammar", rule.message.format(cause=batch.texts[cause], new=fix), [fix]):
                review.unsettled[span.start - 1 : span.stop + 2] = True
    for pattern in _AGREEING:
        for match in phrases.pattern(pattern).finditer(symbols):
            review.unsettled[match.start("word") - 1 : match.end("word")] = True


def _form(review: Review, form: str, at: int) -> int:
    """The id of the token in that form, or NONE."""
    batch, lexicon = review.batch, review.lexicon
    id = int(batch.ids[at])
    word = lexicon.word(id)
    forms = lexicon.verbs[lexicon.verb[id]].tolist() if lexicon.verb[id] >= 0 else [NONE] * 5
    if form == "other number":
        return int(lexicon.other_number[id]) if lexicon.flags[lexicon.other_number[id]] & Is.OFFERED else NONE
    if form in ("base", "gerund"):
        return forms[BASE if form == "base" else GERUND]
    if form == "participle":
        distinct = forms[PAST] != forms[PARTICIPLE] and word != "got" and not word.endswith("ed")
        return forms[PARTICIPLE] if id == forms[BASE] or (id == forms[PAST] and distinct) else NONE
    singular = form == "singular"
    if singular and _subjunctive(review, word, at):
        return NONE
    irregular = _SINGULAR if singular else _WITH_I if form == "with I" else _PLURAL
    if word in irregular:
        return lexicon.id(irregular[word])
    if singular:
        return forms[THIRD] if id == forms[BASE] != forms[PAST] else NONE
    return forms[BASE] if id == forms[THIRD] else NONE


def _subjunctive(review: Review, word: str, at: int) -> bool:
    before = {review.batch.key(place) for place in range(review.batch.first[at], at)}
    if word.startswith("were"):
        return bool(before & _WISHES)
    return not word.startswith("are") and bool(before & _DEMANDS) and bool(before & {"that", "lest"})
