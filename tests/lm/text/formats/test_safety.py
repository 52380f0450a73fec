"""Fixes keep a document's structure. Parsers that are not ours are the judges."""

import random
import re
from html.parser import HTMLParser

import pytest
from docutils import nodes
from docutils.core import publish_doctree
from markdown_it import MarkdownIt
from pylatexenc import latexwalker

from lm import Assistant
from lm.text.formats.edits import applied
from lm.text.formats.safety import safe_edits


def fixed(source, format, *changes):
    """Each change is a text and what replaces its last occurrence."""
    edits = sorted((source.rindex(old), source.rindex(old) + len(old), new) for old, new in changes)
    result = safe_edits(source, edits, format)
    return applied(source, result.edits), list(result.refused.values())


@pytest.mark.parametrize(
    ("format", "source"),
    [
        ("markdown", "[a](#on-teh-way)\n\n## On *teh* way"),
        ("markdown", '<a href="b.md#caf%C3%A9-teh-1">a</a>\n\nCafé, teh\n---'),
        ("markdown", "See [On teh way].\n\n# On teh way"),
        ("markdown", "[On  TEH way]: /a\n\n> See [on\n> teh way]."),
        ("markdown", "[a](#the-way)\n\n# The way\n\n# teh way"),
        ("rst", "`On teh\nway`_\n\nOn teh way\n=========="),
        ("rst", "teh_\n\nteh\n====="),
        ("rst", ".. _a: `On teh way`_\n\nOn teh way\n=========="),
        ("rst", "`a <on teh way_>`_\n\nSee `on teh way <https://a.b>`_."),
        ("rst", ":ref:`a <b:On teh way>`\n\nOn teh way\n=========="),
        ("rst", ":term:`teh way`\n\n.. glossary::\n\n   teh way\n      A way."),
    ],
)
def test_words_that_a_link_depends_on_stay(format, source):
    text, (reason,) = fixed(source, format, ("teh", "the"))
    assert text == source and "ine 1 refers to" in reason


@pytest.mark.parametrize(
    ("format", "source", "change", "expected"),
    [
        ("markdown", "[a](#b)\n\n# On teh way [teh c]", ("teh", "the"), "[a](#b)\n\n# On teh way [the c]"),
        ("markdown", "[a](#we-dont)\n\n# We dont", ("dont", "don't"), "[a](#we-dont)\n\n# We don't"),
        ("markdown", "[a](#teh)\n\n# teh {#teh }", (" teh", " the"), "[a](#teh)\n\n# the {#teh }"),
        ("markdown", "It is *more* better.", ("*more* ", ""), "It is better."),
        ("markdown", "```\na\n\nb\n```\nOn teh way", ("teh", "the"), "```\na\n\nb\n```\nOn the way"),
        ("rst", "We dont\n=======\n", ("dont", "don't"), "We don't\n========\n"),
        ("rst", "A.\n\n#########\n We dont\n#########", ("dont", "don't"), "A.\n\n##########\n We don't\n##########"),
        ("rst", "We we go\n--------", ("We we", "We"), "We go\n-----"),
        ("rst", "We dont\n~~~~~~~~~~~~", ("dont", "don't"), "We don't\n~~~~~~~~~~~~"),
        ("rst", "日本 dont\n=========", ("dont", "don't"), "日本 don't\n=========="),
    ],
)
def test_a_harmless_fix_is_applied(format, source, change, expected):
    assert fixed(source, format, change) == (expected, [])


def test_only_the_harmful_fix_of_a_paragraph_is_refused():
    text, (reason,) = fixed("Teh man him _self_ dont.", "markdown", ("Teh", "The"), ("m _", "m_"), ("dont", "did"))
    assert text == "The man him _self_ did." and "markup" in reason


