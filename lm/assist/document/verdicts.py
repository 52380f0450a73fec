"""Decides which forms of a topic get a hint, from how often the document uses each, and words the hint."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from lm.assist.document import facts
from lm.assist.document.facts import AMERICAN, BRITISH, ISE, IZE, Form, TermForm, Use, hint
from lm.assist.document.names import sound
from lm.assist.results import Finding, Options

#: The topics that can give a hint although the document has only one form of them.
JUDGED_ALONE = (facts.ABBREVIATION, facts.UNKNOWN)
#: An unknown word that the document has this often is taken for a name or a term.
_OFTEN = 2
#: Some writers keep single quotation marks for terms and double ones for speech. So one kind must lead by this factor.
_QUOTES_LEAD = 2
#: Two names of so many letters seldom differ in just one by chance.
_LONG_NAME = 7
_QUOTE_NAMES = {"“”": "curly double", '""': "straight double", "‘’": "curly single", "''": "straight single"}
_VARIETY_NAMES = {AMERICAN: "American spelling", BRITISH: "British spelling", ISE: "“-ise”", IZE: "“-ize”"}


class Tally(NamedTuple):
    """How often a form is used, and where first: a key that sorts by place, that paragraph, and that use."""

    uses: int
    place: tuple[float, int]
    paragraph: object
    first: Use


class Verdict(NamedTuple):
    rule: str
    #: The form to change to, if there is one.
    preferred: str = ""
    #: The one paragraph in which the form gets the hint, or None for all.
    only_in: object = None


_Tallies = Mapping[Form, Tally]
_Verdicts = dict[Form, Verdict]


def judge(topic: str, tallies: _Tallies, options: Options) -> _Verdicts:
    """The forms that get a hint. The tallies of a name include those of the names that are like it."""
    if topic == facts.VARIETY and options.variety != "any":
        # The other variety is then an error, but British spelling still leaves the choice of "-ise" or "-ize".
        tallies = {form: tallies[form] for form in (ISE, IZE) if form in tallies and options.variety == BRITISH}
    return _JUDGES[topic[0]](topic[1:], tallies)


def _strength(tallies: _Tallies, forms: Iterable[Form]) -> tuple[int, float, int]:
    """A key by which the commoner of two sets of forms is the greater; if they tie, the one that is used first."""
    own = [tallies[form] for form in forms if form in tallies]
    rank, start = min((tally.place for tally in own), default=(0.0, 0))
    return sum(tally.uses for tally in own), -rank, -start


def _variety(_: str, tallies: _Tallies) -> _Verdicts:
    if _strength(tallies, [AMERICAN]) > _strength(tallies, [BRITISH, ISE]):
        return {form: Verdict("mixed-variety", AMERICAN) for form in (BRITISH, ISE) if form in tallies}
    found: _Verdicts = {AMERICAN: Verdict("mixed-variety", BRITISH)} if AMERICAN in tallies else {}
    if ISE in tallies and IZE in tallies:
        rarer, commoner = sorted((ISE, IZE), key=lambda form: _strength(tallies, [form]))
        found[rarer] = Verdict("mixed-variety", commoner)
    return found


def _term(_: str, tallies: _Tallies) -> _Verdicts:
    forms = [form for form in tallies if isinstance(form, TermForm)]
    found: _Verdicts = {}
    for form in forms:
        comparable = [other for other in forms if _may_agree(form, other)]
        best = _commonest(tallies, comparable, lambda other: other.spelling.lower())
        if best != form.spelling.lower():
            found[form] = Verdict("mixed-spelling", best)
        elif form.cased:
            same = [other for other in forms if other.cased and other.spelling.lower() == best]
            if (best := _commonest(tallies, same, lambda other: other.spelling)) != form.spelling:
                found[form] = Verdict("mixed-capitals", best)
    return found


def _commonest(tallies: _Tallies, forms: list[TermForm], key: Callable[[TermForm], str]) -> str:
    """On a tie, one word wins over a hyphen or a space, and lower case over capitals."""

    def strength(spelling: str) -> tuple[float, ...]:
        uses, *place = _strength(tallies, [form for form in forms if key(form) == spelling])
        return uses, spelling.isalpha(), spelling.islower(), *place

    return max(map(key, forms), key=strength)


def _may_agree(form: TermForm, other: TermForm) -> bool:
    """Whether two forms should be spelt alike. "A well-known result" and "it is well known" should not."""
    joints = {re.sub(r"[^ -]", "", own.spelling)[:1] for own in (form, other)}
    if joints == {" ", "-"}:
        return form.before_noun == other.before_noun
    return len(joints) == 1 or (form.may_close and other.may_close)


def _name(name: str, tallies: _Tallies) -> _Verdicts:
    best = max(tallies, key=lambda form: _strength(tallies, [form]))
    own, rival = tallies[name], tallies[best]
    if best == name or not isinstance(best, str):
        return {}
    # A name that the lexicon has is its own alternative. It is someone else, unless it is very like the other.
    if own.first.alternatives:
        alike = sound(name) == sound(best) or (own.uses == 1 and min(len(name), len(best)) >= _LONG_NAME)
        likely = alike and rival.uses >= 2 * own.uses
    else:
        likely = sound(name) == sound(best) or rival.uses >= 2 * own.uses
    return {name: Verdict("name-spelling", best)} if likely else {}


def _quotes(_: str, tallies: _Tallies) -> _Verdicts:
    def stronger(first: Iterable[str], second: Iterable[str]) -> bool:
        return _strength(tallies, first) > _strength(tallies, second)

    curly = stronger(("“”", "‘’"), ('""', "''"))
    double, single = (_strength(tallies, forms)[0] for forms in (("“”", '""'), ("‘’", "''")))
    found: _Verdicts = {}
    for form in tallies:
        doubled = double >= _QUOTES_LEAD * single or (form in ("“”", '""') and single < _QUOTES_LEAD * double)
        if (preferred := (("''", "‘’"), ('""', "“”"))[doubled][curly]) != form:
            found[form] = Verdict("mixed-quotes", preferred)
    return found


def _apostrophes(_: str, tallies: _Tallies) -> _Verdicts:
    rarer, commoner = sorted(("'", "’"), key=lambda form: _strength(tallies, [form]))
    return {rarer: Verdict("mixed-quotes", commoner)}


def _abbreviation(_: str, tallies: _Tallies) -> _Verdicts:
    definition = tallies.get(facts.DEFINED)
    for form in (facts.USED, facts.WELL_KNOWN) if definition else (facts.USED,):
        if form in tallies and not (definition and definition.place < tallies[form].place):
            return {form: Verdict("undefined-abbreviation", facts.DEFINED * bool(definition), tallies[form].paragraph)}
    return {}


def _unknown(_: str, tallies: _Tallies) -> _Verdicts:
    often = sum(tally.uses for tally in tallies.values()) >= _OFTEN
    return {form: Verdict("unknown-word") for form in tallies if form == facts.NEAR_A_WORD or not often}


_JUDGES = {
    facts.VARIETY: _variety,
    facts.TERM: _term,
    facts.NAME: _name,
    facts.QUOTES: _quotes,
    facts.APOSTROPHES: _apostrophes,
    facts.ABBREVIATION: _abbreviation,
    facts.UNKNOWN: _unknown,
}


def hint_for(use: Use, verdict: Verdict) -> Finding:
    kind, written, preferred, fixes = use.topic[0], use.written, verdict.preferred, use.alternatives
    group = f"{verdict.rule}:{use.topic[1:] or kind}"
    if kind == facts.UNKNOWN:
        return hint(use.start, use.end, verdict.rule, f"“{written[:40]}” is not a known word.", fixes)
    if kind == facts.ABBREVIATION:
        fault = "is used here before it is defined" if preferred else "is never defined"
        return hint(use.start, use.end, verdict.rule, f"“{written}” {fault}.")
    if kind == facts.VARIETY:
        message = f"Elsewhere this document uses {_VARIETY_NAMES[preferred]}, which would be “{fixes[0]}”."
    elif kind == facts.QUOTES:
        message = f"Elsewhere this document uses {_QUOTE_NAMES[preferred]} quotation marks."
        fixes = (preferred[fixes[0] == "”"],)
    elif kind == facts.APOSTROPHES:
        message = f"Elsewhere this document uses {'curly' if preferred == '’' else 'straight'} apostrophes."
        fixes = (preferred,)
    else:
        fixes = (_respelt(use, verdict) if kind == facts.TERM else preferred,)
        message = f"Elsewhere this document has “{preferred}”."
        group = f"{verdict.rule}:{preferred}"
    return hint(use.start, use.end, verdict.rule, message, fixes, group)


def _respelt(use: Use, verdict: Verdict) -> str:
    """The preferred form of a term, in the number of this use and, unless they are at issue, with its capitals."""
    assert isinstance(use.form, TermForm)
    plural = "s" * (use.written.endswith("s") and not use.form.spelling.endswith("s"))
    if verdict.rule == "mixed-capitals":
        return verdict.preferred + plural
    if use.written.istitle() and re.search(r"[\s-]", use.written):
        return (verdict.preferred + plural).title()
    return (verdict.preferred + plural).capitalize() if use.written[0].isupper() else verdict.preferred + plural
