"""The blocks of reStructuredText, found a line at a time."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from lm.text.formats.format import BLANK, CODE, MARKUP, TEXT, TITLE, State

#: What a paragraph is: whole sentences, a term that is defined, or anything else.
SENTENCES, TERM, ITEM = "sentences", "term", "item"
GRID, SIMPLE, RULED = "grid", "simple", "ruled"
_NONE = -1

#: Directives whose first line is prose, and those of which only the body is. Any other holds code or
#: data if it is in _NEVER_PROSE, and is else judged by the look of its lines.
_PROSE_THROUGHOUT = frozenset(
    """admonition attention caution danger error hint important note tip warning seealso todo topic sidebar rubric
    centered table list-table impl-detail dropdown card grid-item-card tab tab-item""".split()
)
_PROSE_BODY = frozenset(
    """figure epigraph highlights pull-quote compound container only ifconfig glossary hlist acks tabs group-tab tab-set
    grid grid-item function method class exception attribute data property module decorator decoratormethod classmethod
    staticmethod abstractmethod coroutinefunction coroutinemethod awaitablefunction option cmdoption envvar describe
    object confval type autodata autoattribute autoexception
    event setting opcode autoclass autofunction automodule automethod rst-class header footer""".split()
)
#: Those of which only the first line is.
_TITLED = ("contents", "csv-table")
_CHANGES = re.compile(r"version-?(?:added|changed|removed|deprecated)|(?:soft-)?deprecated(?:-removed)?")
_NEVER_PROSE = re.compile(
    r".*(?:code|literal|test|python|jupyter|exec|output|console|prompt|shell|graph|plot|uml|diag|mermaid|tikz|math|"
    r"raw|include|toctree|index|list|table|summary|meta|role|author|highlight|snippet|example|sample|source).*"
)
#: A capital and then several plain words.
_LOOKS_LIKE_PROSE = re.compile(r"[A-Z][a-z'’]*,?(?: [A-Za-z'’-]+,?){3,}+(?![_(=])")

_ADORNMENT = re.compile(r"\s*+([!-/:-@\[-`{-~])\1++\s*+$")
_EXPLICIT = re.compile(
    r"\.\.(?:\s++|$)(?:(?P<note>\[(?:\d+|#[\w-]*|\*)\]\s*)|(?P<directive>\w[\w:.+-]*?) ?::(?:\s+|$))?|__ "
)
_VERSIONS = re.compile(r"(?:v?\d\S*\s*|next\s*){0,2}")
_BULLET = re.compile(r"(?:(?:[-*+•‣⁃]|\(?(?:\d{1,4}|#|[a-zA-Z]|[ivx]{2,4})[.)])(?:\s+|$)){1,8}")
_FIELD = re.compile(r":(?P<name>[^\s:`](?:[^:`]|:[\w:]+:`[^`]*`){0,200}+):(?:\s+|$)")
_PROSE_OPTIONS = ("alt", "caption", "synopsis")
_CODE_FIELD = re.compile(r"(?:r|var|kw)?type\b|meta\b|tocdepth|(?i:tags|slug|category|template|authors?|contact)$")
_SWITCH = r"(?:--?|/)\w[\w-]*(?:[ =](?:<[^<>]*>|\w[\w-]*))?"
_OPTION_LIST = re.compile(rf"{_SWITCH}(?:, {_SWITCH})*+(?:  +|$)")
_GRID_BORDER = re.compile(r"\+[-=][-=+]*+(?<=\+)\s*$")
_SIMPLE_BORDER = re.compile(r"=++(?: ++=++)++\s*$")
_COLUMN_SPAN = re.compile(r"[- ]+$")
_QUOTED = re.compile(r"[>$%#|!]")


class RstContext(NamedTuple):
    """What is open at the end of a line."""

    #: Lines that are indented further than this are code or markup, as `kind` says.
    beyond: int = _NONE
    kind: str = CODE
    #: Whether those lines are in an unknown directive, and so are prose if they look like it.
    unknown: bool = False
    #: Lines that are indented at least so far are of that kind, until one is blank.
    at_least: int = _NONE
    #: Whether a directive's options may come next.
    options: bool = False
    #: The least and most indentation of a line that goes on with the current paragraph.
    paragraph: tuple[int, int] | None = None
    role: str = SENTENCES
    #: The indentation of a paragraph that ended with "::", if it was the last.
    announced: int = _NONE
    #: Whether the last block was a listing, after which a sentence may go on.
    listed: bool = False
    table: str = ""
    #: The adornment of each level of title, and the level of the title just read.
    adornments: tuple[str, ...] = ()
    level: int = 0


def scan(was: RstContext, lines: Sequence[str], number: int) -> State:
    """The state after one of the lines."""
    text = lines[number]
    if not text.strip():
        if was.table in (GRID, RULED):
            return State(BLANK, open=RstContext(adornments=was.adornments))
        open = was._replace(at_least=_NONE, options=False, paragraph=None, role=SENTENCES, level=0)
        return State(BLANK if was.beyond == _NONE else was.kind, open=open)
    above, below = lines[number - 1] if number else "", lines[number + 1] if number + 1 < len(lines) else ""
    line = _Line(was, text, above, below)
    return line.within() or line.explicit() or line.ornament() or line.item() or line.paragraph()


def _indentation(text: str) -> tuple[int, int]:
    """In characters, and in columns."""
    count = len(text) - len(text.lstrip())
    return count, len(text[:count].expandtabs()) if "\t" in text else count


class _Line:
    """Reads one line. Each public method gives the state after the line if the line is of its kind, and else None."""

    def __init__(self, was: RstContext, text: str, above: str, below: str) -> None:
        self._was, self._text, self._above, self._below = was, text, above, below
        self._at, self._indent = _indentation(text)

    def within(self) -> State | None:
        """A line that goes on with what is open."""
        was, text, indent = self._was, self._text, self._indent
        if was.options and indent and (option := _FIELD.match(text, self._at)):
            if option["name"] in _PROSE_OPTIONS:
                return State(TEXT, False, option.end(), was._replace(paragraph=(indent + 1, 999), role=ITEM))
            return State(MARKUP, open=was._replace(paragraph=None, at_least=indent))
        if was.paragraph and was.paragraph[0] <= indent <= was.paragraph[1]:
            announced = indent if text.rstrip().endswith("::") else _NONE
            return State(TEXT, True, self._at, was if announced == was.announced else was._replace(announced=announced))
        if was.unknown and was.beyond < indent and was.at_least == _NONE and _LOOKS_LIKE_PROSE.match(text, self._at):
            return None
        if _NONE < was.beyond < indent or _NONE < was.at_least <= indent:
            return State(was.kind, open=was._replace(paragraph=None) if was.paragraph else was)
        if was.announced != _NONE and not was.paragraph:
            if indent > was.announced:
                return self._state(CODE, beyond=was.announced, listed=True)
            if indent == was.announced and _QUOTED.match(text, self._at):
                return self._state(CODE, at_least=indent, listed=True)
        if was.table in (SIMPLE, RULED) and (indent or not _ADORNMENT.match(self._below) or " " in self._below.strip()):
            if _SIMPLE_BORDER.match(text, self._at):
                return self._state(MARKUP, table=RULED)
            return self._state(MARKUP if _COLUMN_SPAN.match(text) else TEXT, table=SIMPLE)
        return None

    def explicit(self) -> State | None:
        """A directive, footnote, comment, target or substitution, or a session with Python."""
        text, indent = self._text, self._indent
        if text.startswith(">>>", self._at):
            return self._state(CODE, at_least=indent, listed=True)
        if not (match := _EXPLICIT.match(text, self._at)):
            return None
        name, margin = (match["directive"] or "").lower(), match.end()
        if match["note"]:
            return self._hanging(margin)
        if _CHANGES.fullmatch(name) or name in _PROSE_THROUGHOUT:
            if name not in _PROSE_THROUGHOUT:
                margin = _VERSIONS.match(text, margin).end()  # type: ignore[union-attr]
            return self._hanging(margin, options=True)
        if name in _TITLED and margin < len(text):
            open = self._open(beyond=indent, options=True, role=ITEM)
            return State(TEXT, False, margin, open)
        if name in _PROSE_BODY or ":" in name:
            return State(MARKUP, open=self._open(kind=MARKUP, at_least=indent + 1, options=True))
        if text.strip() == ".." and not self._below.strip():
            return self._state(MARKUP)
        unknown = bool(name) and not _NEVER_PROSE.fullmatch(name)
        if unknown and _LOOKS_LIKE_PROSE.match(text, margin):
            return self._hanging(margin, options=True)
        open = self._open(beyond=indent, kind=CODE if name else MARKUP, options=bool(name), listed=bool(name))
        return State(MARKUP, open=open._replace(unknown=unknown))

    def ornament(self) -> State | None:
        """A title, its adornment, a transition, or a table."""
        text, at = self._text, self._at
        if _GRID_BORDER.match(text, at):
            return self._state(MARKUP, table=GRID)
        if self._was.table == GRID and text[at] in "|+":
            return self._state(TEXT if text[at] == "|" else MARKUP, table=GRID)
        if _SIMPLE_BORDER.match(text, at):
            return self._state(MARKUP, table=SIMPLE)
        if _ADORNMENT.match(text) and text.strip() != "::":
            return self._state(MARKUP)
        under = _ADORNMENT.match(self._below)
        if not under or len(self._below.strip()) < min(len(text.strip()), 4) or _indentation(self._below)[0] > at:
            return None
        style, known = under[1] * (1 + (self._above.strip() == self._below.strip())), self._was.adornments
        known += (style,) * (style not in known)
        return State(TITLE, False, at, RstContext(adornments=known, level=known.index(style) + 1))

    def item(self) -> State | None:
        """An item of a list, of a list of fields or of options, or a line of verse."""
        text, at = self._text, self._at
        if bullet := _BULLET.match(text, at):
            column = len(text[: bullet.end()].expandtabs())
            if text.startswith(".. ", bullet.end()):
                self._at, self._indent = bullet.end(), column
                return self.explicit()
            return self._text_from(bullet.end(), (column, column), ITEM)
        if field := _FIELD.match(text, at):
            is_code = _CODE_FIELD.match(field["name"])
            return (
                State(MARKUP, open=self._open(beyond=self._indent, kind=MARKUP))
                if is_code
                else self._hanging(field.end())
            )
        if text.startswith("| ", at):
            return self._hanging(at + 2)
        option = _OPTION_LIST.match(text, at)
        return self._hanging(option.end()) if option else None

    def paragraph(self) -> State:
        below = self._below
        is_term = below.strip() and _indentation(below)[1] > self._indent
        is_definition = self._was.paragraph is not None
        role = TERM if is_term else ITEM if is_definition or self._was.listed or self._indent else SENTENCES
        return self._text_from(self._at, (self._indent, self._indent), role)

    def _hanging(self, margin: int, options: bool = False) -> State:
        """Text after a marker, which goes on at any deeper indentation."""
        if not self._text[margin:].strip():
            return self._state(MARKUP, options=options)
        return self._text_from(margin, (self._indent + 1, 999), ITEM, options)

    def _text_from(self, margin: int, indents: tuple[int, int], role: str, options: bool = False) -> State:
        # The body of a directive or field stands some three columns in, and a literal block further still.
        column = indents[0] if indents[0] == indents[1] else self._indent + 3
        announced = column if self._text.rstrip().endswith("::") else _NONE
        return State(
            TEXT, False, margin, self._open(paragraph=indents, role=role, announced=announced, options=options)
        )

    def _open(self, **fields: Any) -> RstContext:
        return RstContext(adornments=self._was.adornments, **fields)

    def _state(self, kind: str, **fields: Any) -> State:
        return State(kind, open=self._open(**fields))
