"""The prose of the formats' dialects. In the expected text, ¶ parts paragraphs and ¤ is a stand-in."""

import pytest

from lm.text import formats, pasted
from lm.text.formats.edits import applied
from lm.text.tokens import OPAQUE, STAND_IN, tokenize

LATEX = [
    ("One\n\\beq\na x\n\\eeq\ntwo \\bea b \\eea three.", "One ¤ two ¤ three."),
    ("\\def\\go{\\begin{align*}}\\def\\stop{\\end{align*}}\n\nOne \\go a \\stop two.", "One ¤ two."),
    ("\\newcommand\\go{%\n  \\begin{equation}}\n\nOne \\go a \\end{equation} two.", "One ¤ two."),
    ("\\newcommand{\\go}[1]{\\begin{equation}\\label{#1}}\n\nOne \\go{a} b \\ee two.", "One ¤ two."),
    ("\\def\\go#1\\stop{\\begin{gather}#1\\end{gather}}\n\nOne \\go a \\stop two.", "One ¤ two."),
    ("\\newcommand{\\go}{\\[}\\newcommand{\\stop}{\\]}\nOne \\go a \\stop two.", "One ¤ two."),
    ("\\def\\dd{$$}\\let\\go\\equation\\let\\stop=\\endequation\nOne \\dd a \\dd two \\go b \\stop", "One ¤ two ¤"),
    ("\\newcommand{\\eq}[1]{\\[#1\\]}\nOne \\eq{ab cd ef} two \\eq{\nab cd ef\n} three.", "One ¤ two ¤ three."),
    ("\\newenvironment{eq}{\\begin{equation}}{\\end{equation}}\nOne \\begin{eq} a \\end{eq} two.", "One ¤ two."),
    ("\\lstnewenvironment{prog}{}{}\n\\begin{prog}\na\n\nb\n\\end{prog}\nOne.", "One."),
    ("\\newenvironment{aside}{\\begin{quote}}{\\end{quote}}\n\\begin{aside}\nOne.\n\\end{aside}", "One."),
    ("\\newcommand{\\be}{beryllium}\nOne \\be{} two.", "One ¤ two."),
    ("% \\def\\go{\\[}\nOne \\go{} two.", "One ¤ two."),
    ("\\def\\be{\\begin{enumerate}}\\def\\ee{\\end{enumerate}}\n\\be \\item One. \\ee Two.", "One.¶Two."),
    ("\\ben\n\\item One.\n\\een\nTwo.", "One.¶Two."),
    ("\\be a \\ba b \\ea c \\ee one. \\input two\nThree.", "¤ one.¶Three."),
]
MARKDOWN = [
    ("See \\@ref(fig:a-b), (ref:cap-one) and @fig-a:b.", "See ¤, ¤ and ¤."),
    ("One\n\n$$\na\n$$ {#eq-a}\n\ntwo\n\n$$ b $$ {#eq-b}\n\nthree", "One¶two¶three"),
    ("One $$\n- a\n$$ two\nthree `$$`\n- four", "One ¤ two three ¤¶four"),
    (
        '```{theorem, name="A"}\nOne.\n```\n\n```{r, echo=FALSE}\ncode\n```\n\n```{version-added} 2\nTwo.\n```',
        "One.¶Two.",
    ),
    ("::: {.callout-note}\nOne `r a + b`.\n:::\n\n: Two {#tbl-a}", "One ¤.¶Two"),
]
MDX = [
    ('One {a.map(b => ({c: "}"})).join(`${d}}`)} two{" "}three {/* no */}.', "One ¤ two three."),
    ("import {\n  A,\n\n  B\n} from 'a'\nexport const c = [\n\n  d]\n\nOne.", "One."),
    ("export async function a() {\n  // it's }\n\n  b()\n}\n\nOne.", "One."),
    ("{/* no\n\nno */}\n\n{a &&\n\n  b}\n\nOne.", "One."),
    ('<A>\n  <B title="One" c={() => d > e}>\n    Two *three*.\n\n        Four.\n  </B>\n</A>', "One¶Two three.¶Four."),
    ('<A\n  b={{\n\n    c: "d e" }}\n  label="One"\n/>\nTwo.', "One¶Two."),
    ("<A>\n    ```js\n    code\n\n    code\n    ```\n    - One\n    - Two\n</A>", "One¶Two"),
    ("<A>One.</A>\n<A>Two.</A>", "One.¶Two."),
    ("One <A b={c} /> <B>two</B> <Kbd>x</Kbd> <b style={{d: 1}}>three</b> `{` $a_{b}$.", "One ¤ two ¤ three ¤ ¤."),
    ("<table>\n<tr><td>One</td><td>two</td></tr>\n{a.b(c)}\n</table>", "One¶two"),
    ("---\na: b\n---\n## One {#a}\n\n    Two.", "One¶Two."),
]
RST = [
    (".. version-added:: 2.0 One.\n\n.. version-deprecated:: v3\n\n   Two.", "One.¶Two."),
    (".. own-box:: name\n   :class: x\n\n   This is a sentence\n   here.\n\n   Two.", "This is a sentence here.¶Two."),
    (".. own-box:: This is a sentence.", "This is a sentence."),
    (".. own-box::\n\n   a = b\n\n.. code-block::\n\n   This is an output.\n\n.. This is a comment here.", ""),
]  # fmt: skip
COMMIT = [
    ("fix(a)!: one\n\nTwo\nthree.\n# no\n\nSigned-off-by: A <a@b.c>\nFixes #1", "one¶Two three."),
    ("\n# no\nOne\n\nBREAKING CHANGE: two\n\n```\ncode\n```\n\n    a = b()\n\n- three", "One¶two¶- three"),
    (f"One\n# {'-' * 24} >8 {'-' * 24}\ndiff\n\nno", "One"),
]
CASES = {"latex": LATEX, "markdown": MARKDOWN, "mdx": MDX, "rst": RST, "commit": COMMIT}


