"""Makes the XML of tracked changes: inserted and deleted text and paragraph ends, and changed paragraph formats."""

import getpass
import sys
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from lm.text.formats.word import tree
from lm.text.formats.word.model import CHARACTERS, Kind, Paragraph, Piece, Scope, TrackedChange, Wrapper

#: The id that a new tracked change has until `writing.patched` gives it an unused one.
NEW_ID = b"-1"

_INSERTION = Scope(tracked=True)
#: The children of `pPr` that are no part of the paragraph's format. They come last, in this order.
_NOT_FORMAT = ("rPr", "sectPr", "pPrChange")
_LONGEST_NAME = 255


def account_name() -> str:
    """The user's full name if the system has it, or else the login name."""
    with suppress(KeyError, OSError, ImportError):
        login = getpass.getuser()
        if sys.platform != "win32":
            import pwd

            with suppress(KeyError):
                return pwd.getpwnam(login).pw_gecos.partition(",")[0].strip() or login
        return login
    return "Author"


class Tracker(NamedTuple):
    """Records edits under one author's name."""

    author: str
    date: str

    @classmethod
    def now(cls, author: str = "") -> "Tracker":
        """With no `author`, the account's name is used. The time is local and to the minute, as Word writes it."""
        name = "".join(filter(str.isprintable, " ".join((author.strip() or account_name()).split())))
        return cls(name[:_LONGEST_NAME] or "Author", datetime.now().strftime("%Y-%m-%dT%H:%M:00Z"))

    def owns(self, change: TrackedChange | None) -> bool:
        """Whether a change is this author's insertion. Deleting from that leaves no trace."""
        return change is not None and change[:2] == ("ins", self.author)

    def owns_text(self, piece: Piece) -> bool:
        return len(piece.path) > 1 and self.owns(piece.path[-2].change)

    def inserted(self, text: str, like: Piece) -> Piece:
        """New text in the format of a piece, and within the same link or control. Empty text is no change."""
        if text and self.owns_text(like):
            return like._replace(text=text, span=None)
        (path, scopes), run = surroundings(like), _without_history(like.path[-1])
        if not text:
            return Piece(Kind.TEXT, "", (*path, run), scopes)
        return Piece(Kind.TEXT, text, (*path, _wrapper(self, "ins", run.closing), run), (*scopes, _INSERTION))

    def deleted(self, piece: Piece) -> Piece:
        """A piece of text as a tracked deletion. In another author's insertion it stays inside that."""
        *outer, run = piece.path
        wrapper = _wrapper(self, "del", run.closing)
        span = piece.span if piece.text in CHARACTERS.values() else None
        path = (*outer, wrapper, run)
        return Piece(Kind.UNSEEN, "", path, piece.scopes, span, deletion=wrapper.change, deleted=piece.text)

    def with_end(self, paragraph: Paragraph, element: str) -> Paragraph:
        """The paragraph with its end inserted ("ins") or deleted ("del")."""
        w, children = tree.prefix(paragraph.tag), tree.children(paragraph.properties)
        of_end = tree.children(children.get("rPr", b""))
        earlier = of_end.pop("ins", b"")
        own = self._tag(w, element)[:-1] + b"/>"
        if element == "ins":
            of_end.pop("moveTo", None)
        content = (earlier if element == "del" else b"") + own + b"".join(of_end.values())
        properties = _properties(w, children | {"rPr": tree.element(w, b"rPr", content)})
        return replace(paragraph, properties=properties, fixed_end=True, end_change=TrackedChange(element, *self))

    def restyled(self, paragraph: Paragraph, like: Paragraph) -> Paragraph:
        """The paragraph in the format of another. One whose format another author has changed stays as it is."""
        w, children = tree.prefix(paragraph.tag), tree.children(paragraph.properties)
        old, new = _format(children), _format(tree.children(like.properties))
        if old == new or (paragraph.format_change and paragraph.format_change.author != self.author):
            return paragraph
        if earlier := children.pop("pPrChange", b""):
            old = _format(tree.children(tree.children(earlier).get("pPr", b"")))
        kept = {name: xml for name, xml in children.items() if name in _NOT_FORMAT}
        if old != new:
            former = tree.element(w, b"pPr", b"".join(old.values()))
            kept["pPrChange"] = self._tag(w, "pPrChange") + former + b"</%spPrChange>" % w
        return replace(
            paragraph,
            properties=_properties(w, new | kept),
            inherited=_properties(w, new),
            look=like.look,
            run=like.run,
            following=like.following,
            format_change=TrackedChange("pPrChange", *self) if old != new else None,
        )

    def _tag(self, w: bytes, element: str) -> bytes:
        # Attributes need a prefix even where Word's namespace is the default one.
        own, declaration = (w, b"") if w else (b"w:", b' xmlns:w="%s"' % tree.NAMESPACE.encode())
        values = {b"id": NEW_ID, b"author": tree.escaped(self.author), b"date": self.date.encode()}
        attributes = b"".join(b' %s%s="%s"' % (own, name, value) for name, value in values.items())
        return b"<%s%s%s%s>" % (w, element.encode(), declaration, attributes)


def surroundings(piece: Piece) -> tuple[tuple[Wrapper, ...], tuple[Scope, ...]]:
    """The wrappers and the scopes of a piece, without its run and the tracked changes round that."""
    path = piece.path[:-1] if piece.run else piece.path
    while path and path[-1].change:
        path = path[:-1]
    return path, tuple(scope for scope in piece.scopes if not scope.tracked)


@lru_cache(maxsize=16)
def _wrapper(tracker: Tracker, element: str, run_closing: bytes) -> Wrapper:
    """Cached, so that neighbouring changes share a wrapper and are written as one."""
    tag = tracker._tag(run_closing[2:-2], element)
    return Wrapper(tag, tree.end_tag(tag), change=TrackedChange(element, *tracker))


def _without_history(run: Wrapper) -> Wrapper:
    """A run in the same format, without the tracked change that gave it that format."""
    if not run.change:
        return run
    properties = tree.children(run.opening + run.closing)["rPr"]
    return Wrapper(run.opening.replace(tree.children(properties)["rPrChange"], b""), run.closing, run.look)


def _format(children: dict[str, bytes]) -> dict[str, bytes]:
    return {name: xml for name, xml in children.items() if name not in _NOT_FORMAT}


def _properties(w: bytes, children: dict[str, bytes]) -> bytes:
    content = b"".join([*_format(children).values(), *(children.get(name, b"") for name in _NOT_FORMAT)])
    return content and tree.element(w, b"pPr", content)
