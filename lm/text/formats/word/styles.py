"""What a document's styles say about its text: which is a heading, which is code, which is bold."""

import re
from typing import NamedTuple

from lm.text.formats.word.tree import Node, is_on

_CODE_STYLE = re.compile(r"\b(?:code|verbatim|preformatted|source text|teletype|typewriter|keyboard|macro)\b")
_HEADING_STYLE = re.compile(r"heading ?([1-9])")
_FIXED_WIDTH = re.compile(r"courier|consolas|menlo|monaco|\bmono\b|monospace|\bcode\b|console|inconsolata", re.I)
_SWITCHES = {"b": "bold", "i": "italic", "vanish": "hidden"}
#: The outline level that means ordinary text.
_BODY_LEVEL = "9"


class Look(NamedTuple):
    """As much of a format as bears on checking the text and showing it."""

    bold: bool = False
    italic: bool = False
    hidden: bool = False
    raised: bool = False
    #: Its style is meant for code.
    code: bool = False
    fixed_width: bool = False
    #: From 1, or 0 for no heading.
    heading: int = 0
    listed: bool = False


class Styles:
    def __init__(self, root: Node | None) -> None:
        self._styles = {style.get("styleId"): style for style in root.children} if root else {}
        self._looks: dict[tuple[Look, str], Look] = {}

    def of_paragraph(self, properties: Node | None) -> Look:
        if properties is None:
            return Look()
        return _with_paragraph(self._with_style(Look(), properties.value("pStyle")), properties)

    def of_run(self, properties: Node | None, paragraph: Look) -> Look:
        if properties is None:
            return paragraph
        return _with_run(self._with_style(paragraph, properties.value("rStyle")), properties)

    def following(self, properties: Node | None) -> str:
        """The style that Enter starts at the end of such a paragraph, if it is another."""
        own = properties.value("pStyle") if properties else ""
        following = self._styles[own].value("next") if own in self._styles else ""
        return following if following != own and following in self._styles else ""

    def of_style(self, style: str) -> Look:
        return self._with_style(Look(), style)

    def _with_style(self, look: Look, style: str) -> Look:
        if style and (look, style) not in self._looks:
            styled = look
            for each in reversed(self._lineage(style)):
                styled = self._with_own(styled, each)
            self._looks[look, style] = styled
        return self._looks[look, style] if style else look

    def _lineage(self, style: str) -> list[str]:
        lineage: dict[str, None] = {}
        while style and style not in lineage:
            lineage[style] = None
            style = self._styles[style].value("basedOn") if style in self._styles else ""
        return list(lineage)

    def _with_own(self, look: Look, style: str) -> Look:
        node = self._styles.get(style)
        # Built-in styles have English names in every language. An id, such as HTMLCode, serves where there is none.
        name = (node and node.value("name")) or re.sub(r"(?<=.)(?=[A-Z][a-z])", " ", style)
        if _CODE_STYLE.search(name := name.lower()):
            look = look._replace(code=True)
        if heading := _HEADING_STYLE.fullmatch(name):
            look = look._replace(heading=int(heading[1]))
        elif name == "title":
            look = look._replace(heading=1)
        if node and (properties := node.find("pPr")):
            look = _with_paragraph(look, properties)
        return _with_run(look, properties) if node and (properties := node.find("rPr")) else look


def _with_paragraph(look: Look, properties: Node) -> Look:
    if (level := properties.value("outlineLvl")) in tuple("0123456789"):
        look = look._replace(heading=0 if level == _BODY_LEVEL else int(level) + 1)
    if numbering := properties.value("numPr", "numId"):
        look = look._replace(listed=numbering != "0")
    return look


def _with_run(look: Look, properties: Node) -> Look:
    for child in properties.children:
        if child.name in _SWITCHES:
            look = look._replace(**{_SWITCHES[child.name]: is_on(child.get("val"))})
        elif child.name == "vertAlign":
            look = look._replace(raised=child.get("val") == "superscript")
        elif child.name == "rFonts" and (font := child.get("ascii") or child.get("asciiTheme")):
            look = look._replace(fixed_width=_FIXED_WIDTH.search(font) is not None)
    return look
