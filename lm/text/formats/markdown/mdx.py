"""MDX: Markdown with JavaScript's expressions, modules and components, and with no indented code."""

import re

from lm.text.formats.format import SWITCH, State
from lm.text.formats.markdown import Markdown, blocks


class Mdx(Markdown):
    start = State(open=blocks.MarkdownContext(mdx=True))
    switch = re.compile(rf"(?:<!--|\{{/\*)\s*{SWITCH}[^>}}]{{0,200}}[>}}]")


FORMAT = Mdx()
