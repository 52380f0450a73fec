import docx
import pytest

from tests.documents import word_document

#: The same error in code, which is left, and in prose.
MARKED_UP = {
    ("markdown", ".md"): "Run this:\n\n    It took a hour.\n\nIt took a *hour*.\n",
    ("latex", ".TEX"): "% It took a hour.\nIt took a \\emph{hour}.\n",
    ("rst", ".rst"): "Run this::\n\n    It took a hour.\n\nIt took a *hour*.\n",
    ("html", ".html"): "<pre>It took a hour.</pre>\n<p>It took a <b>hour</b>.</p>\n",
}


@pytest.mark.parametrize(("format", "ending"), MARKED_UP)
def test_the_ending_chooses_the_format_unless_one_is_given(trigrammar, tmp_path, format, ending):
    source = MARKED_UP[format, ending]
    before, _, after = source.rpartition("took a ")
    (named := tmp_path / f"essay{ending}").write_bytes(source.encode())
    (plain := tmp_path / "essay.txt").write_bytes(source.encode())
    for arguments in ([named], [plain, "--format", format], ["--format", format]):
        assert trigrammar("fix", *arguments, stdin=source) == (0, f"{before}took an {after}", "")
        assert [row["start"] for row in trigrammar("check", "--json", *arguments, stdin=source).rows] == [
            len(before) + 5
        ]
    assert (
        trigrammar("fix", named, "--format", "text").out == trigrammar("fix", plain).out != f"{before}took an {after}"
    )


def test_fill_and_case_leave_markup_alone(trigrammar):
    source = "IT DEPENDS ___ THE WEATHER.\n\n    KEEP ___ THIS\n\n___\n"
    assert trigrammar("case", "--format", "markdown", stdin=source).out.endswith(
        "weather.\n\n    KEEP ___ THIS\n\n___\n"
    )
    assert len(trigrammar("fill", "--json", "--format", "markdown", stdin=source).rows) == 1


def test_code_that_is_never_closed_is_told_of(trigrammar):
    checked = trigrammar("check", "--format", "markdown", stdin="Hello.\n\n```\nIt took a hour.\n")
    assert (checked.status, "line 3" in checked.err) == (0, True)


@pytest.fixture
def essay(tmp_path):
    document = docx.Document()
    document.add_heading("Our trip")
    paragraph = document.add_paragraph("It took a hour. I did not ")
    paragraph.add_run("recieve").bold = True
    paragraph.add_run(" it.")
    document.add_table(1, 1).cell(0, 0).text = "We waited for a hour."
    document.save(tmp_path / "Essay.DOCX")
    return tmp_path / "Essay.DOCX"


def test_a_word_documents_offsets_point_into_its_text(trigrammar, essay):
    text = "Our trip\nIt took a hour. I did not recieve it.\nWe waited for a hour."
    rows = trigrammar("check", "--json", essay).rows
    assert [(row["line"], text[row["start"] : row["end"]]) for row in rows] == [(2, "a"), (2, "recieve"), (3, "a")]


def test_a_word_document_is_fixed_in_place_with_its_runs_and_tables(trigrammar, essay):
    assert trigrammar("fix", essay, "-o", essay) == (0, f"{essay}: 3 fixed, 0 left.\n", "")
    fixed = docx.Document(essay)
    runs = [(run.text, bool(run.bold)) for run in fixed.paragraphs[1].runs]
    assert runs == [("It took an hour. I did not ", False), ("receive", True), (" it.", False)]
    assert fixed.tables[0].cell(0, 0).text == "We waited for an hour."
    assert trigrammar("check", essay) == (0, "", "")


@pytest.mark.parametrize("name", ["out.txt", "out.docm"])
def test_a_word_document_is_not_written_under_the_name_of_another_type(trigrammar, essay, name):
    refused = trigrammar("fix", essay, "-o", essay.with_name(name))
    assert (refused.status, "ends in .docx" in refused.err, list(essay.parent.iterdir())) == (2, True, [essay])


@pytest.mark.parametrize(
    ("name", "data"),
    [("old.doc", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)), ("cut.docx", word_document("Hello")[:-30])],
    ids=["old", "cut"],
)
@pytest.mark.parametrize("command", ["check", "fix"])
def test_a_word_document_that_cannot_be_read_gets_one_message(trigrammar, tmp_path, command, name, data):
    (path := tmp_path / name).write_bytes(data)
    refused = trigrammar(command, path, *["-o", path] * (command == "fix"))
    assert (refused.status, refused.out, refused.err.count("\n"), name in refused.err) == (2, "", 1, True)
    assert path.read_bytes() == data
