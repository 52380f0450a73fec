"""What each format takes for prose. In the expected text, ¶ parts paragraphs and ¤ is a stand-in."""

import pytest

from lm.errors import TrigrammarError
from lm.text import formats
from lm.text.tokens import STAND_IN
from tests.markup import DOCUMENTS

TEXT = [
    ("One.\n\n```\ncode\n```\n\nTwo.", "One.¶Two."),
    ("One.\n\n~~~\ncode\n\n~~~\n\nTwo.", "One.¶Two."),
    ("One.\n\n~~~\n\nTwo.\n\n~~~\n\nThree.", "One.¶~~~¶Two.¶~~~¶Three."),
    ("One\n~~~\n\nTwo\n~~~\n\nThree.", "One¶~~~¶Two¶~~~¶Three."),
    ("```\nNever closed.", "```¶Never closed."),
    ("---\nkey: value\n---\nOne.", "One."),
    ("---\n\nNote: one.", "---¶Note: one."),
    ("One.\n\n___\n\n___very much___ and ___ so", "One.¶very much and ___ so"),
    ("One.\n\n    for i in range(n):\n        total += i\n\n\tls -l\n\nTwo.", "One.¶Two."),
    ("    One, if x = 2.\n\n\tThe name(s) of two", "One, if x = 2.¶The name(s) of two"),
    ("> a *good* and\n> long day, 2 * 3 * 4", "> a good and long day, 2 * 3 * 4"),
]
MARKDOWN = [
    ("An [old one]{.class} {a.B|c} x[i][j]", "An old one ¤ x¤"),
    ("- ```sh\n  code\n  ```\n\nOne.", "One."),
    ("> ```\n> code\n\nOne.", "One."),
    ("1. One\n\n    two\n\n        code", "One¶two"),
    ("-\tOne\n\n\t\tcode\n\n- [x] two", "One¶two"),
    ("One.\n\n___\n\n___very much___ (___) and (___)", "One.¶very much (___) and (___)"),
    ("# One #\n\nTwo\n---\n## Three {#id .class}", "One¶Two¶Three"),
    ("a | b\n--|--\n`x|y` c | d \\| e", "a¶b¶¤ c¶d | e"),
    ("See [one](a_(b) 'c'), [two][ref], [three][] and <http://x.y>.", "See one, two, three and ¤."),
    ("An ![old map](x.png) hangs.", "An ¤ hangs.¶old map"),
    ("One[^a] two.^[Three.]\n\n[^a]: Four\n    five.\n\n    Six.", "One two.¶Three.¶Four five.¶Six."),
    ("Shown [@a, p. 4; @b]. As in [@c] and [3].", "Shown. As in ¤ and ¤."),
    (
        "It is $x$, \\(y\\), $$z$$ or $5 and $6.\n\n$$\n+ a\n$$\n\\begin{align}\nb\n\\end{align}",
        "It is ¤, ¤, ¤ or $5 and $6.",
    ),
    ("caf&eacute; ex&shy;it&nbsp;\\*a\\*", "café exit *a*"),
    ("A <kbd>key</kbd>, <b>bo</b>ld <file> <!-- no --> one.", "A ¤, bold ¤ one."),
    ("<div>\nOne\n<pre>\ncode\n\ncode\n</pre>\n</div>\n\n*Two*", "One¶Two"),
    ('{{< figure a="b" >}}\nDear {{ name }}{% if x %}, hi{% endif %}.', "Dear ¤, hi."),
    ("{% highlight c %}\ncode\n\ncode\n{% endhighlight %}\nOne.", "One."),
    ('!!! note "One"\n    Two.\n\n::: tip\nThree.\n:::', '"One"¶Two.¶Three.'),
    ("```{note}\n:class: x\nOne {ref}`a`.\n```\n```{r}\ncode\n```", "One ¤."),
    ("> [!NOTE]\n> [[Page]] [[Page|one]] :smile: ==two== %%no%%", "¤ one ¤ two"),
    ("Term\n: One.\n\n*[X]: y\nimport A from 'a'\n\nTwo.", "Term¶One.¶Two."),
    ("One  \nTwo\\\nand three", "One¶Two and three"),
    ("Ünï 😀 *çode* `é` — é", "Ünï 😀 çode ¤ — é"),
]
LATEX = [
    ("\\newtheorem{a}{B}[c]\n\\mine{\n  key=value,\n  other\n}\\mine[a,\nb]\nOne", "One"),
    ("\\documentclass{a}\n\\foo{b c d e}\n\\title{One}\n\\author{X}\n\\begin{document}\nTwo.", "One¶Two."),
    ("\\section*[One]{Two \\emph{three}}\\label{x} Four.", "One¶Two three¶Four."),
    ("One\\footnote{Two.} three \\index{x}.", "One three.¶Two."),
    ("Shown~\\citep[p.~3]{a}. As in~\\cite{b} and \\ref{c}.", "Shown. As in ¤ and ¤."),
    ("One % no\n% no\ntwo, 5\\% ex%\nit", "One two, 5% ex it"),
    (
        "$a$, \\(b\\), $n$th and\n\\begin{align*}c\\\\\n\\end{align*}\nwhere \\[d\\] Then",
        "¤, ¤, ¤th and ¤ where ¤¶Then",
    ),
    ("One $ lost\n\nTwo \\ref{lost\n\nThree.", "One ¤¶Two ¤¶Three."),
    ("\\verb|%a| \\lstinline{b} \\url{c%d} \\href{e%f}{one} {\\tt g} \\mintinline{c}{h}", "¤ ¤ ¤ one ¤ ¤"),
    ("\\begin{minted}{c}\ncode\n\n\\end{minted}\n\\begin{tikzpicture}a\\end{tikzpicture}One.", "One."),
    (
        "Schr\\\"odinger {\\'e}t\\'{e} \\c{c}a na\\\"\\i ve Stra\\ss e hy\\-phen",
        "Schrödinger été ça naïve Straße hyphen",
    ),
    ("\\begin{tabular}[t]{l|r}\na & \\multicolumn{2}{c}{b} \\\\[2pt] \\hline\nc & d\n\\end{tabular}", "a¶b¶c¶d"),
    ("\\begin{figure}[htbp]\\includegraphics[a=b]{c}\n\\caption\n{One.}\\end{figure}", "One."),
    ("\\begin{enumerate}[a)]\n\\item[One] two\n\\item<2-> three\n\\end{enumerate}", "One¶two¶three"),
    ("\\begin{frame}[fragile]{One}\\begin{lemma}[Two]Three.\\end{lemma}\\end{frame}", "One¶Two¶Three."),
    ("A \\mine{key} and \\mine{some more words} \\LaTeX{} too", "A ¤ and some more words ¤ too"),
    ("\\def\\a#1{b\n\nc}\\renewcommand\\d[1][e]{f}\\parskip=3pt plus 1pt\\iffalse g \\fi One", "One"),
    ("\\newcommand{\\a}{lost\n\nb\n\\section{One}", "One"),
    ("``One'' \\textcolor{red}{two} \\_\\_\\_ three\\ldots", "“One” two ___ three…"),
]
RST = [
    (".. csv-table:: One\n   :header: a\n\n   b, c\n\nhttp://d/e_ two", "One¶http://d/e_ two"),
    ("=====\n One\n=====\n\nTwo\n---\n\n----\n\nThree.", "One¶Two¶Three."),
    ("One::\n\n  code\n\nTwo ::\n\n> code\n\n::\n\n  code\n\n>>> code\ncode\n\nThree.", "One:¶Two¶Three."),
    ("- One::\n\n    code\n\n  Two.\n\n#. (a) Three\n       four", "One:¶Two.¶Three four"),
    (".. code-block:: c\n   :caption: One\n\n   code\n\n.. unheard-of::\n\n   data\n\nTwo.", "One¶Two."),
    (".. figure:: a.png\n   :alt: One\n      two\n   :width: 3\n\n   Three.", "One two¶Three."),
    (".. warning:: One\n   two.\n\n.. versionadded:: 3.2 Three.", "One two.¶Three."),
    (".. py:function:: f(a,\n      b)\n\n   One.\n\n   :param a: Two.\n   :type a: int", "One.¶Two."),
    (".. no\n   no\n\n.. _a: b\n.. |c| replace:: d\n\n..\n\n  One.\n\n.. [#] Two.", "One.¶Two."),
    ("``a`` `b` :c:`d` `e`:f: |g| h_ `i j`_ [k]_ one [1]_.", "¤ ¤ ¤ ¤ ¤ ¤ ¤ one."),
    ("`One <a>`_ :ref:`two <b>` *three* **four** :dfn:`five` \\*six un\\ *do*", "One two three four five *six undo"),
    ("term : kind\n   One.\n\n-a, --all=X  Two.\n\n| Three\n| four", "term¶One.¶Two.¶Three¶four"),
    ("+---+-----+\n| a | b c |\n+---+-----+\n\n===  ===\nd    e f\n===  ===\n\nOne  two.", "a¶b c¶d¶e f¶One two."),
]
HTML = [
    ("<p>One <b>bo</b>ld\n  word &amp; more<p>Two<br>three<br>Four", "One bold word & more¶Two three¶Four"),
    ("<script>a <b> c</script><style>d</style><pre>e<b>f</b></pre><![if g]><!-- h --><!-->One", "One"),
    ("<p>A <code>b</code>, <svg><text>c</text></svg>, H<sub>2</sub>O.<sup>1</sup>", "A ¤, ¤, H¤O."),
    ('<p>An <img alt="old map" src="a>b"> <a title=\'one\' href=c>two</a>', "An ¤ two¶old map¶one"),
    ('<p>A <i lang="fr">mot</i> <span translate="no">b</span><div spellcheck="false">c</div>', "A ¤ ¤"),
    ("<p>A <code>b<p>One</p><div><pre>c</div>Two", "A ¤¶One¶Two"),
    ("<p>Hi {{ a }} <?php b > c ?> \\(d\\) &unknown; 1 < 2", "Hi ¤ ¤ ¤ ¤ 1 < 2"),
    ("<table><tr><td>a<td>b</table><ul><li>c<li>d</ul>", "a¶b¶c¶d"),
    ("<p>Cut at R&D <a href='x", "Cut at R&D"),
]
CASES = {"text": TEXT, "markdown": MARKDOWN, "latex": LATEX, "rst": RST, "html": HTML}