def markdown_structure(source):
    found, anchors = [], []
    tokens = MarkdownIt().enable(["table", "strikethrough"]).parse(source)
    for before, token in zip([None, *tokens], tokens, strict=False):
        if before and before.type == "heading_open":
            title = "".join(child.content for child in token.children)
            anchors.append("#" + re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-"))
        for part in [token, *(token.children or ())]:
            if part.type not in ("text", "softbreak", "inline"):
                found.append((part.type, part.tag, part.attrs, part.content if "code" in part.type else ""))
    targets = [attributes["href"] for kind, _, attributes, _ in found if kind == "link_open"]
    return found, [anchors.index(target) for target in targets if target in anchors]


def rst_structure(source):
    tree = publish_doctree(source, settings_overrides={"warning_stream": False, "halt_level": 5, "_disable_config": 1})
    return [
        (node.tagname, node.get("refuri"), node.astext() if node.tagname.startswith("literal") else "")
        for node in tree.findall(nodes.Element)
    ]


def html_structure(source):
    found, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, attrs: found.append([tag, *(a if a[0] == "href" else a[0] for a in attrs)])
    parser.handle_endtag = found.append
    parser.feed(source)
    return found


def latex_structure(source):
    def walk(node):
        if isinstance(node, latexwalker.LatexCharsNode | None):
            return []
        if isinstance(node, latexwalker.LatexMathNode | latexwalker.LatexCommentNode):
            return [node.latex_verbatim()]
        name = getattr(node, "macroname", None) or getattr(node, "environmentname", type(node).__name__)
        arguments = getattr(getattr(node, "nodeargd", None), "argnlist", [])
        return [name, [part for child in (*arguments, *getattr(node, "nodelist", ())) for part in walk(child)]]

    return [part for node in latexwalker.LatexWalker(source).get_latex_nodes()[0] for part in walk(node)]


SENTENCES = [
    "We don't receive the letter",
    "He wrote it himself without help",
    "They cannot find an answer in London",
    "It is a well-known problem, I think",
    "Nobody knows the address of the building",
]
TYPOS = {
    "don't": "dont",
    "receive": "recieve",
    "the": "the the",
    "himself": "him self",
    "without": "with out",
    "an": "a",
    "London": "london",
    "problem,": "problem ,",
    "I": "i",
    "Nobody": "No body",
    "address": "adress",
}
#: For each format: its parser, the markup for a few words, and its blocks. In a block, $ is a sentence with markup,
#: @ one without, ~ that one's anchor, and ^ a line as long as it.
FORMATS = {
    "markdown": (
        markdown_structure,
        ["*@*", "_@_", "**@**", "~~@~~", "[@](/a)", "`@`", "<b>@</b>", "\n@"],
        [
            "$.",
            "# $",
            "- $\n- $",
            "> $.",
            "| a |\n|---|\n| @ |",
            "[b](#~)\n\n## @",
            "[@].\n\n[@]: /b",
            "@\n^",
            "![@](c)",
        ],
    ),
    "rst": (
        rst_structure,
        ["*@*", "**@**", "``@``", "`@ <https://a.b>`__", ":emphasis:`@`"],
        ["$.", "@\n^", "`@`_.\n\n@\n^", "* $\n* $", ".. note:: $.", "`@ <https://a.b>`_ and `@`_", "^  =\n@  a\n^  ="],
    ),
    "html": (
        html_structure,
        ["<em>@</em>", '<a href="a">@</a>', "<code>@</code>", "\n@"],
        ["<p>$.</p>", "<h2>$</h2>", "<ul><li>$</li></ul>", '<img alt="@" src="a">', "<img alt='We dont know' id=a>"],
    ),
    "latex": (
        latex_structure,
        ["\\emph{@}", "{\\bf @}", "\\href{a}{@}", "$@$", "% a\n@", "\\LaTeX\\ @", "\\cite{a} @"],
        ["$.", "\\section{$}", "\\begin{itemize}\\item $\\end{itemize}", "One.\\footnote{$.}"],
    ),
}


def document(format, chance):
    _, inlines, blocks = FORMATS[format]

    def words():
        return " ".join(
            TYPOS.get(one, one) if chance.random() < 0.6 else one for one in chance.choice(SENTENCES).split()
        )

    def marked(_):
        parts = words().split()
        for at in range(chance.randrange(3), len(parts), 3):
            parts[at] = chance.choice(inlines).replace("@", parts[at])
        return " ".join(parts)

    def block(number):
        plain = f"{words()} {number}"
        anchor = re.sub(r"[^\w -]", "", plain.lower()).replace(" ", "-")
        shape = chance.choice(blocks).replace("@", plain).replace("~", anchor).replace("^", "=" * len(plain))
        return re.sub(r"\$", marked, shape)

    return "\n\n".join(map(block, range(12))) + "\n"


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("seed", range(4))
def test_fixing_typos_keeps_the_structure(format, seed):
    source, structure = document(format, random.Random(seed)), FORMATS[format][0]
    edits = [(one.start, one.end, one.suggestions[0]) for one in Assistant().check(source, format) if one.suggestions]
    result = safe_edits(source, edits, format)
    assert structure(applied(source, result.edits)) == structure(source)
    assert len(result.refused) < len(edits) * 0.6
