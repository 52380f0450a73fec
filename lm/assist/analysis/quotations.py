"""Finds the quoted parts of a paragraph."""

import re

#: A straight or single quotation mark opens a quotation if it follows a space or a bracket and touches what follows.
_OPENS = r"(?<![^\s(\[—–/-])"
#: A double quotation may run on into the next paragraph. A single one must be closed, since an apostrophe looks the
#: same, and "'em" and "'90s" open none.
_QUOTATION = re.compile(
    rf"""(?=["'‘“«„])(?:(?:[“«„]|{_OPENS}"(?=\S))[^”"»]*+[”"»]?"""
    rf"""|{_OPENS}[‘'](?!(?:em|tis|twas|til|cause|n|\d\ds?)\b)(?=\S)"""
    r"""(?:[^‘’']|(?<=\w)[’'](?=\w)|(?<=s|n)[’'](?=\s[^‘’']{1,200}+(?<=\S)[’'](?!\w))){1,2000}+(?<=\S)[’'](?!\w))"""
)


def quotations(paragraph: str) -> list[tuple[int, int]]:
    """The span of each outermost quotation, with its marks. An unclosed double one runs to the paragraph's end."""
    return [match.span() for match in _QUOTATION.finditer(paragraph)]
