"""Reads the XML of a part into lines, with tracked changes shown as accepted."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from lm.text.formats.word import scopes, tree
from lm.text.formats.word.model import (
    CHARACTERS,
    LINE_BREAK,
    NO_XML,
    PLACEHOLDER,
    Cell,
    Kind,
    Line,
    Paragraph,
    Part,
    Piece,
    Region,
    Row,
    Scope,
    TrackedChange,
    Wrapper,
)
from lm.text.formats.word.styles import Look, Styles
from lm.text.formats.word.tree import Node

DELETIONS = frozenset({"del", "moveFrom"})

#: Word shows a line end within text as a space. The others are characters that an editor's own text cannot hold.
_STAND_INS = str.maketrans(dict.fromkeys("\n\r\u2029", " ") | dict.fromkeys("\ufeff\u206f\ufdd0\ufdd1", "\u2060"))
_CHARACTERS = CHARACTERS | {"ptab": "\t", "cr": LINE_BREAK}
_NOTES = {
    "footnoteReference": "footnote",
    "footnoteRef": "footnote",
    "endnoteReference": "endnote",
    "endnoteRef": "endnote",
}
#: For each element that is shown as a placeholder: its kind, its label and its name.
_OBJECTS = {
    "drawing": (Kind.ASIDE, "picture", "a picture"),
    "pict": (Kind.ASIDE, "picture", "a picture"),
    "contentPart": (Kind.ASIDE, "drawing", "a drawing"),
    ":AlternateContent": (Kind.ASIDE, "drawing", "a drawing"),
    "object": (Kind.THING, "object", "an embedded object"),
    ":oMath": (Kind.THING, "equation", "an equation"),
    ":oMathPara": (Kind.THING, "equation", "an equation"),
    "sym": (Kind.THING, "symbol", "a symbol"),
    "pgNum": (Kind.THING, "page number", "a page number"),
    "subDoc": (Kind.THING, "subdocument", "a subdocument"),
}
_LEFT_OUT = {
    "altChunk": "an embedded document (altChunk)",
    "subDoc": "a subdocument",
    ":relIds": "a SmartArt diagram",
    ":chart": "a chart",
}
_WRAPPERS = frozenset({"hyperlink", "ins", "moveTo", "fldSimple", "smartTag", "customXml", "dir", "bdo"})
_PROPERTIES = frozenset({"rPr", "smartTagPr", "customXmlPr", "fldData"})
_BLOCKS = {
    "tbl": "a table",
    "tr": "a table",
    "tc": "a table cell",
    "sdt": "a content control",
    "sdtContent": "a content control",
    "customXml": "a marked-up passage",
    "ins": "a tracked change",
    "moveTo": "a tracked change",
    ":AlternateContent": "a special passage",
    "altChunk": "an embedded document",
}
#: The endings of elements that are valid both between paragraphs and within one, and so let them be joined.
_ANYWHERE = ("Start", "End", "proofErr")
_TRACKED = frozenset({"ins", "del", "moveFrom", "moveTo", "rPrChange"})
_ANCHORS = frozenset({"commentRangeStart", "commentRangeEnd", "commentReference"})
#: Word allows no wider table.
_MOST_COLUMNS = 63
_BOX_OR_COPY = frozenset({"txbxContent", ":Fallback"})

Scopes = tuple[Scope, ...]
Path = tuple[Wrapper, ...]


@dataclass
class Reading:
    """What the parts of one document share while they are read."""

    styles: Styles
    #: Whether a placeholder is a word in brackets, for a person to read, rather than one character.
    labelled: bool
    lines: list[Line] = field(default_factory=list)
    #: Each kind of content whose text is in no line.
    left_out: dict[str, None] = field(default_factory=dict)
    #: The ids of the footnotes and of the endnotes, with their numbers in the order that they are referred to.
    numbers: dict[str, dict[str, int]] = field(default_factory=dict)

    def read(self, part: Part, root: Node, outer: Scopes) -> None:
        fields = scopes.fields(root) if b"fldChar" in part.data else {}
        for story in root.children:
            if story.name == "body":
                _Story(self, part, fields, "").blocks(story, "", outer)
                if not self.lines and (section := story.find("sectPr")):
                    self.lines.append(_line_to_write_in(part, section, outer))
            elif story.name in ("footnote", "endnote") and story.get("type", "normal") == "normal":
                _Story(self, part, fields, story.get("id")).blocks(story, "a note", outer)


class _Story:
    """Reads the body, a note or a text box. A field may run over several paragraphs of one of these, but no further."""

    def __init__(
        self, reading: Reading, part: Part, fields: dict[Node, Scope], note: str, cell: Cell | None = None
    ) -> None:
        self._reading, self._part, self._data = reading, part, part.data
        self._field_scopes, self._note = fields, note
        self._fields: Scopes = ()
        #: The open fields whose instructions, which never show, are still being read.
        self._instructions: set[Scope] = set()
        self._pieces: list[Piece] = []
        self._boxes: list[Node] = []
        self._look = Look()
        #: The cell that is being read, and all those of its table.
        self._cell, self._cells = cell, dict[Node, Cell]()
        #: Pieces for the start of the next line: comment anchors between paragraphs, and deleted table rows.
        self._waiting: list[Piece] = []

    def blocks(self, container: Node, place: str, outer: Scopes) -> None:
        """Read the paragraphs and tables in a container."""
        region: Region | None = None
        joined: list[Node] = []
        children = [
            child for child in _unwrapped(container) if child.name in _ANCHORS or not child.name.endswith(_ANYWHERE)
        ]
        followers = iter([child for child in children if child.name not in _ANCHORS][1:])
        for child in children:
            if child.name in _ANCHORS:
                self._waiting.append(_anchor(child, (), outer + self._fields))
                continue
            following = next(followers, None)
            if child.name != "p":
                if region:
                    region.edge = _BLOCKS.get(child.name, "")
                region = None
                self._block(child, place, outer)
                continue
            joined.append(child)
            ends_section = child.find("pPr", "sectPr") is not None
            if following and following.name == "p" and not ends_section and _runs_on(child):
                continue
            if region and _is_drop_cap(joined[0]):
                region.edge, region = "a paragraph with a drop cap", None
            region = region or Region(self._part, place, (joined[0].start, joined[0].start), self._cell)
            self._line(joined, region, outer)
            joined = []
            if ends_section or self._boxes:
                region.edge = "a section" if ends_section else "a text box"
                region = None
            boxes, self._boxes = self._boxes, []
            for box in boxes:
                _Story(self._reading, self._part, self._field_scopes, "", self._cell).blocks(box, "a text box", outer)

    def _block(self, node: Node, place: str, outer: Scopes) -> None:
        self._report(node)
        if node.name == "tr" and (deletion := node.find("trPr", "del")):
            text = " | ".join(_deleted_text(cell) for cell in node.children if cell.name == "tc")
            self._waiting.append(Piece(Kind.UNSEEN, "", (), outer, NO_XML, deletion=_change(deletion), deleted=text))
            return
        if node.name not in _BLOCKS:
            return
        around = self._cell
        if node.name == "tbl" and not around:
            self._cells = dict(_cells(node))
        elif node.name == "tc":
            self._cell = around or self._cells.get(node)
        if node.name == "sdt":
            outer = (*outer, scopes.of_control(node.find("sdtPr"), inline=False))
        elif node.name == "tc" and _is_merged(node):
            outer = (*outer, scopes.locked("That cell is merged with the one above, so Word would not show its text."))
        elif node.name == ":AlternateContent":
            outer = (*outer, scopes.locked("That passage is stored in several forms. Change it in Word.", prose=True))
            node = node.find(":Choice") or node
        self.blocks(node, _BLOCKS["tc"] if node.name == "tc" else place or _BLOCKS.get(node.name, ""), outer)
        self._cell = around

    def _line(self, nodes: list[Node], region: Region, outer: Scopes) -> None:
        before = outer + self._fields
        pieces = self._pieces = self._waiting
        self._waiting = []
        for node, following in zip(nodes, [*nodes[1:], None], strict=True):
            paragraph = self._paragraph(node)
            self._look = paragraph.look
            for child in node.children:
                if child.name != "pPr":
                    self._inline(child, (), outer)
            if following:
                between = node.end, following.start
                pieces.append(Piece(Kind.UNSEEN, "", (), outer + self._fields, between, ends=paragraph))
        lead, span = (region.span[1], nodes[0].start), (region.span[1], nodes[-1].end)
        region.span = region.span[0], span[1]
        self._reading.lines.append(Line(region, paragraph, tuple(pieces), before, outer + self._fields, lead, span))

    def _paragraph(self, node: Node) -> Paragraph:
        styles, properties = self._reading.styles, node.find("pPr")
        tag, look = tree.start_tag(self._data, node), styles.of_paragraph(properties)
        w = tree.prefix(tag)
        of_end = properties and properties.find("rPr")
        tracked = [child for child in of_end.children if child.name in _TRACKED] if of_end else []
        hiding = [child for child in of_end.children if child.name in ("vanish", "specVanish")] if of_end else []
        run = Wrapper(
            b"<%sr>%s" % (w, self._without(of_end, tracked + hiding)), b"</%sr>" % w, styles.of_run(of_end, look)
        )
        if properties is None:
            return Paragraph(tag, b"", b"", look, run)
        own = [child for child in properties.children if child.name in ("sectPr", "pPrChange")]
        # The end of a paragraph that was inserted is split into two that were, or rejecting them would leave one.
        own += (child for child in tracked if child.name != "ins")
        fixed_end = any(child.name not in ("pPrChange", "rPrChange") for child in own + tracked)
        following = None
        if w and (style := styles.following(properties)):
            name, next_look = tree.escaped(style), styles.of_style(style)
            xml = b'<%spPr><%spStyle %sval="%s"/></%spPr>' % (w, w, w, name, w)
            following = Paragraph(tag, xml, xml, next_look, Wrapper(b"<%sr>" % w, run.closing, next_look))
        whole, ends_section = self._without(properties, []), properties.find("sectPr") is not None
        inherited = self._without(properties, own) if own else whole
        end_changes = [child for child in tracked if child.name != "rPrChange"]
        changes = _change(end_changes[-1] if end_changes else None), _change(properties.find("pPrChange"))
        return Paragraph(tag, whole, inherited, look, run, fixed_end, ends_section, following, *changes)

    def _inline(self, node: Node, path: Path, within: Scopes) -> None:
        if node.name == "r":
            look = self._reading.styles.of_run(node.find("rPr"), self._look)
            self._wrapped(node, path, within, look)
        elif node.name == "sdt" and (content := node.find("sdtContent")):
            opening = self._data[node.start : content.start] + tree.start_tag(self._data, content)
            closing = tree.end_tag(tree.start_tag(self._data, content)) + self._data[content.end : node.end]
            if not scopes.is_google_wrapper(node):
                within = (*within, scopes.of_control(node.find("sdtPr"), inline=True))
            self._inside(content.children, Wrapper(opening, closing), path, within)
        elif node.name == "fldSimple":
            first, within = len(self._pieces), (*within, scopes.of_field(node.get("instr")))
            self._wrapped(node, path, within)
            if within[-1].lock and not any(piece.text for piece in self._pieces[first:]):
                del self._pieces[first:]
                self._placeholder(node, path, within, Kind.THING, "field", "a field")
        elif node.name in _WRAPPERS:
            self._wrapped(node, path, (*within, Scope(link=node.name == "hyperlink", tracked=node.name in _TRACKED)))
        elif node.name == "fldChar":
            self._field_character(node, path, within)
        else:
            self._leaf(node, path, within)

    def _wrapped(self, node: Node, path: Path, within: Scopes, look: Look | None = None) -> None:
        tag, children = tree.start_tag(self._data, node), node.children
        opening = tag
        if children and children[0].name in _PROPERTIES:
            opening, children = self._data[node.start : children[0].end], children[1:]
        if children:
            change = _change(node if node.name in _TRACKED else node.find("rPr", "rPrChange"))
            self._inside(children, Wrapper(opening, tree.end_tag(tag), look, change), path, within)
        else:
            self._add(Kind.UNSEEN, "", node, path, within)

    def _inside(self, children: list[Node], wrapper: Wrapper, path: Path, within: Scopes) -> None:
        path = (*path, wrapper)
        for child in children:
            self._inline(child, path, within)
        if not children:
            self._pieces.append(Piece(Kind.UNSEEN, "", path, within + self._fields, NO_XML))

    def _field_character(self, node: Node, path: Path, within: Scopes) -> None:
        scope, stage = self._field_scopes.get(node), node.get("fldCharType")
        if stage == "begin" and scope:
            self._fields += (scope,)
            self._instructions.add(scope)
        elif stage == "separate" and self._fields:
            self._instructions.discard(self._fields[-1])
        self._add(Kind.OPENER if stage == "begin" else Kind.UNSEEN, "", node, path, within)
        if stage == "end" and scope:
            self._fields = tuple(each for each in self._fields if each is not scope)
            self._instructions.discard(scope)

    def _leaf(self, node: Node, path: Path, within: Scopes) -> None:
        name, look = node.name, path[-1].look if path else None
        if self._instructions:
            self._add(Kind.UNSEEN, "", node, path, within)
        elif name == "br" and (kind := node.get("type")) in ("page", "column"):
            self._placeholder(node, path, within, Kind.GAP, f"{kind} break", f"a {kind} break")
        elif look and (text := text_of_element(node)):
            if look.hidden:
                self._add(Kind.ASIDE, text, node, path, within, "hidden text")
            elif name == "ruby":
                self._add(Kind.THING, text, node, path, within, "text with a phonetic guide")
            else:
                self._add(Kind.TEXT, text, node, path, within)
        elif name in _NOTES:
            numbers = self._reading.numbers.setdefault(_NOTES[name], {})
            number = numbers.setdefault(node.get("id", self._note), len(numbers) + 1)
            label = str(number) if _NOTES[name] == "footnote" else f"endnote {number}"
            self._placeholder(node, path, within, Kind.ASIDE, label, "the number of a note")
        elif name in _OBJECTS:
            self._object(node, path, within)
        elif name in DELETIONS:
            self._deletion(node, path, within + self._fields)
        elif name in _ANCHORS:
            self._pieces.append(_anchor(node, path, within + self._fields)._replace(span=(node.start, node.end)))
        else:
            self._add(Kind.OPENER if name.endswith("Start") else Kind.UNSEEN, "", node, path, within)

    def _deletion(self, node: Node, path: Path, within: Scopes) -> None:
        span, text = (node.start, node.end), _deleted_text(node)
        self._pieces.append(Piece(Kind.UNSEEN, "", path, within, span, deletion=_change(node), deleted=text))
        self._pieces += (_anchor(each, path, within) for each in node.descendants() if each.name in _ANCHORS)

    def _object(self, node: Node, path: Path, within: Scopes) -> None:
        kind, label, name = _OBJECTS[node.name]
        inner = list(node.descendants(_BOX_OR_COPY))
        for each in (node, *inner):
            self._report(each)
        if boxes := [each for each in inner if each.name == "txbxContent"]:
            label, name = "text box", "a text box"
            self._boxes += boxes
            self._pair_with_copies(boxes, inner)
        elif any(each.name in (":inline", ":oMath") for each in inner):
            kind = Kind.THING
        self._placeholder(node, path, within, kind, label, name)

    def _pair_with_copies(self, boxes: list[Node], inner: list[Node]) -> None:
        fallbacks = [each for each in inner if each.name == ":Fallback"]
        copies = [node for each in fallbacks for node in each.descendants(_BOX_OR_COPY) if node.name == "txbxContent"]
        if len(copies) == len(boxes):
            for box, copy in zip(boxes, copies, strict=True):
                around = [tree.start_tag(self._data, each) for each in inner if each.start <= box.start < each.end]
                tag = tree.declaring(tree.start_tag(self._data, box), around, self._data[box.start : box.end])
                self._part.copies.append(((box.start, box.end), (copy.start, copy.end), tag))

    def _placeholder(self, node: Node, path: Path, within: Scopes, kind: Kind, label: str, name: str) -> None:
        self._add(kind, f"[{label}]" if self._reading.labelled else PLACEHOLDER, node, path, within, name)

    def _add(self, kind: Kind, text: str, node: Node, path: Path, within: Scopes, name: str = "") -> None:
        self._pieces.append(Piece(kind, text, path, within + self._fields, (node.start, node.end), name))

    def _report(self, node: Node) -> None:
        if node.name in _LEFT_OUT:
            self._reading.left_out[_LEFT_OUT[node.name]] = None
        elif node.name == ":OLEObject" and not node.get("ProgID").startswith("Equation"):
            self._reading.left_out["an embedded object"] = None

    def _without(self, node: Node | None, unwanted: list[Node]) -> bytes:
        """The XML of an element, less some of the elements within it."""
        if node is None:
            return b""
        edges = [node.start, *sorted(edge for each in unwanted for edge in (each.start, each.end)), node.end]
        return b"".join(self._data[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))


def _line_to_write_in(part: Part, section: Node, outer: Scopes) -> Line:
    """An empty line for a body that has no paragraph. It is written to the file only once it has been edited."""
    w, span = tree.prefix(tree.start_tag(part.data, section)), (section.start, section.start)
    paragraph = Paragraph(b"<%sp>" % w, b"", b"", Look(), Wrapper(b"<%sr>" % w, b"</%sr>" % w, Look()))
    return Line(Region(part, "", span), paragraph, (), outer, outer, span, span)


def text_of_element(node: Node) -> str:
    """The characters that an element of a run stands for."""
    if node.name == "t":
        return node.text.translate(_STAND_INS)
    if node.name == "ruby" and (base := node.find("rubyBase")):
        return "".join(text_of_element(each) for each in base.descendants() if each.name == "t")
    if node.name == ":AlternateContent":  # This is how Word stores an emoji.
        return "".join(map(text_of_element, fallback.children)) if (fallback := node.find(":Fallback")) else ""
    return _CHARACTERS.get(node.name, "")


def _deleted_text(node: Node) -> str:
    """The text within a tracked deletion, for showing."""
    texts = []
    for each in node.descendants(frozenset({*_OBJECTS, "pPr"})):
        if each.name in _OBJECTS or each.name in _NOTES:
            texts.append(f"[{_NOTES.get(each.name) or _OBJECTS[each.name][1]}]")
        else:
            texts.append(each.text if each.name in ("t", "delText") else _CHARACTERS.get(each.name, ""))
    return "".join(texts)


def _change(node: Node | None) -> TrackedChange | None:
    return TrackedChange(node.name, node.get("author"), node.get("date")) if node else None


def _anchor(node: Node, path: Path, within: Scopes) -> Piece:
    kind = Kind.OPENER if node.name.endswith("Start") else Kind.UNSEEN
    return Piece(kind, "", path, within, NO_XML, comment=node.get("id"))


def _unwrapped(container: Node) -> Iterator[Node]:
    """The children of a container, with the content of each of Google's wrappers in the wrapper's place."""
    for child in container.children:
        if scopes.is_google_wrapper(child) and (content := child.find("sdtContent")):
            yield from _unwrapped(content)
        else:
            yield child


def _cells(table: Node) -> Iterator[tuple[Node, Cell]]:
    """The cells of a table, without those of tables within it."""
    grid = table.find("tblGrid")
    widths = [max(each.number("w"), 1) for each in grid.children if each.name == "gridCol"] if grid else []
    nodes = [
        each for each in table.descendants(frozenset({"tr"})) if each.name == "tr" and not each.find("trPr", "del")
    ]
    rows = [Row((), first=node is nodes[0], last=node is nodes[-1]) for node in nodes]
    count = 0
    for node, row in zip(nodes, rows, strict=True):
        column = _columns(node.find("trPr", "gridBefore"), 0)
        for cell in node.descendants(frozenset({"tc"})):
            if cell.name == "tc":
                columns = range(column, column + _columns(cell.find("tcPr", "gridSpan"), 1))
                column, count = columns.stop, max(count, columns.stop)
                yield cell, Cell(row, columns, _is_merged(cell))
    shared = tuple(widths[:count]) if len(widths) >= count else (1,) * count
    for row in rows:
        row.widths = shared


def _columns(node: Node | None, least: int) -> int:
    return min(max(node.number("val"), least), _MOST_COLUMNS) if node else least


def _is_merged(cell: Node) -> bool:
    return (merge := cell.find("tcPr", "vMerge")) is not None and merge.get("val") != "restart"


def _is_drop_cap(paragraph: Node) -> bool:
    """Word stores a drop cap as a paragraph of its own, before the rest of its word."""
    return (frame := paragraph.find("pPr", "framePr")) is not None and frame.get("dropCap") in ("drop", "margin")


def _runs_on(paragraph: Node) -> bool:
    """Whether a paragraph reads as one with the next."""
    of_end = paragraph.find("pPr", "rPr")
    return _is_drop_cap(paragraph) or (of_end is not None and any(each.name in DELETIONS for each in of_end.children))
