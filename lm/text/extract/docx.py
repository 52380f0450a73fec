"""The prose of a Word document, from the XML parts of its archive."""

import re
from collections.abc import Iterator
from typing import IO
from xml.parsers import expat

from lm.text.decoding import Unreadable

#: The parts that hold the body. Headers and footers repeat, and comments are not the writer's prose.
PARTS = re.compile(r"word/(?:document\d?|footnotes|endnotes)\.xml")

_CHARACTERS = {"tab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# Text that tracked changes took out, the second copy of a text box, settings, formulae and ruby.
_NOT_PROSE = frozenset({"del", "moveFrom", "Fallback", "pPr", "oMath", "rt"})


def prose(part: IO[bytes], name: str) -> Iterator[str]:
    """The prose of one of the PARTS, with tracked changes accepted."""
    out: list[str] = []
    open_tags: list[str] = []
    skipping = 0
    ended = 0

    def start(tag: str, _attributes: object) -> None:
        nonlocal skipping
        open_tags.append(tag := tag.rpartition(" ")[2])
        skipping += tag in _NOT_PROSE
        if not skipping and tag in _CHARACTERS:
            out.append(_CHARACTERS[tag])

    def end(_tag: str) -> None:
        nonlocal skipping, ended
        tag = open_tags.pop()
        skipping -= tag in _NOT_PROSE
        if not skipping and tag == "p":
            out.append("\n\n")
            ended = len(out)

    def characters(text: str) -> None:
        if not skipping and open_tags[-1] == "t":
            out.append(text)

    def doctype(*_: object) -> None:
        raise expat.ExpatError  # Word writes none, and its entities could expand without end.

    parser = expat.ParserCreate(namespace_separator=" ")
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = characters, doctype
    while True:
        block = part.read(1 << 20)
        try:
            parser.Parse(block, not block)
        except (expat.ExpatError, LookupError, ValueError):
            raise Unreadable(f"{name} is a damaged Word document. Open it in Word and save it again.") from None
        yield "".join(out[:ended])
        del out[:ended]
        ended = 0
        if not block:
            return
