import pytest

from lm.text import formats
from lm.text.formats import edits


def fixed(format, source, old, new):
    """The source after the first `old` in its prose has become `new`, or None if that cannot be done."""
    prose = next(prose for prose in formats.named(format).prose(source) if old in prose.text)
    at = prose.text.index(old)
    start, end, fixes = edits.replacing(prose, at, at + len(old), (new,))
    return source[:start] + fixes[0] + source[end:] if fixes else None


@pytest.mark.parametrize(
    ("format", "source", "old", "new", "result"),
    [
        ("markdown", "could *of* come", "could of", "could have", "could *have* come"),
        ("markdown", "re**cie**ve", "recieve", "receive", "re**cei**ve"),
        ("markdown", "> on the\n> the sea", "the\nthe", "the", "> on the\n> sea"),
        ("markdown", "> every\n> one came", "every\none", "everyone", "> everyone came"),
        ("markdown", "[see the](a) the sea", "the the", "the", "[see the](a) sea"),
        ("markdown", "on the *the* sea", "the the", "the", "on *the* sea"),
        ("markdown", "discuss **about** it", "discuss about", "discuss", "discuss it"),
        ("markdown", "discuss *about the* plan", "discuss about", "discuss", "discuss *the* plan"),
        ("markdown", "discuss [about](a) it", "discuss about", "discuss", None),
        ("markdown", "went `a` to it", "went \ufffc to", "went to", None),
        ("markdown", "listen `a` now", "listen \ufffc", "listen to \ufffc", "listen to `a` now"),
        ("markdown", "is *good* idea", "is good", "is a good", "is a *good* idea"),
        ("latex", "discuss \\emph{about} it", "discuss about", "discuss", "discuss it"),
        ("latex", "a caf\\'ee", "cafée", "café", "a caf\\'e"),
        ("latex", "the\\footnote{One.} the sea", "the the", "the", "the\\footnote{One.} sea"),
        ("latex", "R and D dont", "R and D dont", "R&D don’t", "R\\&D don't"),
        ("html", "it doesn&rsquo;t works", "doesn’t works", "doesn’t work", "it doesn&rsquo;t work"),
        ("html", "discuss <b>about</b> it", "discuss about", "discuss", "discuss it"),
        ("rst", "+---------+---+\n| a egg   | b |", "a", "an", "+---------+---+\n| an egg  | b |"),
        ("rst", "+-------+\n| a egg |", "a", "an", None),
        ("rst", "=  =====\nb  a egg", "a", "an", "=  =====\nb  an egg"),
    ],
)
def test_a_fix_keeps_the_markup_or_is_not_offered(format, source, old, new, result):
    assert fixed(format, source, old, new) == result
