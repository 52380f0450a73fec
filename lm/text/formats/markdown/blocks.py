"""Markdown's blocks, found a line at a time as the CommonMark spec lays out.

This much is ours because no library can take up a document in the middle, as the editor must after each key.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from lm.text import paragraphs
from lm.text.formats import embedded, html
from lm.text.formats.format import BLANK, CODE, MARKUP, TEXT, TITLE, State

#: The leaf blocks that a line can leave open. LISTED is the time between a block of code and whatever comes next.
PARAGRAPH, TABLE, HTML, LAST_OF_HTML = "paragraph", "table", "html", "last of html"
FENCED, FORMULA, LISTED, FRONT_MATTER = "fenced", "formula", "listed", "front matter"
EMPTY_ITEM, LABEL, TARGET, OPTIONS = "empty item", "label", "target", "options"
#: A sentence may go on after these.
DISPLAYS = (FENCED, FORMULA, LISTED)

_QUOTE = 0
_CODE_INDENT = 4
_DEEPEST = 24

_SPACES = re.compile(" *")
_RULE = re.compile(r"([-*_])(?: *+\1){2,}+ *+$")
_UNDERLINE = re.compile(r"(?:=++|-++) *+$")
_HASHES = re.compile(r"#{1,6}(?:[ \u00a0]+|$)")
_ITEM = re.compile(r"(?:[-+*]|(?P<number>\d{1,9})[.)])(?= |$)")
_TASK = re.compile(r"\[[ xX]\] +")
#: A footnote, a definition, and MkDocs's admonitions and tabs: their content is indented as a list item's is.
_NOTE = re.compile(
    r"\[\^[^\] ]{1,80}\]: *|(?P<definition>: {1,3})(?=\S)|(?P<admonition>(?:!!!|\?\?\?\+?) +\w|===\+? +\")"
)
_FENCE = re.compile(r"(`{3,}+)([^`]*)$|(~{3,}+)(.*)")
_PROSE_DIRECTIVE = re.compile(
    r" *\{(?:admonition|attention|caution|danger|error|hint|important|note|seealso|tip|warning|todo|figure|margin|"
    r"sidebar|topic|epigraph|dropdown|card|tab-set|tab-item|version\w+|deprecated)\}"
)
_FORMULA = re.compile(r"(?P<dollars>\$\$)(?!.*\$\$)|\\\[(?!.*\\\])(?= |$)|\\begin\{(?P<environment>[A-Za-z*]{1,30})\}")
_WHOLE_FORMULA = re.compile(r"(?:\$\$[^$]++\$\$|\\\[ (?:(?!\\\]).)*+\\\])[.,;]?$")
_TEMPLATE_CODE = re.compile(embedded.CODE_BLOCK)
_TAG = re.compile(
    r"<(?:(?P<ends>!--|\?|![A-Z\[]|(?i:pre|script|style|textarea)(?![^ >]))|/?(?P<name>[A-Za-z][\w.-]*+)(?![^ />]))"
)
_LONE_TAG = re.compile(
    r"""</?[\w.-]++(?: ++[\w:.@-]++(?: *+= *+(?:"[^"]*+"|'[^']*+'|\{[^{}]*+\}++|[^ "'=<>`]++))?)*+ *+(?:/?> *+)?$"""
)
_DIVIDER = re.compile(r"[ >]*+(?=.*\|)\|? *+:?-++:? *+(?:\| *+:?-++:? *+)*+\|? *+$")
_LINK_TITLE = r"""(?:"(?:\\.|[^"\\])*+"|'(?:\\.|[^'\\])*+'|\([^()]*+\)) *+$"""
_DESTINATION = rf"(?P<target><[^<>]*+>|(?:{embedded.TEMPLATE}|\S)++)(?: *+$| ++(?P<title>{_LINK_TITLE}))"
_DEFINITION = re.compile(rf"\[(?! *\])(?:\\.|[^\[\]\\]){{1,999}}+\]: *+(?:$|{_DESTINATION})")
#: What a link's definition may go on with, on its next line.
_REST_OF_DEFINITION = {LABEL: re.compile(_DESTINATION), TARGET: re.compile(f"(?P<target>)(?P<title>{_LINK_TITLE})")}
#: Lines that are all markup: a fenced division, a grid table's border, an abbreviation, a label, a template's tag.
_ALL_MARKUP = re.compile(
    r":::|\+[-=:+]{3,}+ *+$|\*\[[^\]]{1,80}\]:|\([\w:.-]+\)= *$|--8<--"
    r"|(?:\{%(?:(?!%\}).)*+%\}|\{\{[<%](?:(?!\}\}).)*+\}\}) *+$"
)
_MODULE = re.compile(r"""import (?:.{1,200} from )?["']|export (?:const|default|function|let) """)
_OPTION = re.compile(r":[\w-]+:(?: |$)")


class Open(NamedTuple):
    #: For each open quote _QUOTE, and for each list item or the like the indentation of its content.
    containers: tuple[int, ...] = ()
    leaf: str = ""
    #: The pattern of a line that closes the leaf.
    closer: str = ""
    #: The fences of the open directives that hold prose.
    directives: tuple[str, ...] = ()
    #: What is open in a block of HTML.
    tags: html.Open = html.Open()
    #: That of the heading just read.
    level: int = 0


def scan(was: Open, lines: Sequence[str], number: int) -> State:
    """The state after one of the lines."""
    text = lines[number]
    if not number and text.strip() in ("---", "+++") and len(lines) > 1 and paragraphs.is_front_matter(lines[1]):
        return State(CODE, open=Open(leaf=FRONT_MATTER, closer=text.strip()))
    if was.leaf == FRONT_MATTER:
        fence, is_code = paragraphs.fence_within(text, was.closer)
        if is_code:
            return State(CODE, open=was if fence else Open())
        was = Open()
    if not was.containers and "|" not in text:
        # Most lines are blank, or begin with a word: all such have the same effect.
        if not text and not was.closer:
            return _usual(was, "")
        if text[:1].isalpha() and was.leaf in ("", PARAGRAPH) and not text.startswith(("import ", "export ")):
            return _usual(was, "x")
    following = lines[number + 1] if number + 1 < len(lines) else ""
    if "\t" not in text:
        return _Line(was, text, following).state()
    state = _Line(was, text.expandtabs(_CODE_INDENT), following).state()
    return state._replace(margin=_characters(text, state.margin))


@lru_cache(maxsize=64)
def _usual(was: Open, line: str) -> State:
    return _Line(was, line, "").state()


def _characters(text: str, columns: int) -> int:
    """How many characters fill so many columns."""
    column = 0
    for count, character in enumerate(text):
        if column >= columns:
            return count
        column += _CODE_INDENT - column % _CODE_INDENT if character == "\t" else 1
    return len(text)


class _Line:
    """Reads one line, in which there are no tabs."""

    def __init__(self, was: Open, text: str, following: str) -> None:
        self._was, self._text, self._following = was, text.rstrip(" \r"), following
        self._containers: list[int] = []
        #: How far the marks of containers reach, and where the next character that is no space is.
        self._at = self._solid = 0
        self._move(0)
        self._opened = False
        #: Where the title of an admonition begins.
        self._title = 0

    def state(self) -> State:
        self._match_containers()
        inside = len(self._containers) == len(self._was.containers)
        if inside and (state := self._in_leaf()):
            return state
        interrupts = inside and self._was.leaf == PARAGRAPH
        if interrupts and self._indent < _CODE_INDENT and _UNDERLINE.match(self._text, self._solid):
            level = 1 if self._text[self._solid] == "=" else 2
            return State(TITLE, True, len(self._text), self._open()._replace(level=level))
        while self._open_container(interrupts and not self._opened):
            self._opened = True
        if self._title:
            return State(TEXT, False, self._title - 1, self._open())
        if self._blank:
            listed = self._was.leaf in DISPLAYS
            return self._state(BLANK, EMPTY_ITEM if self._opened and self._containers[-1] else LISTED * listed)
        return self._new_leaf() or self._text_line()

    @property
    def _blank(self) -> bool:
        return self._solid >= len(self._text)

    @property
    def _indent(self) -> int:
        return self._solid - self._at

    def _move(self, at: int) -> None:
        self._at = at = min(at, len(self._text))
        self._solid = _SPACES.match(self._text, at).end()  # type: ignore[union-attr]

    def _open(self, leaf: str = "", closer: str = "") -> Open:
        return Open(tuple(self._containers), leaf, closer, self._was.directives)

    def _state(self, kind: str, leaf: str = "", closer: str = "") -> State:
        return State(kind, False, self._solid if kind == TEXT else 0, self._open(leaf, closer))

    def _take_quote(self) -> bool:
        if self._indent >= _CODE_INDENT or not self._text.startswith(">", self._solid):
            return False
        self._move(self._solid + 1 + self._text.startswith(" ", self._solid + 1))
        return True

    def _match_containers(self) -> None:
        containers = self._was.containers
        for depth, width in enumerate(containers, 1):
            if width == _QUOTE:
                if not self._take_quote():
                    return
            elif self._blank:
                if depth == len(containers) and self._was.leaf == EMPTY_ITEM:
                    return
            elif self._indent >= width:
                self._move(self._at + width)
            else:
                return
            self._containers.append(width)

    def _in_leaf(self) -> State | None:
        """The state, if the line belongs to an open block of code or HTML."""
        was = self._was
        if was.leaf == FENCED or (was.leaf == FORMULA and not self._blank):
            closed = re.compile(was.closer).search(self._text[self._at :])
            if closed and was.leaf == FORMULA and (rest := self._at + closed.end()) < len(self._text):
                return State(TEXT, False, rest, self._open(PARAGRAPH))
            return State(CODE, open=self._open(LISTED) if closed else was)
        if was.leaf == HTML and (_in_the_midst(was.tags) or not (self._blank or _FENCE.match(self._text, self._solid))):
            return self._html(was.tags, was.closer, joins=True)
        return None

    def _html(self, before: html.Open, closer: str, joins: bool) -> State:
        """With a `closer`, the block ends with the comment or listing that begins it, and else at a blank line."""
        if self._blank and before.tag:
            return self._state(BLANK)
        walker = html.Walker(self._text, before)
        walker.walk(self._at, len(self._text))
        now = walker.open
        ended = closer and not _in_the_midst(now)
        open = self._open(LAST_OF_HTML) if ended else self._open(HTML, closer)._replace(tags=now)
        return State(html.kind_of_line(before, now), joins, self._at, open)

    def _open_container(self, interrupts: bool) -> bool:
        text, solid = self._text, self._solid
        if self._blank or self._indent >= _CODE_INDENT or len(self._containers) >= _DEEPEST:
            return False
        if self._take_quote():
            self._containers.append(_QUOTE)
        elif (item := _ITEM.match(text, solid)) and not _RULE.match(text, solid):
            if interrupts and (item.end() == len(text) or int(item["number"] or 1) != 1):
                return False
            start = self._at
            self._move(item.end())
            gap = self._indent if 0 < self._indent <= _CODE_INDENT else 1
            self._containers.append(item.end() + gap - start)
            task = _TASK.match(text, item.end() + gap)
            self._move(task.end() if task else item.end() + gap)
        elif (note := _NOTE.match(text, solid)) and not (note["admonition"] and interrupts):
            self._containers.append(note.end() - self._at if note["definition"] else _CODE_INDENT)
            self._move(len(text) if note["admonition"] else note.end())
            if note["admonition"]:
                self._title = text.find('"', solid) + 1
                return False
        else:
            return False
        return True

    def _new_leaf(self) -> State | None:
        """The state, if the line begins any leaf but a paragraph or a table."""
        text, solid, was = self._text, self._solid, self._was
        leaf = "" if self._opened else was.leaf
        if leaf in _REST_OF_DEFINITION and (rest := _REST_OF_DEFINITION[leaf].match(text, solid)):
            return self._state(MARKUP, "" if rest["title"] else TARGET)
        if self._indent >= _CODE_INDENT:
            return None if leaf == PARAGRAPH else self._state(CODE, LISTED)
        if hashes := _HASHES.match(text, solid):
            return State(TITLE, False, hashes.end(), self._open()._replace(level=len(hashes[0].rstrip())))
        if fence := _FENCE.match(text, solid):
            return self._fence(fence[1] or fence[3], fence[2] or fence[4] or "")
        if leaf != PARAGRAPH and not self._following.strip("> ") and _WHOLE_FORMULA.match(text, solid):
            return self._state(CODE, LISTED)
        if formula := _FORMULA.match(text, solid):
            name = formula["environment"]
            closer = re.escape(f"\\end{{{name}}}" if name else "$$" if formula["dollars"] else "\\]")
            return self._state(CODE, LISTED) if name and re.search(closer, text) else self._state(CODE, FORMULA, closer)
        if (block := _TEMPLATE_CODE.match(text, solid)) and not re.search(embedded.closer(block["block"]), text):
            return self._state(CODE, FENCED, embedded.closer(block["block"]))
        if _RULE.match(text, solid) or _ALL_MARKUP.match(text, solid):
            return self._state(MARKUP, OPTIONS * text.startswith(":::", solid))
        if (tag := _TAG.match(text, solid)) and (
            tag["ends"] or tag["name"].lower() in html.BLOCKS or (leaf != PARAGRAPH and _LONE_TAG.match(text, solid))
        ):
            return self._html(html.Open(), tag["ends"] or "", joins=False)
        if leaf == OPTIONS and _OPTION.match(text, solid):
            return self._state(MARKUP, OPTIONS)
        if leaf != PARAGRAPH and (definition := _DEFINITION.match(text, solid)):
            return self._state(MARKUP, "" if definition["title"] else TARGET if definition["target"] else LABEL)
        if leaf != PARAGRAPH and _MODULE.match(text, solid):
            return self._state(CODE, FORMULA, "(?!)")  # MDX's JavaScript, which goes on until a blank line.
        return None

    def _fence(self, fence: str, info: str) -> State:
        directives = self._was.directives
        if directives and not info and fence.startswith(directives[-1]):
            return State(MARKUP, open=self._open()._replace(directives=directives[:-1]))
        if _PROSE_DIRECTIVE.match(info) and len(directives) < _DEEPEST:
            return State(MARKUP, open=self._open(OPTIONS)._replace(directives=(*directives, fence)))
        return self._state(CODE, FENCED, rf"^ {{0,3}}{fence[0]}{{{len(fence)},}}+$")

    def _text_line(self) -> State:
        text, was = self._text, self._was
        leaf = "" if self._opened else was.leaf
        if "|" in text:
            if leaf == TABLE and _DIVIDER.match(text, self._solid):
                return self._state(MARKUP, TABLE)
            is_row = leaf != PARAGRAPH and text[self._solid] == "|" == text[-1]
            if leaf == TABLE or is_row or _DIVIDER.match(self._following.replace("\t", " ")):
                return self._state(TEXT, TABLE)
        if leaf == PARAGRAPH:  # Even if it is lazy, and lacks the marks of its containers.
            return State(TEXT, True, self._solid, was)
        return self._state(TEXT, PARAGRAPH)


def _in_the_midst(open: html.Open) -> bool:
    """Whether a comment, a listing or a tag is unfinished."""
    return bool(open.until or open.tag) or open.in_code
