"""LaTeX projects in the window."""

import pytest

MAIN = (
    "\\documentclass{book}\n\\begin{document}\n\\input{one}\n\\chapter{Middle}\n\\include{parts/two}\n\\end{document}\n"
)


@pytest.fixture
def thesis(tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "main.tex").write_text(MAIN)
    (tmp_path / "one.tex").write_text("\\chapter{First}\nThe colour and the flavour are good.\n\\input{main}\n")
    (tmp_path / "parts" / "two.tex").write_text("\\chapter{Last}\n\nWe did not recieve it. It was hard labor.\n")
    return tmp_path


def opened(start, path, files=3):
    writer = start(path)
    writer.until(lambda: len(writer.window.documents.documents) == files)
    return writer


def test_the_chapters_are_checked_together_and_open_at_a_finding(start, thesis):
    writer = opened(start, thesis / "main.tex")
    assert writer.listed == ["recieve", "labor"]
    writer.until(lambda: writer.window.status.findings.text() == "1 finding, 1 hint in 3 files")
    assert writer.findings.rows.index(0).data().endswith("In two.tex.") and writer.findings.details.fix.text() == "Open"
    writer.findings.details.fix.click()
    chapter = writer.window.workspace.windows[-1]
    assert (chapter.filing.file.name, chapter.page.place()) == ("two.tex", (2, 11))

    # The main file's list now follows the chapter's unsaved text, and the chapter has the project's hint.
    writer.until(lambda: chapter.checker.document in writer.window.documents.documents)
    writer.until(lambda: chapter.page.pointed_out and chapter.page.pointed_out.underline.text == "recieve")
    chapter.page.buffer.apply(2, [(11, 18, "receive")])
    chapter.page.settle()
    assert writer.listed == ["labor"] == [spot.underline.text for spot in chapter.page.underlines.spots()]
    chapter.close_unasked()
    writer.until(lambda: writer.listed == ["recieve", "labor"])


def test_the_outline_has_every_chapter_in_order_and_opens_one(start, thesis):
    writer = opened(start, thesis / "main.tex")
    writer.press("Ctrl+Shift+O")
    panel = writer.window.side.outline
    writer.until(
        lambda: [entry[1:] for entry in panel.rows.items] == [("First", "one.tex"), ("Middle", ""), ("Last", "two.tex")]
    )
    panel.view.clicked.emit(panel.rows.index(2))
    assert writer.window.workspace.windows[-1].filing.file.name == "two.tex"


def test_a_missing_file_is_named_as_soon_as_it_is_typed(start, thesis):
    writer = opened(start, thesis / "main.tex")
    writer.page.buffer.apply(2, [(7, 10, "uno")])
    writer.until(lambda: writer.window.documents.problem)
    assert "The included file uno.tex is missing" in writer.findings.problem.text()
    assert writer.listed == ["recieve"]
    writer.until(lambda: "not all checked" in writer.window.status.findings.text())


def test_a_chapter_that_names_its_main_file_has_the_projects_hints(start, thesis):
    (path := thesis / "parts" / "two.tex").write_text("% !TEX root = ../main.tex\nIt was hard labor.\n")
    assert opened(start, path).listed == ["labor"]