@pytest.mark.parametrize(("format", "source", "prose"), [(name, *case) for name in CASES for case in CASES[name]])
def test_only_the_prose_is_read(format, source, prose):
    texts = (" ".join(paragraph.text.split()) for paragraph in formats.named(format).prose(source))
    assert "¶".join(texts).replace(STAND_IN, "¤") == prose


@pytest.mark.parametrize(
    ("format", "source", "headings"),
    [
        ("markdown", "# One `a`\n```\n# no\n```\n\nTwo *b*\n---", [(0, 1, "One `a`"), (5, 2, "Two b")]),
        (
            "latex",
            "% \\section{No}\n\\section{One $a$}\nx\n\\subsection*{Two\nb}",
            [(1, 2, "One $a$"), (3, 3, "Two b")],
        ),
        (
            "rst",
            "===\nOne\n===\n\nTwo\n===\n\nThree\n-----\n\nFour\n====",
            [(1, 1, "One"), (4, 2, "Two"), (7, 3, "Three"), (10, 2, "Four")],
        ),
        ("html", "<p>No</p>\n<h2>\nOne <b>a</b></h2>", [(2, 2, "One a")]),
        ("text", "# No", []),
    ],
)
def test_headings_have_their_lines_and_levels(format, source, headings):
    assert list(formats.named(format).headings(source.split("\n"))) == headings


