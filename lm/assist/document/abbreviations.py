"""Where the paragraphs of a batch use and define abbreviations."""

import re
from collections.abc import Iterator
from sys import intern

import numpy as np

from lm.assist.analysis.batch import MIXED, NUMBER, UPPER, Batch
from lm.assist.document.facts import ABBREVIATION, DEFINED, USED, WELL_KNOWN, Use
from lm.assist.document.tables import listed
from lm.assist.english.lexicon import Is
from lm.assist.spelling.own_words import OwnWords

_ABBREVIATION = re.compile(r"([A-Z]{2,6})(?:['’]?s)?")
_ROMAN_NUMERAL = re.compile(r"X{0,3}(?:IX|IV|V?I{0,3})")
#: As zipf: an abbreviation that is this common needs no definition.
_WELL_KNOWN = 3.4
#: Longer ones are mostly names, as of a program or a project.
_LONGEST = 5
_IN_FORMULA = re.compile(r"(?:\w\(|[A-Z]-)\Z")
_EXPLAINS = re.compile(r"""["'”’]?(?:\s?[:=]\s|,?\s(?:which\s)?(?:stands?\sfor|(?:is\s)?short\sfor|means|denotes)\s)""")
_INTRODUCES = re.compile(r"""(?:called|termed|named|known\sas|abbreviated(?:\sas|\sto)?|hereafter)\s["'“‘]?\Z""")
_AFTER_FULL_FORM = re.compile(r"""(?:[(\[]|\bor\s|,\s|[—–]\s?)["'“‘]?\Z""")
_BEFORE_FULL_FORM = re.compile(r"\s?[(\[—–,]|\s-\s|\sis\s")
_WORDS = re.compile(r"[^\W\d_]+")
#: How many characters on either side of an abbreviation may hold its full form.
_REACH = 120


def uses(batch: Batch, own_words: OwnWords) -> Iterator[tuple[int, Use]]:
    """In each paragraph, the first use of each abbreviation and its first definition."""
    lexicon = batch.lexicon
    seen: set[tuple[int, str, bool]] = set()
    for at in np.flatnonzero(((batch.shapes == UPPER) | (batch.shapes == MIXED)) & ~batch.shouted).tolist():
        if not (match := _ABBREVIATION.fullmatch(batch.texts[at])) or _ROMAN_NUMERAL.fullmatch(short := match[1]):
            continue
        text, start, id = batch.source(at), batch.starts.item(at), lexicon.id(short.lower())
        before, after = text[max(start - _REACH, 0) : start], text[batch.ends.item(at) :][:_REACH]
        known = id >= 0 and (lexicon.zipf[id] >= _WELL_KNOWN or (lexicon.flags[id] & Is.LOWER and len(short) > 3))
        known = (
            known or len(short) > _LONGEST or short in listed("abbreviations") or own_words.in_dictionary(short.lower())
        )
        # Alone in brackets it is introduced, even if its letters are not the words': "potassium hydroxide (KOH)".
        defined = _is_defined(short, before, after) or (
            not known and before[-2:] == " (" and after[:1] in (")", ",", ";")
        )
        # A heading may use what the text below it defines. "ISO 9001", "HIV-1" and "Co(CH)" are names.
        in_heading = text.rstrip()[-1].isalnum() and len(text) < _REACH
        in_name = batch.shapes[at + 1] == NUMBER or (batch.texts[at + 1] == "-" and batch.shapes[at + 2] == NUMBER)
        in_formula = _IN_FORMULA.search(before[-3:]) is not None
        key = batch.paragraph.item(at), short, defined
        if key not in seen and not in_formula and (defined or not (in_heading or in_name)):
            seen.add(key)
            form = DEFINED if defined else WELL_KNOWN if known else USED
            yield at, Use(intern(ABBREVIATION + short), form, start, start + len(short), short)


def _is_defined(short: str, before: str, after: str) -> bool:
    if _EXPLAINS.match(after) or _INTRODUCES.search(before):
        return True
    earlier, later = _WORDS.findall(before.lower()), _WORDS.findall(after.lower())
    reach = 2 * len(short) + 1
    if _AFTER_FULL_FORM.search(before) and _spell_out(short, earlier[-reach:], "(" in before[-2:]):
        return True
    if _BEFORE_FULL_FORM.match(after) and _spell_out(short, later[:reach], "(" in after[:2]):
        return True
    return len(short) > 2 and any(short.lower() in "".join(word[0] for word in words) for words in (earlier, later))


def _spell_out(short: str, words: list[str], loosely: bool) -> bool:
    """Whether the words have the abbreviation's letters in order: as initials or, `loosely`, also inside them."""
    first, others = short[0].lower(), short[1:].lower()
    gap = ".*?" if loosely else r"\w*(?: \w{1,3})*? "
    return re.search(rf"\b{first}" + "".join(gap + letter for letter in others), " ".join(words)) is not None
