"""What a fix must keep in reStructuredText: the names that references use, and the length of a title's underline."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from lm.text.formats import anchors
from lm.text.formats.edits import Edit
from lm.text.formats.format import TITLE, Passage
from lm.text.formats.rst import blocks

_NAMED_LINK = re.compile(r"`([^`<]{1,300})<[^`<>]{1,2000}>`_(?!_)")
_REFERENCE = re.compile(
    r"`(?:[^`<]{0,300}<(?P<embedded>[^`<>]{1,300})_>|(?P<phrase>[^`<]{1,300}))`_(?!_)"
    r"|:(?:ref|term|any|numref):`(?:[^`<]{0,300}<(?P<target>[^`<>]{1,300})>|(?P<role>[^`<]{1,300}))`"
    r"|(?<![\w.+-])(?P<word>[^\W_][\w.+-]{0,80})_(?!\w)"
)


def names(passage: Passage) -> Iterator[str]:
    """A title is a target, as is a glossary's term, and the text of a link that has its address beside it."""
    if (first := passage.states[1]).kind == TITLE or first.open.role == blocks.TERM:
        for prose in passage.prose():
            yield anchors.label(prose.shown())
            if prose.level:
                yield anchors.label(prose.shown().replace("``", ""))
                yield from anchors.of_heading(prose.shown())
    elif len(passage.texts) > 1 and first.margin:  # Several terms may share a definition.
        yield from map(anchors.label, passage.texts)
    yield from map(anchors.label, _NAMED_LINK.findall("\n".join(passage.texts)))


def references(source: str) -> Iterator[tuple[str, int]]:
    for match in _REFERENCE.finditer(source):
        name = match[match.lastgroup or 0]
        yield anchors.label(name), match.start()
        if match.lastgroup in ("target", "role"):  # Sphinx may put the file's name before a title.
            yield anchors.label(name.partition(":")[2]), match.start()
    yield from anchors.linked(source)


def adornments(passage: Passage, lines: Sequence[str], title: str) -> Iterator[Edit]:
    """Edits that fit the lines over and under a title to its new text. Offsets count from the title's line."""
    if passage.states[1].kind != TITLE:
        return
    old, under = passage.texts[0], lines[passage.first + 1]
    above = lines[passage.first - 1] if passage.first else ""
    overlined = above.rstrip() == under.rstrip()
    width, was, now = _width(under), _width(old), _width(title)
    inset = len(old) - len(old.lstrip()) if overlined else 0
    change = now - was if width in (was, was + inset) else max(now - width, 0) if width > was else 0
    ends = [len(old) + 1 + len(under.rstrip()), *[len(above.rstrip()) - len(above) - 1] * overlined]
    for end in ends if change else ():
        yield end + min(change, 0), end, under.rstrip()[-1] * change


def _width(line: str) -> int:
    """In columns, as docutils counts them."""
    wide = (unicodedata.east_asian_width(one) in "WF" for one in line.rstrip() if not unicodedata.combining(one))
    return sum(1 + is_wide for is_wide in wide)
