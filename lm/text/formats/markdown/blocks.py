"""Markdown's blocks, found a line at a time as the CommonMark spec lays out.

No library is used, because none can start reading a document in the middle, as the editor must after each key.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from lm.text import paragraphs
from lm.text.formats import embedded, html
from lm.text.formats.format import BLANK, CODE, MARKUP, TEXT, TITLE, State
from lm.text.formats.markdown import jsx

#: The leaf blocks that a line can leave open. LISTED is the time between a block of code and whatever comes next.
PARAGRAPH, TABLE, HTML, LAST_OF_HTML = "paragraph", "table", "html", "last of html"
FENCED, FORMULA, LISTED, FRONT_MATTER = "fenced", "formula", "listed", "front matter"
EMPTY_ITEM, LABEL, TARGET, OPTIONS = "empty item", "label", "target", "options"
#: In MDX: a line of tags and expressions alone, and one of an import or export.
JSX, SCRIPT = "jsx", "script"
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
    r"sidebar|topic|epigraph|dropdown|card|tab-set|tab-item|version[\w-]+|deprecated|grid|grid-item(?:-card)?|"
    r"(?:prf:)?(?:theorem|lemma|corollary|proposition|conjecture|definition|example|exercise|proof|remark|solution)|"
    r"block2?|asis)[}, ]"
)
_FORMULA = re.compile(r"(?P<dollars>\$\$)(?!.*\$\$)|\\\[(?!.*\\\])(?= |$)|\\begin\{(?P<environment>[A-Za-z*]{1,30})\}")
#: What may follow a displayed formula on its line: punctuation, and Quarto's or MyST's label.
_AFTER_FORMULA = re.compile(r"[.,;]? *+(?:\{#[^{}]*+\}|\([\w:.-]++\))?$")
_WHOLE_FORMULA = re.compile(rf"(?:\$\$[^$]++\$\$|\\\[ (?:(?!\\\]).)*+\\\]){_AFTER_FORMULA.pattern}")
_DOLLARS = re.compile(r"`[^`]*+`|\\.|(\$\$)")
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
_MDX_MODULE = re.compile(r"(?:import|export)(?: |$)")
_OPTION = re.compile(r":[\w-]+:(?: |$)")


class MarkdownContext(NamedTuple):
    """What is open at the end of a line."""

    #: For each open quote _QUOTE, and for each list item or the like the indentation of its content.
    containers: tuple[int, ...] = ()
    leaf: str = ""
    #: The pattern of a line that closes the leaf. For JSX and SCRIPT, what `jsx.skip` has left open. For a paragraph,
    #: "$$" while a formula is open in it.
    closer: str = ""
    #: The fences of the open directives that hold prose.
    directives: tuple[str, ...] = ()
    #: What is open in a block of HTML.
    tags: html.HtmlContext = html.HtmlContext()
    #: The level of the heading just read.
    level: int = 0
    mdx: bool = False


def scan(was: MarkdownContext, lines: Sequence[str], number: int) -> State:
    """The state after one of the lines."""
    text = lines[number]
    if not number and text.strip() in ("---", "+++") and len(lines) > 1 and paragraphs.is_front_matter(lines[1]):
        return State(CODE, open=MarkdownContext(leaf=FRONT_MATTER, closer=text.strip(), mdx=was.mdx))
    if was.leaf == FRONT_MATTER:
        fence, is_code = paragraphs.fence_within(text, was.closer)
        if is_code:
            return State(CODE, open=was if fence else MarkdownContext(mdx=was.mdx))
        was = MarkdownContext(mdx=was.mdx)
    if not (was.containers or was.closer or "|" in text or "$$" in text):
        # Most lines are blank, or begin with a word: all such have the same effect.
        if not text:
            return _usual(was, "")
        if text[:1].isalpha() and was.leaf in ("", PARAGRAPH) and not text.startswith(("import ", "export ")):
            return _usual(was, "x")
    following = lines[number + 1] if number + 1 < len(lines) else ""
    if "\t" not in text:
        return _Line(was, text, following).state()
    state = _Line(was, text.expandtabs(_CODE_INDENT), following).state()
    return state._replace(margin=_characters(text, state.margin))


@lru_cache(maxsize=64)
def _usual(was: MarkdownContext, line: str) -> State:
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

    def __init__(self, was: MarkdownContext, text: str, following: str) -> None:
        self._was, self._text, self._following = was, text.rstrip(" \r"), following
        self._containers: list[int] = []
        #: How far the markers of containers reach, and where the next character that is no space is.
        self._at = self._content = 0
        self._move(0)
        self._opened = False
        #: Where the title of an admonition begins.
        self._title = 0
        self._code_indent = len(text) + 1 if was.mdx else _CODE_INDENT

    def state(self) -> State:
        self._match_containers()
        inside = len(self._containers) == len(self._was.containers)
        if inside and (state := self._in_leaf()):
            return state
        interrupts = inside and self._was.leaf == PARAGRAPH
        if interrupts and self._indent < self._code_indent and _UNDERLINE.match(self._text, self._content):
            level = 1 if self._text[self._content] == "=" else 2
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
        return self._content >= len(self._text)

    @property
    def _indent(self) -> int:
        return self._content - self._at

    def _move(self, at: int) -> None:
        self._at = at = min(at, len(self._text))
        self._content = _SPACES.match(self._text, at).end()  # type: ignore[union-attr]

    def _open(self, leaf: str = "", closer: str = "") -> MarkdownContext:
        return MarkdownContext(tuple(self._containers), leaf, closer, self._was.directives, mdx=self._was.mdx)

    def _state(self, kind: str, leaf: str = "", closer: str = "") -> State:
        return State(kind, False, self._content if kind == TEXT else 0, self._open(leaf, closer))

    def _take_quote(self) -> bool:
        if self._indent >= self._code_indent or not self._text.startswith(">", self._content):
            return False
        self._move(self._content + 1 + self._text.startswith(" ", self._content + 1))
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
            if closed and was.leaf == FORMULA and not _AFTER_FORMULA.match(self._text, self._at + closed.end()):
                return State(TEXT, False, self._at + closed.end(), self._open(PARAGRAPH))
            return State(CODE, open=self._open(LISTED) if closed else was)
        if was.leaf == HTML and (
            _is_unfinished(was.tags) or not (self._blank or _FENCE.match(self._text, self._content))
        ):
            return self._html(was.tags, was.closer, joins=True)
        if was.leaf == PARAGRAPH and was.closer and not self._blank:
            return State(TEXT, True, self._content, was._replace(closer=self._left_open(was.closer)))
        if was.leaf in (JSX, SCRIPT) and was.closer and not (self._blank and was.closer == jsx.MODULE):
            return self._javascript(was.closer)
        return None

    def _left_open(self, closer: str) -> str:
        """The `closer` of a paragraph after this line of it."""
        count = _DOLLARS.findall(self._text).count("$$") if "$$" in self._text else 0
        return "$$" * ((count + bool(closer)) % 2)

    def _javascript(self, was_open: str) -> State | None:
        """The state, if the line begins with JavaScript. A line that also has text is a paragraph."""
        end, open = jsx.skip_all(self._text, self._content, was_open)
        if open.startswith(jsx.MODULE):
            return self._state(CODE, SCRIPT, open)
        if end < len(self._text):
            return State(TEXT, False, end, self._open(PARAGRAPH)) if was_open else None
        return self._state(CODE if was_open[-1:] in ("{", "`", "*") else MARKUP, JSX, open)

    def _html(self, before: html.HtmlContext, closer: str, joins: bool) -> State:
        """With a `closer`, the block ends with the comment or listing that begins it, and else at a blank line."""
        if self._blank and before.tag:
            return self._state(BLANK)
        walker = html.HtmlWalker(self._text, before)
        walker.walk(self._at, len(self._text))
        now = walker.open
        ended = closer and not _is_unfinished(now)
        open = self._open(LAST_OF_HTML) if ended else self._open(HTML, closer)._replace(tags=now)
        return State(html.kind_of_line(before, now), joins, self._at, open)

    def _open_container(self, interrupts: bool) -> bool:
        text, content = self._text, self._content
        if self._blank or self._indent >= self._code_indent or len(self._containers) >= _DEEPEST:
            return False
        if self._take_quote():
            self._containers.append(_QUOTE)
        elif (item := _ITEM.match(text, content)) and not _RULE.match(text, content):
            if interrupts and (item.end() == len(text) or int(item["number"] or 1) != 1):
                return False
            start = self._at
            self._move(item.end())
            gap = self._indent if 0 < self._indent <= _CODE_INDENT else 1
            self._containers.append(item.end() + gap - start)
            task = _TASK.match(text, item.end() + gap)
            self._move(task.end() if task else item.end() + gap)
        elif (note := _NOTE.match(text, content)) and not (note["admonition"] and interrupts):
            self._containers.append(note.end() - self._at if note["definition"] else _CODE_INDENT)
            self._move(len(text) if note["admonition"] else note.end())
            if note["admonition"]:
                self._title = text.find('"', content) + 1
                return False
        else:
            return False
        return True

    def _new_leaf(self) -> State | None:
        """The state, if the line begins any leaf but a paragraph or a table."""
        text, content, was = self._text, self._content, self._was
        leaf = "" if self._opened else was.leaf
        if leaf in _REST_OF_DEFINITION and (rest := _REST_OF_DEFINITION[leaf].match(text, content)):
            return self._state(MARKUP, "" if rest["title"] else TARGET)
        if self._indent >= self._code_indent:
            return None if leaf == PARAGRAPH else self._state(CODE, LISTED)
        if hashes := _HASHES.match(text, content):
            return State(TITLE, False, hashes.end(), self._open()._replace(level=len(hashes[0].rstrip())))
        if fence := _FENCE.match(text, content):
            return self._fence(fence[1] or fence[3], fence[2] or fence[4] or "")
        if leaf != PARAGRAPH and not self._following.strip("> ") and _WHOLE_FORMULA.match(text, content):
            return self._state(CODE, LISTED)
        if formula := _FORMULA.match(text, content):
            name = formula["environment"]
            closer = re.escape(f"\\end{{{name}}}" if name else "$$" if formula["dollars"] else "\\]")
            return self._state(CODE, LISTED) if name and re.search(closer, text) else self._state(CODE, FORMULA, closer)
        if (block := _TEMPLATE_CODE.match(text, content)) and not re.search(embedded.closer(block["block"]), text):
            return self._state(CODE, FENCED, embedded.closer(block["block"]))
        if _RULE.match(text, content) or _ALL_MARKUP.match(text, content):
            return self._state(MARKUP, OPTIONS * text.startswith(":::", content))
        if leaf == OPTIONS and _OPTION.match(text, content):
            return self._state(MARKUP, OPTIONS)
        if leaf != PARAGRAPH and (definition := _DEFINITION.match(text, content)):
            return self._state(MARKUP, "" if definition["title"] else TARGET if definition["target"] else LABEL)
        if was.mdx:
            return self._new_mdx_leaf(leaf)
        if (tag := _TAG.match(text, content)) and (
            tag["ends"] or tag["name"].lower() in html.BLOCKS or (leaf != PARAGRAPH and _LONE_TAG.match(text, content))
        ):
            return self._html(html.HtmlContext(), tag["ends"] or "", joins=False)
        if leaf != PARAGRAPH and _MODULE.match(text, content):
            return self._state(CODE, FORMULA, "(?!)")  # Some sites take .md files for MDX.
        return None

    def _new_mdx_leaf(self, leaf: str) -> State | None:
        text, content = self._text, self._content
        if leaf != PARAGRAPH and not content and _MDX_MODULE.match(text):
            return self._javascript(jsx.MODULE)
        tag = _TAG.match(text, content)
        if tag and tag["ends"]:
            return self._html(html.HtmlContext(), tag["ends"], joins=False)
        if not (leaf == PARAGRAPH and text[content] == "{") and (state := self._javascript("")):
            return state
        if tag and tag["name"] in html.BLOCKS and "{" not in text:
            return self._html(html.HtmlContext(), ">", joins=False)
        return None

    def _fence(self, fence: str, info: str) -> State:
        directives = self._was.directives
        if directives and not info and fence.startswith(directives[-1]):
            return State(MARKUP, open=self._open()._replace(directives=directives[:-1]))
        if _PROSE_DIRECTIVE.match(info) and len(directives) < _DEEPEST:
            return State(MARKUP, open=self._open(OPTIONS)._replace(directives=(*directives, fence)))
        return self._state(
            CODE, FENCED, rf"^ {{0,{self._indent + 3 if self._was.mdx else 3}}}{fence[0]}{{{len(fence)},}}+$"
        )

    def _text_line(self) -> State:
        text, was = self._text, self._was
        leaf = "" if self._opened else was.leaf
        if "|" in text:
            if leaf == TABLE and _DIVIDER.match(text, self._content):
                return self._state(MARKUP, TABLE)
            is_row = leaf != PARAGRAPH and text[self._content] == "|" == text[-1]
            if leaf == TABLE or is_row or _DIVIDER.match(self._following.replace("\t", " ")):
                return self._state(TEXT, TABLE)
        # Components that follow each other, each on its line, are not one paragraph.
        ends = was.mdx and text.endswith(">") and self._following.lstrip().startswith("<")
        now, closer = (JSX, "") if ends else (PARAGRAPH, self._left_open(""))
        if leaf == PARAGRAPH:  # Even if it is lazy, and lacks the markers of its containers.
            return State(TEXT, True, self._content, was._replace(leaf=now, closer=closer))
        return self._state(TEXT, now, closer)


def _is_unfinished(open: html.HtmlContext) -> bool:
    """Whether a comment, a listing or a tag is unfinished."""
    return bool(open.until or open.tag) or open.in_code