@pytest.mark.parametrize(("format", "source", "expected"), [(name, *case) for name in CASES for case in CASES[name]])
def test_prose(format, source, expected):
    found = "¶".join(" ".join(prose.text.split()) for prose in formats.named(format).prose(source))
    assert found.replace(STAND_IN, "¤") == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("oﬃce na¨ıve Schr¨odinger G¨ odel Erd˝os", "office naïve Schrödinger Gödel Erdős"),
        (
            "caf´e cafe´ ´Ecole tr`es rˆole Espa˜na Fran¸cois Franc¸ois",
            "café café École très rôle España François François",
        ),
        ("it`s and don`t", "it's and don't"),
        ("it´s we´re O´Brien `a word´ `code`s ˜ 5 l`", "it´s we´re O´Brien `a word´ `code`s ˜ 5 l`"),
    ],
)
def test_letters_pasted_from_a_pdf(text, expected):
    assert applied(text, list(pasted.respellings(text))) == expected


@pytest.mark.parametrize("name", "{a} {0:.2f} {a.b} {{a}} ${a} %{a} #{a} %(a)s %s %1$d %.2f %NAME% $name".split())
def test_a_placeholder_is_one_token(name):
    assert [(token.text, token.kind) for token in tokenize(f"({name}).")][1] == (name, OPAQUE)


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.CSV", "", False),
        ("Makefile", "", False),
        ("run", "#!/bin/sh\necho hello", False),
        ("a.xyz", "name;city;note\nbob;paris;it was late", False),
        ("a.txt", "a,b,c", True),
        ("a.md", "a = b", True),
        ("README", "It costs 1,200,000, or so; see https://a.b/?c=d.", True),
        ("letter.v2", "Dear Ann,\n\nThank you (again).", True),
    ],
)
def test_data_and_code_have_no_reader(name, text, expected):
    assert formats.has_reader(name, text) == expected
