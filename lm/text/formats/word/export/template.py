"""An empty Word document, with the styles, lists and footnotes that an export uses."""

import io
from datetime import UTC, datetime
from functools import cached_property
from typing import Any

import docx
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.parts.story import StoryPart
from docx.shared import Inches, Mm

#: In twentieths of a point.
INDENT = 425
LEVELS = 9

_A4, _LETTER, _MARGIN = (Mm(210), Mm(297)), (Inches(8.5), Inches(11)), Inches(1)
_FIXED_WIDTH = '<w:rFonts w:ascii="Courier New" w:hAnsi="Courier New" w:cs="Courier New"/><w:sz w:val="20"/>'
_CLOSE_SET = "<w:pPr><w:contextualSpacing/></w:pPr>"
#: The type, id, name and properties of each style that python-docx's template lacks.
_STYLES = (
    ("character", "Hyperlink", "Hyperlink", '<w:rPr><w:color w:val="0563C1"/><w:u w:val="single"/></w:rPr>'),
    ("character", "HTMLCode", "HTML Code", f"<w:rPr>{_FIXED_WIDTH}</w:rPr>"),
    ("character", "FootnoteReference", "footnote reference", '<w:rPr><w:vertAlign w:val="superscript"/></w:rPr>'),
    ("paragraph", "FootnoteText", "footnote text", f'{_CLOSE_SET}<w:rPr><w:sz w:val="20"/></w:rPr>'),
    ("paragraph", "TableText", "Table Text", '<w:pPr><w:spacing w:before="40" w:after="40"/></w:pPr>'),
    ("paragraph", "HTMLPreformatted", "HTML Preformatted", f"{_CLOSE_SET}<w:rPr>{_FIXED_WIDTH}</w:rPr>"),
)
#: What Word 2013 and later write. With less, Word opens a document in its compatibility mode.
_COMPATIBILITY = "15"
#: Far above the numbers that python-docx's template uses.
_BULLETS, _NUMBERS = 100, 101


def element(xml: str) -> Any:
    """An element from XML that uses Word's usual prefixes."""
    return parse_xml(f"<w:x {nsdecls('w', 'r')}>{xml}</w:x>")[0]


class Template:
    def __init__(self, letter: bool) -> None:
        document = self.document = docx.Document()
        section = document.sections[0]
        section.page_width, section.page_height = paper = _LETTER if letter else _A4
        section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = _MARGIN
        #: The width and the height that the text has, in English Metric Units.
        self.room = paper[0] - 2 * _MARGIN, paper[1] - 2 * _MARGIN
        for kind, identity, name, properties in _STYLES:
            base = '<w:basedOn w:val="Normal"/>' if kind == "paragraph" else ""
            xml = (
                f'<w:style w:type="{kind}" w:styleId="{identity}"><w:name w:val="{name}"/>{base}{properties}</w:style>'
            )
            document.styles.element.append(element(xml))
        self._numbering = document.part.numbering_part.element
        for scheme in (_BULLETS, _NUMBERS):
            levels = "".join(_level(level, scheme == _NUMBERS) for level in range(LEVELS))
            xml = f'<w:abstractNum w:abstractNumId="{scheme}">{levels}</w:abstractNum>'
            self._numbering.find(qn("w:num")).addprevious(element(xml))
        self._lists = _NUMBERS
        self.bullets = self._list(_BULLETS, "")
        self._clear_properties()

    def numbers(self, level: int, start: int) -> int:
        """The id of a new numbered list."""
        return self._list(
            _NUMBERS, f'<w:lvlOverride w:ilvl="{level}"><w:startOverride w:val="{start}"/></w:lvlOverride>'
        )

    @cached_property
    def footnotes(self) -> StoryPart:
        """The part for footnotes, which is made when it is first wanted."""
        rules = "".join(
            f'<w:footnote w:type="{kind}" w:id="{number}"><w:p><w:r><w:{kind}/></w:r></w:p></w:footnote>'
            for number, kind in ((-1, "separator"), (0, "continuationSeparator"))
        )
        root = parse_xml(f"<w:footnotes {nsdecls('w', 'r')}>{rules}</w:footnotes>")
        main = self.document.part
        part = StoryPart(PackURI("/word/footnotes.xml"), CONTENT_TYPE.WML_FOOTNOTES, root, main.package)
        main.relate_to(part, RELATIONSHIP_TYPE.FOOTNOTES)
        setting = element('<w:footnotePr><w:footnote w:id="-1"/><w:footnote w:id="0"/></w:footnotePr>')
        self.document.settings.element.find(qn("w:compat")).addprevious(setting)
        return part

    def data(self) -> bytes:
        output = io.BytesIO()
        self.document.save(output)
        return output.getvalue()

    def _list(self, kind: int, override: str) -> int:
        self._lists += 1
        xml = f'<w:num w:numId="{self._lists}"><w:abstractNumId w:val="{kind}"/>{override}</w:num>'
        self._numbering.append(element(xml))
        return self._lists

    def _clear_properties(self) -> None:
        """Remove the author, the date and the thumbnail that come with python-docx's template."""
        properties = self.document.core_properties
        properties.author = properties.comments = ""
        properties.created = properties.modified = datetime.now(UTC)
        links = self.document.part.package.rels
        for key in [key for key, link in links.items() if link.reltype == RELATIONSHIP_TYPE.THUMBNAIL]:
            del links[key]
        for setting in self.document.settings.element.iter(qn("w:compatSetting")):
            if setting.get(qn("w:name")) == "compatibilityMode":
                setting.set(qn("w:val"), _COMPATIBILITY)


def _level(level: int, numbered: bool) -> str:
    kind, text = ("decimal", f"%{level + 1}.") if numbered else ("bullet", "•◦▪"[level % 3])
    return (
        f'<w:lvl w:ilvl="{level}"><w:start w:val="1"/><w:numFmt w:val="{kind}"/><w:lvlText w:val="{text}"/>'
        f'<w:pPr><w:ind w:left="{INDENT * (level + 1)}" w:hanging="{INDENT}"/></w:pPr></w:lvl>'
    )
