"""PDF export and printing, tested by reading the pages back."""

import shutil
import subprocess

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QBuffer
from PySide6.QtGui import QImage
from PySide6.QtPrintSupport import QPrintDialog, QPrinter

LIGATURES = "The office staff, affluent and fluffy, baffle Thor’s fjord: well-known, 1/2 -> naïve Việt."
LONG = "\n\n".join(f"Paragraph {number}." for number in range(90))


@pytest.fixture
def export(start, tmp_path):
    def export(text, name="notes.md"):
        (tmp_path / name).write_text(text, "utf-8")
        export.writer = start(tmp_path / name)
        with export.writer.answering(tmp_path / "notes.pdf"):
            export.writer.choose("File", "Export to PDF")
        return PdfReader(tmp_path / "notes.pdf").pages

    return export


def words(pages):
    return " ".join(" ".join(page.extract_text() for page in pages).split())


@pytest.mark.parametrize(
    ("name", "form"),
    [("a.txt", "{}"), *(("a.md", form) for form in ("{}", "**{}**", "*{}*", "#### {}", "`{}`", "| {} |\n|-|"))],
)
def test_text_reads_back_letter_for_letter(export, name, form):
    text = export(form.format(LIGATURES.replace("ï", "i\u0308")), name)[0].extract_text()
    assert " ".join(text.split()) == LIGATURES and "\t" not in text


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler")
def test_another_reader_agrees(export, tmp_path):
    export(LIGATURES)
    found = subprocess.run(["pdftotext", "-enc", "UTF-8", tmp_path / "notes.pdf", "-"], capture_output=True, check=True)
    assert found.stdout.decode().split() == LIGATURES.split()


@pytest.mark.parametrize(
    ("markdown", "wanted"),
    [
        ("One <!-- private --> two.\n\n<!-- private\n\nblock -->\n\nThree.", "One two. Three."),
        ('A <span style="color: white">red</span> <b>word</b>&nbsp;&amp; H<sub>2</sub>O.', "A red word & H2O."),
        ("<style>p { color: red }</style>\n\n<details><summary>More</summary>\n\nText.</details>", "More Text."),
        ("A List<String> in the <title> tag, `<!-- shown -->`.", "A List<String> in the <title> tag, <!-- shown -->."),
        ("The <script> tag is *old*.", "The <script> tag is old."),
        ("One[^b] two[^a].\n\n[^a]: Second.\n\n[^b]: First.\n\nEnd.", "One1 two2. End. 1. First. 2. Second."),
        ("---\ntitle: Hidden\n---\nOne.\n\n---\nTwo: yes.\n\n---\nThree.", "One. Two: yes. Three."),
    ],
)
def test_markup_is_set_and_not_printed(export, markdown, wanted):
    assert words(export(markdown)) == wanted


def test_a_table_after_code_keeps_its_first_cell_in_its_row(export):
    assert export("```\ncode\n```\n| A | B |\n|-|-|\n| c | d |")[0].extract_text().split("\n") == ["code", "A B", "c d"]


def test_pictures_beside_the_file_are_shown_and_others_are_reported(export, tmp_path, qapp):
    (tmp_path / "figures").mkdir()
    image, embedded = QImage(4000, 100, QImage.Format.Format_RGB32), QBuffer()
    image.fill("red")
    image.save(str(tmp_path / "figures" / "café 1.png"))
    image.scaled(30, 30).save(embedded, "PNG")
    (tmp_path / "broken.png").write_bytes(b"no picture")
    pages = export(
        '![](figures/caf%C3%A9%201.png) <img src="figures/café 1.png" width="50"> '
        f"![](data:image/png;base64,{embedded.data().toBase64().toStdString()})\n\n"
        "![Lost](lost.png) ![](broken.png) ![Far](https://example.invalid/a.png)"
    )
    widths = sorted(each.get_object()["/Width"] for each in pages[0]["/Resources"]["/XObject"].values())
    assert widths[:2] == [30, 150] and 1500 < widths[2] < 2000
    assert words(pages) == "[Lost] [picture] [Far]"
    assert export.writer.notices.startswith("3 pictures could not be shown: lost.png, broken.png, https:")


def test_every_line_is_on_one_of_the_numbered_pages(export):
    pages = export(LONG)
    assert [page.extract_text().split()[-1] for page in pages] == [str(n + 1) for n in range(len(pages))]
    assert [word for word in words(pages).split() if word.endswith(".")] == [f"{n}." for n in range(90)]


@pytest.fixture
def printed(open_text, tmp_path, monkeypatch):
    """Prints the long text to a file, with the choices that `choose` makes in place of the dialog."""
    writer, output = open_text(LONG), tmp_path / "printed.pdf"

    def printed(choose):
        def answer(dialog):
            dialog.printer().setOutputFileName(str(output))
            choose(dialog.printer())
            return 1

        monkeypatch.setattr(QPrintDialog, "exec", answer)
        writer.choose("File", "Print")
        return PdfReader(output).pages if output.exists() else []

    printed.writer = writer
    return printed


def test_print_takes_a_range_of_pages(printed):
    assert printed(lambda printer: printer.setFromTo(50, 60)) == [] and "Nothing was printed" in printed.writer.notices
    pages = printed(lambda printer: printer.setFromTo(2, 3))
    assert [page.extract_text().split()[-1] for page in pages] == ["2", "3"]


def test_print_takes_the_selection(printed):
    printed.writer.page.go_to(2, 0, 12)
    pages = printed(lambda printer: printer.setPrintRange(QPrinter.PrintRange.Selection))
    assert [page.extract_text() for page in pages] == ["Paragraph 1."]
