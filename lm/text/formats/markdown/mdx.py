"""MDX: Markdown with JavaScript's expressions, modules and components."""

from lm.text.formats.markdown import Markdown

FORMAT = Markdown()
