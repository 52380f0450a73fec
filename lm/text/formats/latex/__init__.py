"""LaTeX. Only TeX can truly parse it, so this has tables of the common commands, and guesses for the others."""

import re
from collections.abc import Iterator, Sequence

from lm.text.formats.format import BLANK, CODE, SWITCH, TEXT, TITLE, Format, Passage, Span, State
from lm.text.formats.latex import shorthands
from lm.text.formats.latex.walker import LatexContext, LatexWalker
from lm.text.formats.prose import Builder, Prose

_BEGINS_A_BLOCK = re.compile(r"\s*\\(?:item|chapter|(?:sub){0,2}section|hline|midrule)\b")
_ANY_MARKUP = re.compile(r"[\\%{}$&\]]")
_STYLED = re.compile(r"(?P<link>\\(?:[A-Za-z@]+|.))|(?P<sign>%.*|[{}])|(?P<code>\$[^$]{1,300}\$)")


class Latex(Format):
    name = "latex"
    start = State(open=LatexContext())
    switch = re.compile(rf"(?<!\\)%\s*{SWITCH}.*")
    escapes = str.maketrans({"’": "'", "‘": "`", "“": "``", "”": "''", **{one: f"\\{one}" for one in "%&$#_"}})

    def scan(self, before: State, lines: Sequence[str], number: int) -> State:
        was, line = before.open, lines[number]
        if not line.strip():
            now = was.after_blank_line()
            return State(CODE if now.listing or now.defining else BLANK, open=now)
        joins = before.kind != BLANK and not was.listing and bool(was.groups or not _BEGINS_A_BLOCK.match(line))
        if was[:-1] == self.start.open[:-1] and not _ANY_MARKUP.search(line):
            return State(TEXT, joins, open=was)
        if not was.until or was.until == "\\makeatother":
            following = lines[number + 1] if number + 1 < len(lines) else ""
            was = was._replace(shorthands=shorthands.learned(was.shorthands, line, following))
        walker = LatexWalker(line, was)
        walker.walk(0, len(line))
        now = walker.open
        is_code = (was.until and now.until) or (was.defining and now.defining)
        return State(TITLE if walker.saw_heading else CODE if is_code else TEXT, joins, open=now)

    def read(self, passage: Passage) -> list[Prose]:
        out = Builder("\n".join(passage.texts))
        open = passage.states[0].open._replace(shorthands=passage.states[-1].open.shorthands)
        walker = LatexWalker(out.source, open, out)
        for start, text in zip(passage.starts(), passage.texts, strict=False):
            walker.walk(start, start + len(text))
        return out.finish()

    def styles(self, line: str, state: State) -> Iterator[Span]:
        if state.kind == TITLE:
            yield 0, len(line), "bold"
        for match in _STYLED.finditer(line):
            yield *match.span(), match.lastgroup or ""


FORMAT = Latex()