@pytest.mark.parametrize(
    ("format", "opener"),
    [
        ("markdown", "```"),
        ("markdown", "<!--"),
        ("latex", "\\begin{verbatim}"),
        ("latex", "\\def\\a{"),
        ("html", "<!--"),
    ],
)
def test_a_block_that_is_never_closed_is_pointed_out(format, opener):
    assert formats.named(format).unclosed(DOCUMENTS[format]) is None
    assert formats.named(format).unclosed(f"One.\n\n{opener}\ntwo\n\nThree.\n") in (3, 4)


@pytest.mark.parametrize(
    ("format", "source"),
    [
        ("markdown", "So\n\n$$ a = b $$\n\nwhere it is.\n\nNext."),
        ("markdown", "So\n\n\\[ a = b \\],\n\nwhere it is.\n\nNext."),
        ("html", "<p>So</p><div><div><pre>a = b</pre></div>\n</div>\n<p>where it is.</p><p>Next.</p>"),
    ],
)
def test_a_sentence_may_go_on_after_a_display(format, source):
    assert [prose.role for prose in formats.named(format).prose(source)] == ["body", "fragment", "body"]


def test_a_file_s_ending_chooses_its_format():
    names = [formats.name_for(path) for path in ("a.MD", "a.tex", "b/c.rst", "a.htm", "a.docx", "a.py", "a", None)]
    assert names == ["markdown", "latex", "rst", "html", "docx", "text", "text", "text"]
    with pytest.raises(TrigrammarError, match="Choose from text, markdown"):
        formats.named("troff")
