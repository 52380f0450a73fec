"""Turns Markdown into the simple HTML from which PDF and Word documents are made."""

import re
from collections.abc import Callable
from html import escape
from html.parser import HTMLParser

import pyromark
from pyromark import Options

from lm.text.formats import embedded

#: Given a picture's address and the width asked for, if any, the HTML that shows it, or "" if it cannot be shown.
Picture = Callable[[str, str], str]

#: Elements that Qt lays out well.
_KEPT = frozenset(
    "a b blockquote br center code dd dl dt em h1 h2 h3 h4 h5 h6 hr i kbd li ol p pre s samp small strong sub sup "
    "table tbody td tfoot th thead tr tt u ul var".split()
)
_BLOCKS = "address article aside caption details div figcaption figure footer header main nav section summary".split()
_RENAMED = {"del": "s", "strike": "s", "ins": "u", "cite": "i", "dfn": "i"} | dict.fromkeys(_BLOCKS, "div")
#: Elements of which only the text is kept. Any other name in angle brackets, as in List<String>, is itself text.
_UNWRAPPED = frozenset(
    "abbr audio bdi bdo big body col colgroup data font html iframe input label link mark meta nobr picture q rp rt "
    "ruby source span time video wbr".split()
)
_HIDDEN = frozenset(("head", "script", "style", "svg", "template", "title"))
_ATTRIBUTES = frozenset(("align", "colspan", "rowspan", "start"))
_WEB_ADDRESS = re.compile(r"(?:https?|mailto):", re.IGNORECASE)
_EXTENSIONS = Options.ENABLE_TABLES | Options.ENABLE_STRIKETHROUGH | Options.ENABLE_TASKLISTS | Options.ENABLE_FOOTNOTES
#: The parser's own option would also hide the text between two rules further down.
_FRONT_MATTER = re.compile(r"\A(---|\+\+\+)[ \t]*\n(?=[\w-]+ ?[:=]).*?\n(?:\1|\.\.\.)[ \t]*$", re.DOTALL | re.MULTILINE)
_FOOTNOTE = re.compile(r'<div class="footnote-definition"[^>]*><sup[^>]*>(\d+)</sup>(.*?)</div>', re.DOTALL)
_REFERENCE = re.compile(r'<sup class="footnote-reference"><a [^>]*>(\d+)</a></sup>')
_DISPLAY = r"\[", r"\]"
#: Finds maths, and also code and escaped characters, so that it looks for no maths in those.
_MATHS = re.compile(
    r"(?P<ticks>`++)(?:[^`\n]++|(?!(?P=ticks)(?!`))`++){1,50}+(?P=ticks)"
    rf"|(?P<maths>{embedded.FORMULA}|(?=\\\[(?:\s*\n|[^\[\]]{{0,300}}[\\=^][^\]])){embedded.between(*_DISPLAY)}"
    r"|\$(?![\s$])(?:[^$\\`]|\\.){1,1000}+(?<=\S)\$(?!\d)|\$ (?=[^$]{0,100}[\\=^_+])[^$\n]{1,100} \$(?!\d))"
    r"|\\."
)
#: Text that crosses one of these is no formula.
_END_OF_BLOCK = re.compile(r"\n[ \t>]*(?:\n|```|~~~|#+ )")
_AFTER_THE_MARGIN = re.compile(r"(?m)[^\s>].*$")
#: Stands for a line of maths while the Markdown is parsed. It is made of letters, so it can stand in a link's address.
_TOKEN = re.compile(r"qzxmaths(\d+)qzx")


def to_html(markdown: str, picture: Picture) -> str:
    """CommonMark, with tables, struck text, tasks and footnotes. Comments and front matter are left out.

    Maths stays as it is written.
    A footnote's number is a `<sup class="note">`, and the notes come last, in an `<ol class="notes">`.
    """
    markdown, maths = _without_maths(_FRONT_MATTER.sub("", markdown))
    html = _with_maths(pyromark.html(markdown, options=_EXTENSIONS), maths)
    if notes := {int(number): note for number, note in _FOOTNOTE.findall(html)}:
        items = "".join(f"<li>{notes[number]}</li>" for number in sorted(notes))
        html = _REFERENCE.sub(r'<sup class="note">\1</sup>', _FOOTNOTE.sub("", html))
        html += f'<hr><ol class="notes">{items}</ol>'
    cleaner = _Cleaner(picture)
    # Qt would set the line break that ends a block of code as an empty line.
    cleaner.feed(html.rstrip().replace("\n</code></pre>", "</code></pre>"))
    cleaner.close()
    return "".join(cleaner.parts)


