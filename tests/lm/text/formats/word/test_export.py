"""Text and Markdown as Word documents, and back."""

import io

import docx
import pytest

from lm.text.formats.word import conversion
from lm.text.formats.word.document import Document
from lm.text.formats.word.export import exported
from tests import word
from tests.word import PNG, found

MARKDOWN = """\
---
title: Private
---
# The *water* cycle

It is **bold**, *slanted*, ~~gone~~ and `code`, with [a link](https://example.org/?a=1&b=2)[^n]
on two lines. <!-- private -->

- One
  - Inner
- Two

3. Third
4. Fourth

> Quoted.

```
if a < b:
    pass
```

| Month | Rain |
|---|--:|
| May | 12 |
| June | |

![A dot](a%20dot.png) ![Far](https://example.org/far.png)

[^n]: A note with [its own link](https://example.org/note).
"""


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder, problems = tmp_path_factory.mktemp("export"), []
    (folder / "a dot.png").write_bytes(PNG)
    return exported(MARKDOWN, "markdown", folder, problems.append), problems


def paragraphs(data):
    return [(each.style.name, each.text) for each in docx.Document(io.BytesIO(data)).paragraphs]


def test_markdown_becomes_real_headings_lists_and_code(made):
    assert paragraphs(made[0]) == [
        ("Heading 1", "The water cycle"),
        ("Normal", "It is bold, slanted, gone and code, with a link on two lines."),
        *[("List Bullet", text) for text in ("One", "Inner", "Two")],
        *[("List Number", text) for text in ("Third", "Fourth")],
        ("Quote", "Quoted."),
        *[("HTML Preformatted", text) for text in ("if a < b:", "    pass")],
        ("Normal", " [Far]"),
    ]
    assert found(made[0], "//w:ilvl/@w:val") == list("01000")
    number = found(made[0], "//w:numId/@w:val")[-1]
    assert found(made[0], f"//w:num[@w:numId={number}]//w:startOverride/@w:val", "word/numbering.xml") == ["3"]


def test_it_has_emphasis_links_notes_tables_and_pictures(made):
    data, problems = made
    opened = docx.Document(io.BytesIO(data))
    runs, (link,) = opened.paragraphs[1].runs, opened.paragraphs[1].hyperlinks
    assert [run.text for run in runs if run.bold or run.italic or run.font.strike] == ["bold", "slanted", "gone"]
    assert (link.text, link.url) == ("a link", "https://example.org/?a=1&b=2")
    rows = [[cell.text for cell in row.cells] for row in opened.tables[0].rows]
    assert rows == [["Month", "Rain"], ["May", "12"], ["June", ""]]
    assert found(data, "//w:p[w:pPr/w:jc/@w:val='right']//w:t/text()") == ["Rain", "12"]
    assert len(opened.inline_shapes) == 1 and PNG in word.members(data).values()
    assert len(problems) == 1 and problems[0].endswith("https://example.org/far.png")
    assert Document.read(data, "", labelled=True).text.endswith("\n[1] A note with its own link.")
    assert not any(b"rivate" in part or b"python-docx" in part for part in word.members(data).values())


def test_plain_text_is_not_read_as_markdown():
    text = "# Not *marked*\n\nA line that was broken at the\nmargin.\nAnother\tone.\x07\n\n- An <item>\n"
    assert paragraphs(exported(text)) == [
        ("Normal", "# Not *marked*"),
        ("Normal", "A line that was broken at the margin."),
        ("Normal", "Another\tone."),
        ("List Bullet", "An <item>"),
    ]


@pytest.mark.parametrize(
    "html",
    [
        "<td>Stray</td></table></li><tr>",
        "<table></table><table><tr></tr><tr><td colspan=0><table><tr><td>Stray",
        "<li>Stray&#7;" + "<ul><li>" * 30,
        'Stray<sup class="note">9</sup>',
        "Stray[^a][^a]\n\n[^a]: In [^b]\n\n[^b]: Inner\n\n[^c]: Unused",
        "Stray ![](data:image/png;base64,iVBORw0KGgo=)",
    ],
)
def test_careless_markup_makes_a_sound_document(html):
    data = exported(html, "markdown")
    assert "Stray" in Document.read(data, "").text
    assert not found(data, "//w:tc[not(*[last()][self::w:p])] | //w:tr[not(w:tc)] | //w:tbl[not(w:tr)]")
    for note in found(data, "//w:footnoteReference/@w:id"):
        assert found(data, f"w:footnote[@w:id={note}]", "word/footnotes.xml")


@pytest.mark.parametrize(
    "maths",
    [
        r"$a*b*c$ and $\{z\}$",
        r"$x_1 + y_1 < z_{2}$, $$a \\ b_i * c_j * d$$",
        r"\(a*b*c\) or \[x^*_i = y^*\] or $ a_i * b * c_j $",
        "$$\na*b*c \\\\\n- d\n=\n$$",
        "\\begin{align}\na &= b*c*d \\\\\n\\end{align}",
        "$<b>&amp;[a](b)$",
    ],
)
def test_maths_comes_through_as_written(maths):
    text = Document.read(exported(f"So {maths} *holds*.", "markdown"), "").text
    assert text.replace("\u2028", "\n") == f"So {maths} holds."


@pytest.mark.parametrize(
    ("markdown", "text"),
    [
        (r"From $5 to *only* $6, or \$*7*\$ \[1\].", "From $5 to only $6, or $7$ [1]."),
        ("`$a` is *not* `b$`", "$a is not b$"),
        ("```\n$$\n  a*b*c\n$$\n```", "$$\n  a*b*c\n$$"),
        ("> $$\n> a*b*c\n> $$", "$$\u2028a*b*c\u2028$$"),
        ("A $x\n\n*B* y$", "A $x\nB y$"),
        ("| $|a|*b*c$ |\n|---|", "$|a|*b*c$\n"),
    ],
)
def test_dollar_signs_that_hold_no_maths_hide_no_markup(markdown, text):
    assert Document.read(exported(markdown, "markdown"), "").text == text


def as_markdown(data):
    made = Document.read(data, "")
    return conversion.as_markdown(made.lines, made.numbering.labels(made.lines))


@pytest.mark.parametrize(
    "markdown",
    [
        "# Title\n\nIt is **bold** and *so*, with `code`, 2 \\* 3 and \\<b>.\n\n1\\. No list\n\n- One\n- Two\n",
        "1. One\n   1. Inner\n   2. Next\n2. Two\n   - Point\n\nText for \\$5.\n\n7. Seventh\n8. Eighth\n",
        "1. One\n\n<!-- -->\n\n1. One again\n",
        "| **Month** | **Rain** |\n|---|---|\n| May | 3 \\| 4 |\n",
    ],
)
def test_a_document_goes_to_markdown_and_back_with_its_text(markdown):
    assert as_markdown(exported(markdown, "markdown")) == markdown


@word.needs_libreoffice
def test_libreoffice_numbers_the_lists_and_the_note(made, tmp_path):
    (text,) = word.texts_by_libreoffice(tmp_path, [made[0]])
    assert all(words in text for words in ("• One", "◦ Inner", "3. Third", "4. Fourth", "a link1 on two lines"))
