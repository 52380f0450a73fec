"""Agreement and verb forms, by rules over the phrases of `phrases`, which reach further than three words."""

from collections.abc import Sequence

import numpy as np

from lm.assist.analysis.edits import NONE, Edits
from lm.assist.checks.grammar import phrases, rules
from lm.assist.checks.review import Review
from lm.assist.english.lexicon import BASE, GERUND, PARTICIPLE, PAST, THIRD, Is, Slip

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
_GROUPS = (
    (rules.AGREEMENT, Slip.AGREEMENT, "“{cause}” is the subject here, so the verb is “{new}”."),
    (rules.VERB_FORMS, Slip.VERB_FORM, "After “{cause}” the verb takes the form “{new}”."),
    (rules.NOUN_NUMBER, Slip.NUMBER, "“{cause}” calls for “{new}”."),
)


def check(review: Review) -> None:
    for group, slip, message in _GROUPS:
        apply(review, group, slip, message)
    for pattern in rules.AGREEING:
        for match in phrases.pattern(pattern).finditer(review.symbols):
            review.unsettled[match.start("word") - 1 : match.end("word")] = True


def apply(review: Review, group: Sequence[rules.Rule], slip: Slip, message: str) -> None:
    batch, due = review.batch, []
    for rule in group:
        for match in phrases.pattern(rule.pattern).finditer(review.symbols):
            at, cause = match.start("word"), match.start("cause")
            if (id := _form(review, rule.form, at)) not in (NONE, batch.ids[at]) and not batch.named[at]:
                due.append((rule.needed, at, cause, id))
    places, ids = np.array([(at, id) for _, at, _, id in due], np.int32).reshape(-1, 2).T
    fitted, plain = review.weigh(Edits.of(places, 1, ids, NONE, slip))
    for (needed, at, cause, id), gain, plain_gain in zip(due, fitted.tolist(), plain.tolist(), strict=True):
        start, stop = min(at, cause), max(at, cause) + 1
        likely = gain > needed + review.caution - 0.5 * review.haste[at] and (plain_gain > 0 or needed < 0)
        if likely and not review.unsettled[start:stop].any():
            fix = review.match_case(at, review.spelt([id]))
            if review.report(at, at + 1, "subject-verb", message.format(cause=batch.texts[cause], new=fix), [fix]):
                review.unsettled[start - 1 : stop + 2] = True


def _form(review: Review, form: str, at: int) -> int:
    """The id of the token in that form, or NONE."""
    batch, lexicon = review.batch, review.lexicon
    id = int(batch.ids[at])
    word = lexicon.word(id)
    forms = lexicon.verbs[lexicon.verb[id]].tolist() if lexicon.verb[id] >= 0 else [NONE] * 5
    if form.endswith("noun"):
        other = int(lexicon.other_number[id])
        right = bool(lexicon.flags[other] & Is.PLURAL) == (form == "plural noun")
        return other if right and lexicon.flags[other] & Is.OFFERED else NONE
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
