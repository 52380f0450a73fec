"""`check` and `fix` on folders, LaTeX projects, and files with a trigrammar.toml."""

import re
from pathlib import Path

import pytest

from lm.text import formats

SLIP = "We waited for a hour.\n"


@pytest.fixture
def make(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def make(files):
        for name, text in files.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(text, "utf-8")

    return make


def files(outcome):
    return [Path(row["file"]).as_posix() for row in outcome.rows]


def test_each_finding_in_a_folder_has_its_file_and_its_projects_options(make, trigrammar):
    make({"a.md": SLIP, "b/c.txt": SLIP, "b/empty.md": "", "off/d.md": SLIP, "z.rst": SLIP})
    make({"off/trigrammar.toml": 'disable = ["a-or-an"]'})
    outcome = trigrammar("check", "--json", ".")
    assert (outcome.status, files(outcome), outcome.err) == (1, ["a.md", "b/c.txt", "z.rst"], "")
    assert files(trigrammar("check", "--json", "--isolated", "off")) == ["off/d.md"]


def test_a_folder_with_no_documents_says_so(make, trigrammar):
    make({"code.py": SLIP})
    outcome = trigrammar("check", ".")
    assert outcome.status == 0 and "no documents" in outcome.err


def test_a_flag_overrides_the_project_and_standard_input_has_none(make, trigrammar):
    text = "I like the color of the sky.\n"
    make({"trigrammar.toml": 'variety = "british"', "a.txt": text})
    assert trigrammar("fix", "a.txt").out.split() == text.replace("color", "colour").split()
    assert trigrammar("check", "--variety", "any", "a.txt").status == 0
    assert trigrammar("check", stdin=text).status == 0


def test_the_projects_words_are_accepted(make, trigrammar):
    make({"trigrammar.toml": "", "trigrammar-words.txt": "recieve\n", "a.txt": "I did not recieve it.\n"})
    assert [trigrammar("check", *flag, "a.txt").status for flag in ([], ["--isolated"])] == [0, 1]


def test_an_excluded_file_is_neither_checked_nor_fixed(make, trigrammar):
    make({"trigrammar.toml": 'exclude = ["old/*"]', "old/a.txt": SLIP})
    outcome = trigrammar("check", "old/a.txt")
    assert outcome.status == 0 and "--isolated" in outcome.err
    assert trigrammar("fix", "--json", "old/a.txt").rows == [{"text": SLIP, "fixed": 0, "left": 0}]


def test_a_mistake_in_the_settings_is_told_once_and_other_files_are_checked(make, trigrammar):
    make({"bad/trigrammar.toml": "learner = 1", "bad/a.txt": SLIP, "bad/b.txt": SLIP, "c.txt": SLIP})
    outcome = trigrammar("check", "--json", "bad/a.txt", "bad/b.txt", "c.txt")
    assert (outcome.status, files(outcome), outcome.err.count("“learner”")) == (2, ["c.txt"], 1)


def test_following_checks_each_chapter_once_and_names_a_missing_one(make, trigrammar):
    main = "\\documentclass{book}\n\\begin{document}\n\\input{ch/one}\n\\include{gone}\n\\end{document}\n"
    make({"main.tex": main, "ch/one.tex": f"{SLIP}\n\\input{{ch/one}}\n"})
    assert trigrammar("check", "main.tex").status == 0
    for target in ("main.tex", "."):
        outcome = trigrammar("check", "--json", "--follow", target)
        assert files(outcome) == ["ch/one.tex"] and re.search(r"main\.tex:4:1: .*gone", outcome.err)


def test_consistency_is_judged_across_the_included_files(make, trigrammar):
    make({"main.tex": "The colour is red. We like that colour.\n\n\\input{one}\n", "one.tex": "The color is blue.\n"})
    (row,) = trigrammar("check", "--json", "--follow", "--hints", "main.tex").rows
    assert (row["file"], row["severity"], row["suggestions"]) == ("one.tex", "hint", ["colour"])


def test_fix_refuses_data_unless_it_is_given_a_format(make, trigrammar):
    make({"data.csv": "name,note\nAda,We waited for a hour\n"})
    outcome = trigrammar("fix", "data.csv", "-o", "data.csv")
    assert outcome.status == 2 and "--format" in outcome.err and "a hour" in Path("data.csv").read_text()
    assert "an hour" in trigrammar("fix", "data.csv", "--format", "text").out


def test_the_pre_commit_hook_takes_every_kind_of_document(request):
    hook = (request.config.rootpath / ".pre-commit-hooks.yaml").read_text()
    (pattern,) = re.findall(r"files: '(.*)'", hook)
    assert all(re.search(pattern, f"a{ending}") for endings in formats.ENDINGS.values() for ending in endings)