def _without_maths(markdown: str) -> tuple[str, list[str]]:
    """The text with a token for each line of maths, and those lines. All but a formula's last end in a line break."""
    lines: list[str] = []

    def token(line: re.Match[str]) -> str:
        lines.append(line[0] + "\n" * (line.end() < len(line.string)))
        return f"qzxmaths{len(lines) - 1}qzx"

    def hidden(match: re.Match[str]) -> str:
        is_maths = match["maths"] and not _END_OF_BLOCK.search(match[0])
        return _AFTER_THE_MARGIN.sub(token, match[0]) if is_maths else match[0]

    return (markdown if _TOKEN.search(markdown) else _MATHS.sub(hidden, markdown)), lines


def _with_maths(html: str, lines: list[str]) -> str:
    def restored(part: str) -> str:
        line_break = "" if part.startswith("<pre") else "<br>"
        return _TOKEN.sub(lambda token: escape(lines[int(token[1])]).replace("\n", line_break), part)

    return "".join(map(restored, re.split(r"(?s)(<pre\b.*?</pre>)", html))) if lines else html


class _Cleaner(HTMLParser):
    """Writes the HTML again with only known elements. The writer's own HTML could name any file or colour."""

    def __init__(self, picture: Picture) -> None:
        super().__init__()
        self.parts: list[str] = []
        self._picture = picture
        self._hidden = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = {name: value or "" for name, value in attrs}
        if self._hidden:
            return
        # Alone, as in "the <title> element", the name is text.
        if tag in _HIDDEN and f"</{tag}" in self.rawdata.lower():
            self._hidden = tag
        elif tag == "img":
            shown = self._picture(values.get("src", ""), values.get("width", ""))
            self.parts.append(shown or f"<i>[{escape(values.get('alt') or 'picture')}]</i>")
        elif tag == "input" and values.get("type") == "checkbox":
            self.parts.append("☑" if "checked" in values else "☐")
        elif tag in _KEPT or tag in _RENAMED:
            self.parts.append(f"<{_RENAMED.get(tag, tag)}{_attributes(tag, values)}>")
        elif tag not in _UNWRAPPED:
            self.handle_data(self.get_starttag_text() or "")

    def set_cdata_mode(self, elem: str, **options: bool) -> None:
        """Let the parser treat what follows <script> and the like as code, except where the tag is just text."""
        if self._hidden:
            super().set_cdata_mode(elem, **options)

    def handle_startendtag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag not in _HIDDEN:
            self.handle_starttag(tag, attrs)

    def handle_endtag(self, tag: str) -> None:
        if self._hidden:
            self._hidden = "" if tag == self._hidden else self._hidden
        elif tag in _KEPT or tag in _RENAMED:
            self.parts.append(f"</{_RENAMED.get(tag, tag)}>")
        elif tag not in _UNWRAPPED:
            self.handle_data(f"</{tag}>")

    def handle_data(self, data: str) -> None:
        if not self._hidden:
            self.parts.append(escape(data))


def _attributes(tag: str, values: dict[str, str]) -> str:
    kept = {name: value for name, value in values.items() if name in _ATTRIBUTES}
    if tag == "a" and _WEB_ADDRESS.match(values.get("href", "")):
        kept["href"] = values["href"]
    if side := re.search(r"text-align:\s*(\w+)", values.get("style", "")):
        kept["align"] = side[1]
    if (tag, values.get("class")) in (("sup", "note"), ("ol", "notes")):
        kept["class"] = values["class"]
    if tag == "th":
        kept.setdefault("align", "left")
    return "".join(f' {name}="{escape(value)}"' for name, value in kept.items())
