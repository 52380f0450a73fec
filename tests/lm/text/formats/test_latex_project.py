import os
from pathlib import Path

import pytest

from lm.errors import TrigrammarError
from lm.text.formats.latex import project


@pytest.fixture
def thesis(tmp_path):
    def write(**files):
        for name, text in files.items():
            path = tmp_path / "thesis" / f"{name.replace('__', '/')}.tex"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")
        return tmp_path / "thesis" / "main.tex"

    return write


def names(found):
    return [file.path.relative_to(found.files[0].path.parent).as_posix() for file in found.files]


def test_files_come_in_reading_order_with_the_place_of_each_inclusion(thesis):
    main = thesis(
        main="\\chapter{One}\n\\input{parts/a}\n\n\\chapter{Two} \\include{ b.tex }\n\\input c\n\\subfile{parts/d}",
        parts__a="\\section{A}\n\\input{parts/a.1}\n\\section{After}",
        b="\\section{B}",
        c="\\subimport{parts/}{f}",
        parts__d="\\input{e}",
        parts__e="",
        parts__f="\\input{b}",
        parts__b="",
        **{"parts__a.1": "\\subsection{Deep}"},
    )
    found = project.follow(main)
    expected = ["main", "parts/a", "parts/a.1", "b", "c", "parts/f", "parts/b", "parts/d", "parts/e"]
    assert names(found) == [f"{name}.tex" for name in expected]
    assert not found.problems
    place = found.files[3].included_at
    assert (place.path, place.line, found.files[0].text[place.start : place.end]) == (main, 3, "\\include{ b.tex }")
    assert [heading.title for _, heading in found.headings()] == ["One", "A", "Deep", "After", "Two", "B"]
    assert sum(end - start for _, start, end in found.stretches()) == sum(len(file.text) for file in found.files)


def test_what_tex_does_not_run_is_not_followed(thesis):
    text = (
        "% \\input{a}\n\\verb|\\input{a}|\n\\begin{verbatim}\n\n\\input{a}\n\\end{verbatim}\n\\iffalse\\input{a}\\fi\n"
        "\\newcommand{\\part}[1]{\\input{#1}}\\includegraphics{a}\\includeonly{a}\\input{glyphtounicode}\n"
        "\\input{plot.pgf} 5\\% \\input{b}\n\\end{document}\n\\input{a}"
    )
    found = project.follow(thesis(main=text, a="", b=""))
    assert (names(found), found.problems) == (["main.tex", "b.tex"], [])


def test_cycles_end(thesis):
    found = project.follow(thesis(main="\\input{a}\\input{./a}", a="\\input{main}\\input{a}"))
    assert (names(found), found.problems) == (["main.tex", "a.tex"], [])


def test_files_that_are_not_read_are_named(thesis):
    main = thesis(main="\\input{gone}\n\\input{\\folder/a}\n\\input{binary}\n\\input{a}", a="", binary="\0\1\2" * 50)
    found = project.follow(main)
    assert names(found) == ["main.tex", "a.tex"]
    assert [problem.place.line for problem in found.problems] == [0, 1, 2]
    for problem, words in zip(found.problems, ("gone.tex is missing", "a command makes", "binary file"), strict=True):
        assert words in problem.message
    with pytest.raises(TrigrammarError, match="does not exist"):
        project.follow(main.with_name("other.tex"))


def test_nothing_outside_the_folder_is_read(thesis, tmp_path):
    (tmp_path / "outside.tex").write_text("Outside.")
    ways = ["../outside", (tmp_path / "outside").as_posix(), *(["link", "up/outside"] if os.name == "posix" else [])]
    main = thesis(main="".join(f"\\input{{{way}}}\n" for way in ways))
    if os.name == "posix":
        main.with_name("link.tex").symlink_to(tmp_path / "outside.tex")
        main.with_name("up").symlink_to(tmp_path)
    read = []
    found = project.follow(main, lambda path: read.append(path) or project.read_text(path))
    assert read == [main]
    assert [problem.name for problem in found.problems if "outside the project" in problem.message] == ways


def test_unsaved_text_is_followed(thesis):
    main = thesis(main="", a="Saved.")
    found = project.follow(main, lambda path: "\\input{a}" if path == main else project.read_text(path))
    assert [file.text for file in found.files] == ["\\input{a}", "Saved."]


@pytest.mark.parametrize("line", ["% !TEX root = ../main.tex", "\\documentclass[../main]{subfiles}"])
def test_a_chapter_names_its_main_file(thesis, line):
    main = thesis(main="", parts__a="", other__main="")
    chapter = Path(main.parent, "parts", "a.tex")
    assert project.main_file(chapter, f"{line}\nText.") == main
    assert project.main_file(chapter, line.replace("../", "../other/")) is None
