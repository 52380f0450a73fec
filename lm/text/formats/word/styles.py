"""What a document's styles say about its text: which is a heading, which is code, which is bold."""

import re
from typing import NamedTuple

from lm.text.formats.word.tree import Node, is_on

_CODE_STYLE = re.compile(r"\b(?:code|verbatim|preformatted|source text|teletype|typewriter|keyboard|macro)\b")
_HEADING_STYLE = re.compile(r"heading ?([1-9])")
_FIXED_WIDTH = re.compile(r"courier|consolas|menlo|monaco|\bmono\b|monospace|\bcode\b|console|inconsolata", re.I)
_SWITCHES = {"b": "bold", "i": "italic", "vanish": "hidden", "noProof": "unchecked"}
_ALIGNMENTS = {"center": "center", "right": "right", "end": "right"}
_DEEPEST_LEVEL = 8
#: In half points. Text that is raised or lowered by less is only being lined up.
_LEAST_SHIFT = 4
#: The outline level that means ordinary text.
_BODY_LEVEL = "9"


class Look(NamedTuple):
    """The part of a format that matters for checking the text and showing it."""

    bold: bool = False
    italic: bool = False
    hidden: bool = False
    #: "superscript", "subscript" or "".
    script: str = ""
    #: Its style is meant for code.
    code: bool = False
    fixed_width: bool = False
    #: The proofing language without its region, as in "fr", and "Do not check spelling or grammar".
    language: str = ""
    unchecked: bool = False
    #: From 1, or 0 for no heading.
    heading: int = 0
    #: The id of its list, or "", and its level there, from 0.
    numbering: str = ""
    level: int = 0
    #: "center", "right" or "".
    alignment: str = ""
    #: The left indent, in twentieths of a point.
    indent: int = 0


class Styles:
    def __init__(self, root: Node | None) -> None:
        self._styles = {each.get("styleId"): each for each in root.children if each.name == "style"} if root else {}
        self._looks: dict[tuple[Look, str], Look] = {}
        defaults = root and root.find("docDefaults", "rPrDefault", "rPr")
        self._defaults = _with_run(Look(), defaults) if defaults else Look()
        flagged = [name for name, style in self._styles.items() if _is_default(style)]
        #: The look of a paragraph that names no style.
        self.default = self._with_style(self._defaults, flagged[-1] if flagged else "Normal")

    def of_paragraph(self, properties: Node | None) -> Look:
        if properties is None:
            return self.default
        return _with_paragraph(self.of_style(properties.value("pStyle")), properties)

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
        return self._with_style(self._defaults if style in self._styles else self.default, style)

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


def _is_default(style: Node) -> bool:
    return style.get("type", "paragraph") == "paragraph" and is_on(style.get("default", "0"))


def _with_paragraph(look: Look, properties: Node) -> Look:
    if (level := properties.value("outlineLvl")) in tuple("0123456789"):
        look = look._replace(heading=0 if level == _BODY_LEVEL else int(level) + 1)
    if numbering := properties.value("numPr", "numId"):
        look = look._replace(numbering="" if numbering == "0" else numbering)
    if depth := properties.find("numPr", "ilvl"):
        look = look._replace(level=min(max(depth.number("val"), 0), _DEEPEST_LEVEL))
    if alignment := properties.value("jc"):
        look = look._replace(alignment=_ALIGNMENTS.get(alignment, ""))
    if indent := properties.find("ind"):
        look = look._replace(indent=indent.number("left", indent.number("start", look.indent)))
    return look


def _with_run(look: Look, properties: Node) -> Look:
    for child in properties.children:
        if child.name in _SWITCHES:
            look = look._replace(**{_SWITCHES[child.name]: is_on(child.get("val"))})  # type: ignore[arg-type]
        elif child.name == "vertAlign":
            look = look._replace(script=child.get("val").replace("baseline", ""))
        elif child.name == "position" and abs(shift := child.number("val")) >= _LEAST_SHIFT:
            look = look._replace(script="superscript" if shift > 0 else "subscript")
        elif child.name == "lang" and (language := child.get("val")):
            look = look._replace(language=language.lower().partition("-")[0])
        elif child.name == "rFonts" and (font := child.get("ascii") or child.get("asciiTheme")):
            look = look._replace(fixed_width=_FIXED_WIDTH.search(font) is not None)
    return look
