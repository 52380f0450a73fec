"""Checking, filling and recasing documents that have markup."""

import pytest

from lm import Assistant
from lm.text.formats.edits import applied
from tests.markup import DOCUMENTS


@pytest.fixture(scope="module")
def assistant():
    return Assistant()


def fixed(assistant, source, format):
    found = assistant.check(source, format)
    return applied(source, [(finding.start, finding.end, finding.suggestions[0]) for finding in found])


@pytest.mark.parametrize("format", DOCUMENTS)
def test_all_the_prose_is_checked_and_none_of_the_markup(assistant, format):
    assert fixed(assistant, DOCUMENTS[format], format) == DOCUMENTS[format].replace("recieve", "receive")


@pytest.mark.parametrize("format", DOCUMENTS)
def test_only_the_prose_is_recased(assistant, format):
    source = DOCUMENTS[format].replace("recieve", "receive")
    lowered = source.replace("We receive", "we receive").replace("We teh", "we teh")
    assert assistant.restore_case(lowered, format) == source.replace("We teh", "we teh")


@pytest.mark.parametrize(
    ("format", "source", "result"),
    [
        ("markdown", "It was a **enormous** relief.", "It was an **enormous** relief."),
        ("markdown", "She asked for a [orange](a).", "She asked for an [orange](a)."),
        ("markdown", "We walked along *the* the river.", "We walked along *the* river."),
        ("text", "> She asked for a\n> orange.", "> She asked for an\n> orange."),
        (
            "text",
            "It was a extraordi-\nnary and well-\nknown case.",
            "It was an extraordi-\nnary and well-\nknown case.",
        ),
        ("markdown", "> We did not recie-\n> ve it.", "> We did not recei-\n> ve it."),
        ("latex", "It was a\\footnote{A note.} \\emph{awful} day.", "It was an\\footnote{A note.} \\emph{awful} day."),
    ],
)
def test_a_sentence_reads_on_across_markup(assistant, format, source, result):
    assert fixed(assistant, source, format) == result


@pytest.mark.parametrize(
    ("format", "source"),
    [
        ("rst", "Remove the entry with the key *key*. *key* must be a string."),
        ("latex", 'It plays a r\\^{o}le in the na\\"ive view.'),
        ("latex", "\\section{Main result}\nWe have\n\\[ a = b \\]\n\nwhere both of them are small."),
        ("latex", "The file is written in \\textsc{ascii} characters."),
        ("html", "<p>The line</p><pre>a = b</pre><p>is equivalent to the first one.</p>"),
        ("latex", "\\item[totalheight,natwidth] Sets the size of the box."),
        ("markdown", "- wash the cups.\n\nSee [teh] for more.\n\n[teh]: /a"),
        ("markdown", "See [the offical guide][] for more.\n\n[the offical guide]: /a"),
        ("markdown", "Use `<!-- trigrammar: off -->` for that."),
    ],
)
def test_what_the_markup_explains_is_left_alone(assistant, format, source):
    assert assistant.check(source, format) == []


@pytest.mark.parametrize(
    ("format", "comment"), [("markdown", "<!-- {} -->"), ("html", "<!-- {} -->"), ("latex", "% {}"), ("rst", ".. {}")]
)
def test_a_comment_switches_checking_off_for_a_stretch_or_a_line(assistant, format, comment):
    off, on, ignore = (comment.format(f"trigrammar: {order}") for order in ("off", "on", "ignore"))
    wrong = "<p>" * (format == "html") + "We recieve it."
    source = "\n\n".join([off, wrong, wrong, on, wrong, ignore, wrong, wrong])
    assert [source.count("\n", 0, finding.start) for finding in assistant.check(source, format)] == [8, 14]


def test_such_a_comment_does_nothing_inside_code(assistant):
    source = "```\n<!-- trigrammar: off -->\n```\n\nUse `<!-- trigrammar: off -->`. We recieve it."
    assert len(assistant.check(source, "markdown")) == 1


@pytest.mark.parametrize(
    ("format", "source", "blank"),
    [
        ("markdown", "___\n\nIt is ___very important___ to go ___ school.\n\n    a ___ b", " ___ s"),
        ("text", "___\n\nIt is ___very important___ to go ___ school.", " ___ s"),
        ("latex", "We go \\_\\_\\_ school. % a ___ b", " \\_\\_\\_ s"),
        ("rst", "Title\n_____\n\nWe go ___ school.", " ___ s"),
    ],
)
def test_only_a_blank_is_filled(assistant, format, source, blank):
    (found,) = assistant.fill(source, format)
    assert (source[found.start - 1 : found.end + 2], found.suggestions[0]) == (blank, "to")


def test_progress_rises_to_the_end(assistant):
    shares = []
    assistant.check("This is a short and plain paragraph of text.\n\n" * 1500, "markdown", shares.append)
    assert len(shares) > 1 and shares == sorted(shares) and shares[-1] == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(
    ("format", "source", "result"),
    [
        ("html", "<img alt='I dont know the way'>", "<img alt='I don&#39;t know the way'>"),
        ("html", '<img alt="I dont know the way">', '<img alt="I don\'t know the way">'),
        ("mdx", "<Step title='I dont know the way' />", "<Step title='I don&#39;t know the way' />"),
        ("text", "The ﬁrts result was signiﬁcent.", "The ﬁrst result was signiﬁcant."),
        ("text", "It is diﬃicult to do.", "It is diﬃcult to do."),
        ("text", "It`s a agree- ment that I don`t recieve.", "It`s an agree- ment that I don`t receive."),
        ("text", "A sane- looking man saw Schr¨odinger in the caf´e.", None),
        ("text", "Hello {recieve}, %(recieve)s and {{ recieve }}, the form is ready.", None),
        ("commit", "parser: recieve the file\n\n# recieve", "parser: receive the file\n\n# recieve"),
    ],
)
def test_attributes_placeholders_and_pasted_text(assistant, format, source, result):
    assert fixed(assistant, source, format) == (result or source)
