"""Turns the simple HTML of `rendering` into Word's paragraphs, runs, lists, tables and footnotes."""

import io
import re
from dataclasses import dataclass, field, replace
from html.parser import HTMLParser
from typing import Any

from docx.image.image import Image
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import qn
from docx.shared import Emu

from lm.text.formats.word.editing import fitted
from lm.text.formats.word.export.template import INDENT, LEVELS, Template, element
from lm.text.formats.word.model import LINE_BREAK

#: The properties that elements give to a run, in the order in which Word wants them.
_RUN_PROPERTIES = (
    ({"a"}, '<w:rStyle w:val="Hyperlink"/>'),
    ({"code", "kbd", "samp", "tt"}, '<w:rStyle w:val="HTMLCode"/>'),
    ({"b", "strong", "th", "dt"}, "<w:b/>"),
    ({"i", "em", "var"}, "<w:i/>"),
    ({"s"}, "<w:strike/>"),
    ({"u"}, '<w:u w:val="single"/>'),
    ({"sup"}, '<w:vertAlign w:val="superscript"/>'),
    ({"sub"}, '<w:vertAlign w:val="subscript"/>'),
)
_STYLES = {f"h{level}": f"Heading{level}" for level in range(1, 7)} | {
    "blockquote": "Quote",
    "pre": "HTMLPreformatted",
    "td": "TableText",
    "th": "TableText",
}
_BLOCKS = frozenset({*_STYLES, "center", "dd", "div", "dl", "dt", "li", "ol", "p", "table", "tr", "ul"})
_SIDES = {"left": "left", "center": "center", "right": "right", "justify": "both"}
_RULE = '<w:pBdr><w:bottom w:val="single" w:sz="6" w:space="1" w:color="auto"/></w:pBdr>'
_NOTE_MARK = '<w:r><w:rPr><w:rStyle w:val="FootnoteReference"/></w:rPr>{}</w:r>'
_SPACES = re.compile(r"[ \t\n]+")
_EMU_A_PIXEL, _EMU_A_TWIP = 9525, 635
#: Word takes no wider table.
_MOST_COLUMNS = 63


@dataclass(frozen=True)
class _Context:
    """The format and the container that the open HTML elements give to their text."""

    #: The body, a cell or a footnote, and the part that holds it.
    container: Any
    part: Any
    tag: str = ""
    tags: frozenset[str] = frozenset()
    style: str = ""
    side: str = ""
    verbatim: bool = False
    link: str = ""
    #: How many lists and quotations lie round it, and the id of the innermost list.
    depth: int = 0
    numbering: int = 0
    #: The id and the level of the list, until its item's first paragraph has taken them.
    item: list[tuple[int, int]] = field(default_factory=list)
    table: Any = None
    row: Any = None
    #: Whether its items are the footnotes.
    notes: bool = False


