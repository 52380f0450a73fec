"""Maps findings and blanks from a paragraph's prose to their offsets in the document."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from lm.assist.results import Blank, Finding
from lm.text import pasted
from lm.text.formats import edits
from lm.text.formats.prose import BODY, Prose
from lm.text.tokens import STAND_IN

#: How many paragraphs before a blank are read, to tell which nouns have been mentioned.
BLANK_CONTEXT = 3

_WORD = re.compile(r"\w+")
_FINISHED = re.compile(r"[.!?]")
#: The rules that a name in lower case would break.
_CAPITALS = ("capital-start", "capital-i")
_SMALL_CAPITALS = ("\\textsc{", "{\\sc ", "{\\scshape ")
_NEVER_NAMES = frozenset("a an the and or of in on to for with is are was not that it you we".split())


def findings(prose: Prose, found: Iterable[Finding]) -> Iterator[Finding]:
    """The findings of `prose.text` with the document's offsets, and with fixes that keep its markup."""
    done = 0
    for finding in found:
        if prose.is_muted(finding.start, finding.end) or _is_meant(prose, finding):
            continue
        start, end, fixes = edits.replacing(prose, finding.start, finding.end, finding.suggestions)
        if start >= done:
            done, message = end, finding.message.replace(STAND_IN, "…")
            yield replace(finding, start=start, end=end, suggestions=fixes, message=message)


def blank(prose: Prose, found: Blank) -> Blank | None:
    """The blank with the document's offsets, unless checking is off there."""
    start, end = prose.span(found.start, found.end)
    return None if prose.is_muted(found.start, found.end) else replace(found, start=start, end=end)


def _is_meant(prose: Prose, finding: Finding) -> bool:
    """Whether the markup shows that the writer means what is there."""
    text = prose.text[finding.start : finding.end]
    if text.strip() == STAND_IN or _is_option(prose):
        return True
    if finding.kind == "spelling":
        # Nobody types an accent's command or entity by mistake, or sets an accent beside its letter.
        fix = finding.suggestions[0] if finding.suggestions else ""
        accented = (at for at, letter in enumerate(text, finding.start) if letter.isalpha() and letter not in fix)
        sources = (prose.source[slice(*prose.origin(at))] for at in accented)
        return any(source[0] in "\\&" or not set(source).isdisjoint(pasted.ACCENTS) for source in sources)
    if finding.rule == "capital-name" and prose.source.endswith(_SMALL_CAPITALS, 0, prose.origin(finding.start)[0]):
        return True
    if finding.rule == "missing-subject" and prose.role != BODY and not prose.text[: finding.start].strip():
        return True  # The subject may be a displayed formula, a listing or the words that introduce a list.
    if finding.kind == "article" and prose.role != BODY and not _FINISHED.search(prose.text[-4:]):
        # A heading or a label may do without its articles.
        return any(len(fix.split()) > len(text.split()) for fix in finding.suggestions[:1])
    if finding.rule in _CAPITALS or finding.kind == "repetition":
        # One word in emphasis is often a name, as in "*key* must be a string" and "the key *key*".
        last = list(_WORD.finditer(prose.text, finding.start, finding.end))[-1:]
        return any(word[0].lower() not in _NEVER_NAMES and _is_set_off(prose, *word.span()) for word in last)
    return False


def _is_option(prose: Prose) -> bool:
    """Whether the paragraph is the label of a LaTeX item, in lower case and with no space: the name of an option."""
    if prose.role == BODY or not prose.text.islower() or " " in prose.text.strip():
        return False
    return prose.source.endswith("\\item[", 0, prose.pieces[0].start)


def _is_set_off(prose: Prose, start: int, end: int) -> bool:
    first, last = prose.origin(start)[0], prose.origin(end - 1)[1]
    return prose.source[first - 1 : first] + prose.source[last : last + 1] in ("**", "__", "{}", "><")
