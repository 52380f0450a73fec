"""Light styling for markup and blanks. Only lines that come into view are styled, so opening costs nothing."""

import re
from collections.abc import Callable, Iterable, Iterator

from PySide6.QtGui import QColor, QFont, QFontDatabase, QTextCharFormat, QTextLayout

from app.editor.document.buffer import Buffer
from app.editor.throttle import one_shot
from app.editor.view.theme import Theme
from app.session.lines import Splice
from app.session.offsets import units
from lm.text.formats.format import MARKUP
from lm.text.paragraphs import ITEM

_HEADING = re.compile(r"(#{1,6})\s")
_QUOTE = re.compile(r"\s*>[> ]*")
_SIGNS = re.compile(r"[`*_\[<]")
_INLINE = re.compile(
    r"`(?P<code>[^`]{1,300})`"
    r"|(?P<sign><!--.{0,2000}?-->)"
    r"|(?<!\w)___(?![\s_])(?P<strong>[^_]{1,300})(?<=\S)___(?!\w)"
    r"|(?P<blank>_{3,})"
    r"|\*\*(?=\S)(?P<bold>.{1,300}?)(?<=\S)\*\*"
    r"|(?<![\w*])\*(?![\s*])(?P<italic>[^*]{1,300})(?<=\S)\*"
    r"|(?<!\w)_(?![\s_])(?P<stressed>[^_]{1,300})(?<=\S)_(?!\w)"
    r"|\[(?P<link>[^\[\]]{1,300})\]\([^\s)]{0,2000}\)"
)
_LINES_AT_A_TIME = 100
_HEADING_SCALES = (1.5, 1.25, 1.1, 1, 1, 1)

#: Gives the spans of a line that take a format of their own, with that format.
MoreFormats = Callable[[int], Iterable[tuple[int, int, QTextCharFormat]]]


def spans(text: str) -> Iterator[tuple[int, int, str]]:
    """The stretches of a line of prose that take a style. A later one is laid over an earlier."""
    if heading := _HEADING.match(text):
        yield 0, len(text), f"heading{len(heading[1])}"
        yield 0, heading.end(), "sign"
    elif text.startswith("|"):  # A row of a table, whose columns line up only in a fixed width.
        yield 0, len(text), "code"
    elif quote := _QUOTE.match(text):
        yield 0, quote.end(), "bullet"
    elif item := ITEM.match(text):
        yield 0, item.end(), "bullet"
    for match in _INLINE.finditer(text) if _SIGNS.search(text) else ():
        style = match.lastgroup or ""
        start, end = match.span(style)
        yield start, end, {"stressed": "italic", "strong": "bold"}.get(style, style)
        if style not in ("blank", "sign"):
            yield match.start(), start, "sign"
            yield end, match.end(), "sign"


class Styler:
    """Sets formats on the layout of lines, which is no part of the text or of its undo history."""

    def __init__(self, buffer: Buffer) -> None:
        self._buffer = buffer
        self._unstyled = buffer.lines.watch()
        self._formats: dict[str, QTextCharFormat] = {}
        self._more: MoreFormats | None = None
        self._in_view = 0, 0
        self._catching_up = one_shot(buffer, 1, self._catch_up)
        buffer.listeners.append(self._follow)

    def set_look(self, theme: Theme, font: QFont) -> None:
        formats = self._formats = {
            name: QTextCharFormat()
            for name in ("sign", "bullet", "link", "bold", "italic", "code", "blank", "protected")
        }
        for name, colour in (("sign", theme.muted), ("bullet", theme.accent), ("link", theme.accent)):
            formats[name].setForeground(QColor(colour))
        formats["sign"].setFontWeight(QFont.Weight.Normal)
        formats["bullet"].setFontWordSpacing(font.pointSizeF() / 2)  # Two ordinary spaces barely show as nesting.
        formats["bold"].setFontWeight(QFont.Weight.Bold)
        formats["italic"].setFontItalic(True)
        formats["code"].setFontFamilies([QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()])
        formats["code"].setFontPointSize(font.pointSizeF() * 0.88)
        formats["blank"].setForeground(QColor(theme.accent))
        formats["blank"].setBackground(QColor(theme.tint))
        formats["protected"].setBackground(QColor(theme.tint))
        for level, scale in enumerate(_HEADING_SCALES, 1):
            heading = formats[f"heading{level}"] = QTextCharFormat(formats["bold"])
            heading.setFontPointSize(font.pointSizeF() * scale)
        self._unstyled[:] = b"\1" * len(self._unstyled)

    def add_formats(self, more: MoreFormats | None) -> None:
        """Lay these formats over the styles from now on."""
        self._more = more
        self._unstyled[:] = b"\1" * len(self._unstyled)

    def style(self, first: int, last: int) -> bool:
        """Style these lines where they need it. Returns whether any changed."""
        self._buffer.lines.settle(last, first)
        if last - first > 1 and self._buffer.lines.catch_up(last, 0):
            self._in_view = first, last
            self._catching_up.start()
        changed = False
        while (first := self._unstyled.find(1, first, last + 1)) >= 0:
            changed |= self._style_line(first)
            first += 1
        return changed

    def _catch_up(self) -> None:
        """Between keys, settle the lines above the view, whose styles were a guess until then."""
        if self._buffer.lines.catch_up(self._in_view[1], _LINES_AT_A_TIME):
            self._catching_up.start()
        else:
            self.style(*self._in_view)

    def _follow(self, splice: Splice) -> None:
        # Qt has yet to lay out the edited line, so styling it now saves laying it out twice.
        if len(splice.new) <= 2:
            self.style(splice.first, splice.first + len(splice.new) - 1)

    def _style_line(self, line: int) -> bool:
        lines, document = self._buffer.lines, self._buffer.document
        text = lines.texts[line]
        if lines.in_code(line):
            wanted = [(0, len(text), "code")]
        else:
            own = lines.format.name in ("text", "markdown")
            wanted = list(spans(text) if own else lines.format.styles(text, lines.state(line)))
            if lines.format.name == "markdown" and lines.state(line).kind == MARKUP:
                wanted.append((0, len(text), "sign"))
        block = document.findBlockByNumber(line)
        layout = block.layout()
        if layout.preeditAreaText():  # The input method's own formats are there.
            return False
        self._unstyled[line] = 0
        formats = [(start, end, self._formats[style]) for start, end, style in wanted]
        formats += self._more(line) if self._more else ()
        styled = [(units(text, start), units(text[start:end]), format) for start, end, format in formats]
        styled = [(start, length, format) for start, length, format in styled if length]
        # Each key flags the lines beside its own. Marking one of those dirty has Qt paint the whole view again.
        old = layout.formats()
        if styled == [(each.start, each.length, each.format) for each in old]:
            return False
        ranges = [QTextLayout.FormatRange() for _ in styled]
        for each, values in zip(ranges, styled, strict=True):
            each.start, each.length, each.format = values
        layout.setFormats(ranges)
        document.markContentsDirty(block.position(), block.length())
        return True