class Setter(HTMLParser):
    """Writes HTML into a template. The source of an `<img>` is an index into `pictures`."""

    def __init__(self, template: Template, pictures: list[bytes]) -> None:
        super().__init__()
        self._template, self._pictures = template, pictures
        self._body = template.document.element.body
        self._stack = [_Context(self._body, template.document.part)]
        self._paragraph: Any = None
        #: Whether a space is due before any more text in the paragraph, and whether one would be at a line's start.
        self._space = self._fresh = False
        #: For each note's number in the HTML, its id. A footnote that nothing refers to would not show.
        self._notes: dict[str, int] = {}
        self._notes_set = 0

    def set(self, html: str) -> None:
        section = self._body.sectPr
        self._body.remove(section)
        self.feed(html.replace('<hr><ol class="notes">', '<ol class="notes">'))
        self.close()
        while len(self._stack) > 1:
            self._close()
        if self._notes:
            self._drop_marks_without_notes()
        _end_with_a_paragraph(self._body)
        self._body.append(section)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values, outer = {name: value or "" for name, value in attrs}, self._stack[-1]
        if tag == "br":
            self._run("").add_br()
            self._fresh = True
        elif tag == "img":
            self._picture(self._pictures[int(values["src"])], values["width"])
        elif tag == "hr":
            self._paragraph = None
            outer.container.append(element(f"<w:p><w:pPr>{_RULE}</w:pPr></w:p>"))
        else:
            if tag in _BLOCKS:
                self._paragraph = None
            self._stack.append(self._within(outer, tag, values))

    def handle_endtag(self, tag: str) -> None:
        if any(context.tag == tag for context in self._stack):
            while self._close() != tag:
                pass

    def handle_data(self, data: str) -> None:
        context, data = self._stack[-1], fitted(data)
        if context.tag == "sup" and "note" in context.tags:
            self._note_mark(data)
        elif context.verbatim:
            for number, line in enumerate(data.split("\n")):
                self._paragraph = None if number else self._paragraph
                self._run(line)
        else:
            text = _SPACES.sub(" ", data)
            self._space |= text.startswith(" ")
            if text.strip(" "):
                self._run(text.strip(" "))
                self._space = text.endswith(" ")

    def _within(self, outer: _Context, tag: str, values: dict[str, str]) -> _Context:
        kind, link = values.get("class", ""), values.get("href", outer.link)
        inner = replace(
            outer,
            tag=tag,
            tags=outer.tags | {tag if tag != "a" or link else "", kind},
            style=_STYLES.get(tag, outer.style),
            side=_SIDES.get("center" if tag == "center" else values.get("align", ""), outer.side),
            verbatim=outer.verbatim or tag == "pre" or kind == "verbatim",
            link=link,
            depth=outer.depth + (tag in ("ul", "ol", "blockquote", "dd")),
        )
        level = min(outer.depth, LEVELS - 1)
        if tag in ("ul", "ol"):
            numbering = self._template.numbers(level, _number(values, "start")) if tag == "ol" else 0
            return replace(inner, numbering=numbering or self._template.bullets, notes=kind == "notes")
        if tag == "li":
            return self._item(inner)
        if tag == "table":
            return replace(inner, table=self._table(outer.container), row=None)
        if tag == "tr" and outer.table is not None:
            heading = "<w:trPr><w:tblHeader/></w:trPr>" if "thead" in outer.tags else ""
            outer.table.append(row := element(f"<w:tr>{heading}</w:tr>"))
            return replace(inner, row=row)
        if tag in ("td", "th") and outer.row is not None:
            span = min(max(_number(values, "colspan"), 1), _MOST_COLUMNS)
            outer.row.append(cell := element(f'<w:tc><w:tcPr><w:gridSpan w:val="{span}"/></w:tcPr></w:tc>'))
            return replace(inner, container=cell, depth=0, item=[], table=None, row=None)
        return inner

    def _item(self, inner: _Context) -> _Context:
        self._notes_set += inner.notes
        if inner.notes and (identity := self._notes.get(str(self._notes_set))):
            part = self._template.footnotes
            part.element.append(note := element(f'<w:footnote w:id="{identity}"/>'))
            return _Context(note, part, "li", style="FootnoteText")
        numbering = inner.numbering or self._template.bullets
        return replace(inner, item=[(numbering, min(max(inner.depth, 1), LEVELS) - 1)], notes=False)

    def _close(self) -> str:
        context = self._stack[-1]
        if context.tag == "li" and context.item:  # An empty item still has its bullet.
            self._run("")
        self._stack.pop()
        if context.tag in _BLOCKS:
            self._paragraph = None
        if context.container is not self._stack[-1].container:
            _end_with_a_paragraph(context.container)
        elif context.tag == "table":
            self._finish_table(context.table)
        return context.tag

    def _begin_paragraph(self) -> None:
        context = self._stack[-1]
        style, placing = context.style, f'<w:ind w:left="{INDENT * min(context.depth, LEVELS)}"/>' * (context.depth > 0)
        if context.item:
            numbering, level = context.item.pop()
            style = style or ("ListBullet" if numbering == self._template.bullets else "ListNumber")
            placing = f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{numbering}"/></w:numPr>'
        elif len(context.container) and context.container[-1].tag == qn("w:tbl"):
            placing = f'<w:spacing w:before="200"/>{placing}'
        properties = f'<w:pStyle w:val="{style}"/>' * bool(style) + placing
        properties += f'<w:jc w:val="{context.side}"/>' * bool(context.side)
        self._paragraph = element(f"<w:p><w:pPr>{properties}</w:pPr></w:p>" if properties else "<w:p/>")
        self._fresh = True
        if context.container.tag == qn("w:footnote") and not len(context.container):
            self._paragraph.append(element(_NOTE_MARK.format("<w:footnoteRef/>")))
            self._paragraph.add_r().text = " "
        context.container.append(self._paragraph)

    def _run(self, text: str) -> Any:
        """Add a run in the format that the open elements give."""
        if self._paragraph is None:
            self._begin_paragraph()
        context, holder = self._stack[-1], self._paragraph
        tags = context.tags - {"code"} if "pre" in context.tags else context.tags
        given = {xml.partition(" ")[0]: xml for names, xml in _RUN_PROPERTIES if names & tags}
        run = element(f"<w:r><w:rPr>{''.join(given.values())}</w:rPr></w:r>" if given else "<w:r/>")
        if self._space and not self._fresh:
            # It goes with ordinary text, so that no underline or emphasis reaches over it.
            if given:
                holder.add_r().text = " "
            else:
                text = f" {text}"
        self._space = self._fresh = False
        run.text = text.replace(LINE_BREAK, "\n")
        if context.link:
            identity = context.part.relate_to(context.link, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
            holder.append(holder := element(f'<w:hyperlink r:id="{identity}"/>'))
        holder.append(run)
        return run

    def _note_mark(self, number: str) -> None:
        """Add a footnote reference. Word allows one for each note, and none in a note, so others are raised numbers."""
        if number in self._notes or self._stack[-1].part is not self._stack[0].part:
            self._run(number)
            return
        if self._paragraph is None:
            self._begin_paragraph()
        identity = self._notes[number] = len(self._notes) + 1
        self._paragraph.append(element(_NOTE_MARK.format(f'<w:footnoteReference w:id="{identity}"/>')))
        self._fresh = False

    def _drop_marks_without_notes(self) -> None:
        """Turn references to missing footnotes into text, or Word would call the document damaged."""
        present = {note.get(qn("w:id")) for note in self._template.footnotes.element}
        for mark in list(self._body.iter(qn("w:footnoteReference"))):
            if mark.get(qn("w:id")) not in present:
                mark.getparent().text = mark.get(qn("w:id"))

    def _picture(self, data: bytes, asked: str) -> None:
        image, (widest, tallest) = Image.from_blob(data), self._template.room
        number = asked.removesuffix("px").removesuffix("%")
        width = float(image.px_width * _EMU_A_PIXEL)
        if number.isdecimal() and len(number) < 6 and int(number):
            width = int(number) * (widest / 100 if asked.endswith("%") else _EMU_A_PIXEL)
        width = min(width, widest, tallest * image.width / image.height)
        inline = self._stack[-1].part.new_pic_inline(io.BytesIO(data), Emu(max(int(width), 1)), None)
        inline.attrib.update(dict.fromkeys(("distL", "distR"), "0"))
        self._run("").add_drawing(inline)

    def _table(self, container: Any) -> Any:
        if len(container) and container[-1].tag == qn("w:tbl"):  # Word would make one table of the two.
            container.append(element("<w:p/>"))
        properties = '<w:tblStyle w:val="TableGrid"/><w:tblW w:w="5000" w:type="pct"/>'
        container.append(table := element(f"<w:tbl><w:tblPr>{properties}</w:tblPr><w:tblGrid/></w:tbl>"))
        return table

    def _finish_table(self, table: Any) -> None:
        for row in table.tr_lst:
            if not row.tc_lst:
                table.remove(row)
        columns = max((sum(cell.grid_span for cell in row.tc_lst) for row in table.tr_lst), default=0)
        for _ in range(columns):
            table.tblGrid.append(element(f'<w:gridCol w:w="{self._template.room[0] // _EMU_A_TWIP // columns}"/>'))
        if not columns:
            table.getparent().remove(table)


def _number(values: dict[str, str], name: str) -> int:
    value = values.get(name, "")
    return int(value) if value.isdecimal() and len(value) < 10 else 1


def _end_with_a_paragraph(container: Any) -> None:
    """Add the paragraph that Word requires at the end of the body, of a cell and of a note."""
    if not len(container) or container[-1].tag != qn("w:p"):
        container.append(element("<w:p/>"))
