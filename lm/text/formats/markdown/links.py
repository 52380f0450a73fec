"""What a fix must keep in Markdown: the labels of links, and the headings that links point to."""

import re
from collections.abc import Iterator

from lm.text.formats import anchors
from lm.text.formats.format import Passage

_LABEL = r"\[((?:\\.|[^\[\]\\]){1,999}+)\]"
#: Brackets whose text is a link's label, if a definition or a heading has it.
_SHORTCUT = re.compile(rf"{_LABEL}(?!\(|\[[^\]])")
_DEFINITION = re.compile(rf"{_LABEL}:")
_WIKI_HEADING = re.compile(r"\[\[[^\[\]#|]{0,200}#([^\[\]|]{1,300})")
_QUOTE_MARKS = re.compile(r"\n[ \t>]*")


def names(passage: Passage) -> Iterator[str]:
    source = "\n".join(passage.texts)
    yield from (f"defined {_label(text)}" for text in _SHORTCUT.findall(source))
    for heading in passage.headings():
        if "{#" not in source:
            yield from anchors.of_heading(heading.title)
        yield f"titled {_label(heading.title)}"
        yield f"titled {_label(source.rstrip('=-').strip().strip('#'))}"


def references(source: str) -> Iterator[tuple[str, int]]:
    for kind, pattern in (("defined", _DEFINITION), ("titled", _SHORTCUT), ("titled", _WIKI_HEADING)):
        yield from ((f"{kind} {_label(match[1])}", match.start()) for match in pattern.finditer(source))
    yield from anchors.linked(source)


def _label(text: str) -> str:
    return anchors.label(_QUOTE_MARKS.sub(" ", text))
