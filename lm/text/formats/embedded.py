"""Other languages that people put into Markdown and HTML: template tags, and TeX's formulae."""

import re

from lm.text.formats.prose import Builder


def between(opener: str, closer: str) -> str:
    """A pattern for two delimiters and the text between. It stops at the next opener, so it takes linear time."""
    opener, closer = re.escape(opener), re.escape(closer)
    return rf"{opener}(?:(?!{opener}|{closer})[\s\S]){{0,4000}}+{closer}"


#: Jinja, Liquid, Django, Hugo, Handlebars and their like.
TEMPLATE = "|".join(
    (between("{{{", "}}}"), between("{{", "}}"), between("{%", "%}"), between("{#", "#}"), r"\$\{[^{}\n]{1,200}\}")
)
FORMULA = "|".join(
    (
        between("\\(", "\\)"),
        between("$$", "$$"),
        r"\\begin\{(?P<environment>[A-Za-z*]{1,30})\}"
        r"(?:(?!\\begin\{(?P=environment)\}|\\end\{(?P=environment)\})[\s\S]){0,4000}+\\end\{(?P=environment)\}",
    )
)
#: A template tag that opens a block of code or a comment. `closer` gives the pattern that ends the block.
CODE_BLOCK = r"\{(?:%-?|\{[<%])\s*(?P<block>highlight|comment|code|codeblock|mermaid|katex|math|verbatim)\b"

_BRANCH = re.compile(r"\{[{%]-?\s*(?:else|elif|elsif|when|empty|plural)\b")
_CONTROL = re.compile(
    r"\{#|\{\{-?\s*(?:[#/!^]|[<%]\s*/|(?:if|end|range|with)\b)"
    r"|\{%-?\s*(?:end\w*|if|unless|for|case|block\w*|with|raw|set|assign|capture|load|extends|macro|spaceless)\b"
)


def closer(block: str) -> str:
    return rf"(?:end|/\s*){block}\b[^{{}}]{{0,10}}\}}+"


def template(out: Builder, start: int, end: int) -> None:
    """Read a template tag. One that prints a value becomes a stand-in, and one of control flow leaves nothing."""
    if _BRANCH.match(out.source, start) and not out.source[start - 1 : start].isalpha():
        out.part()
    elif _CONTROL.match(out.source, start):
        out.omit()
    else:
        out.stand_in(start, end)
