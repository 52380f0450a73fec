"""Markdown: CommonMark, with the extensions of GitHub, Pandoc, MkDocs, MyST and the site generators."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

from lm.text.formats import html
from lm.text.formats.format import MARKUP, SWITCH, TEXT, TITLE, Format, Passage, State
from lm.text.formats.markdown import blocks, inline, jsx, links
from lm.text.formats.prose import BODY, FRAGMENT, HEADING, Builder, Prose

_CELL = re.compile(r"(?:\\.|`[^`]{1,200}`|[^|])+")
_CLOSING_HASHES = re.compile(r"(?<=[ \t])#++[ \t]*+$")


class Markdown(Format):
    name = "markdown"
    start = State(open=blocks.MarkdownContext())
    switch = re.compile(rf"(?:<!--|\[//\]: # \()\s*{SWITCH}[^>)]{{0,200}}[>)]")

    def scan(self, before: State, lines: Sequence[str], number: int) -> State:
        return blocks.scan(before.open, lines, number)

    def read(self, passage: Passage) -> list[Prose]:
        """A passage is one leaf block, or one row of a table."""
        before, first, last = passage.states[0].open, passage.states[1], passage.states[-1]
        is_html = first.open.leaf in (blocks.HTML, blocks.LAST_OF_HTML)
        is_tag = first.kind == MARKUP and first.open.leaf == blocks.JSX
        if first.kind not in (TEXT, TITLE) and not (is_html or is_tag):
            return []
        out, read_inline = Builder("\n".join(passage.texts)), partial(inline.read, mdx=before.mdx)
        lines = zip(passage.texts, passage.states[1:], strict=True)
        view = "\n".join(" " * state.margin + text[state.margin :] for text, state in lines)
        if is_html:
            html.HtmlWalker(view, before.tags if first.joins else html.HtmlContext(), out).walk(0, len(view))
        elif is_tag:
            jsx.attributes(out, view, 0, len(view))
        elif first.open.leaf == blocks.TABLE:
            for cell in _CELL.finditer(view):
                out.role = FRAGMENT
                read_inline(out, view, *cell.span())
                out.end()
        elif last.kind == TITLE:
            out.role, out.level = HEADING, last.open.level
            hashes = None if last.joins else _CLOSING_HASHES.search(view)
            read_inline(out, view, 0, hashes.start() if hashes else len(view))
        else:
            in_component = before.mdx and (before.leaf == blocks.JSX or view.lstrip().startswith("<"))
            is_fragment = any(first.open.containers) or before.leaf in blocks.DISPLAYS or first.joins or in_component
            out.role = FRAGMENT if is_fragment else BODY
            read_inline(out, view, 0, len(view))
        return out.finish()

    def names(self, passage: Passage) -> Iterator[str]:
        return links.names(passage)

    def references(self, source: str) -> Iterator[tuple[str, int]]:
        return links.references(source)


FORMAT = Markdown()
