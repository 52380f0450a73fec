"""reStructuredText, with Sphinx's directives and roles. Docutils keeps no offsets, so it cannot serve here."""

import re
from collections.abc import Iterator, Sequence

from lm.text.formats.edits import Edit
from lm.text.formats.format import MARKUP, SWITCH, TEXT, TITLE, Format, Passage, Span, State
from lm.text.formats.prose import FRAGMENT, HEADING, Builder, Prose
from lm.text.formats.rst import blocks, inline, links

_GRID_CELL = re.compile(r"(?<=\|) (?:(?! \|(?: |$)).)*+ ?")
_SIMPLE_CELL = re.compile(r"\S(?: ?\S)*+ *+")


class Rst(Format):
    name = "rst"
    start = State(open=blocks.RstContext())
    switch = re.compile(rf"^\s*\.\.\s+{SWITCH}.*")

    def scan(self, before: State, lines: Sequence[str], number: int) -> State:
        return blocks.scan(before.open, lines, number)

    def read(self, passage: Passage) -> list[Prose]:
        """A passage is one paragraph, or one line of a table."""
        first = passage.states[1]
        if first.kind not in (TEXT, TITLE):
            return []
        out = Builder("\n".join(passage.texts))
        lines = zip(passage.texts, passage.states[1:], strict=True)
        view = "\n".join(" " * state.margin + text[state.margin :] for text, state in lines)
        if first.open.table:
            return _cells(out, view, first.open.table == blocks.GRID)
        end = len(view := view.rstrip())
        if first.kind == TITLE:
            out.role, out.level = HEADING, first.open.level
        elif first.open.role != blocks.SENTENCES or first.joins:
            out.role = FRAGMENT
        if first.open.role == blocks.TERM and " : " in view:
            end = view.index(" : ")
        elif view.endswith("::"):  # This announces a literal block, and shows as one colon or none.
            end -= 1 if view[-3:-2].strip() else 2
        inline.read(out, view, 0, end)
        return out.finish()

    def names(self, passage: Passage) -> Iterator[str]:
        return links.names(passage)

    def references(self, source: str) -> Iterator[tuple[str, int]]:
        return links.references(source)

    def adjustments(self, passage: Passage, lines: Sequence[str], text: str) -> Iterator[Edit]:
        return links.adornments(passage, lines, text)

    def styles(self, line: str, state: State) -> Iterator[Span]:
        if state.kind == MARKUP or state.open.table:
            yield 0, len(line), "code" if state.open.table else "sign"
        elif state.kind == TITLE:
            yield 0, len(line), f"heading{min(state.open.level, 6)}"
        else:
            yield 0, state.margin, "link"
            yield from inline.styles(line, state.margin)


def _cells(out: Builder, view: str, grid: bool) -> list[Prose]:
    """The columns of a table must stay in line, so each cell knows where its room ends."""
    found = []
    for cell in (_GRID_CELL if grid else _SIMPLE_CELL).finditer(view):
        if cell[0].lstrip().startswith((".. ", ">>> ")):
            continue
        out.role = FRAGMENT
        inline.read(out, view, *cell.span())
        for prose in out.finish():
            prose.room = cell.end() - 1 if grid else cell.end() - 2 if cell.end() < len(view) else None
            found.append(prose)
    return found


FORMAT = Rst()
